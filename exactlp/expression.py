"""Variables, linear expressions and constraints: the algebra behind `m.add(2*x + y <= 3)`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.rational import ONE, ZERO, Number, NumberReader


class Bounded:
    """Something named that lies between two bounds, where `None` means no bound."""

    __slots__ = ("_lower", "_name", "_read", "_upper")

    def __init__(
        self, name: str, lower: Number | None, upper: Number | None, read: NumberReader
    ) -> None:
        self._name = name
        self._read = read
        # Nearly every bound is exact already, and a reader makes millions.
        self._lower = lower if lower is None or type(lower) is mpq else read.bound(lower, "lower")
        self._upper = upper if upper is None or type(upper) is mpq else read.bound(upper, "upper")

    @property
    def name(self) -> str:
        return self._name

    @property
    def lower(self) -> mpq | None:
        return self._lower

    @lower.setter
    def lower(self, value: Number | None) -> None:
        self._lower = self._read.bound(value, "lower")

    @property
    def upper(self) -> mpq | None:
        return self._upper

    @upper.setter
    def upper(self, value: Number | None) -> None:
        self._upper = self._read.bound(value, "upper")


class Linear:
    """The operators that variables and expressions share."""

    __slots__ = ()
    # NumPy scalars then leave `np.float64(2) * x` to the operators below.
    __array_priority__ = 100

    def _expression(self) -> Expression:
        raise NotImplementedError

    def __add__(self, other: Linear | Number) -> Expression:
        if _takes_over(other):
            return NotImplemented
        return self._expression()._plus(other, ONE)

    def __sub__(self, other: Linear | Number) -> Expression:
        if _takes_over(other):
            return NotImplemented
        return self._expression()._plus(other, -ONE)

    def __radd__(self, other: Number) -> Expression:
        return self.__add__(other)

    def __rsub__(self, other: Number) -> Expression:
        return (-self).__add__(other)

    def __neg__(self) -> Expression:
        return self._expression()._times(-ONE)

    def __pos__(self) -> Expression:
        return self._expression()

    def __mul__(self, other: Linear | Number) -> Expression:
        if _takes_over(other):
            return NotImplemented
        own = self._expression()
        if isinstance(other, Linear) and not own.coefficients:
            return other._expression()._times(own.constant)
        return own._times(own._factor(other, "product"))

    def __rmul__(self, other: Number) -> Expression:
        return self.__mul__(other)

    def __truediv__(self, other: Linear | Number) -> Expression:
        own = self._expression()
        divisor = own._factor(other, "quotient")
        if not divisor:
            raise InputError(f"{own} is divided by zero")
        return own._times(1 / divisor)

    def __rtruediv__(self, other: Number) -> NoReturn:
        raise InputError(f"dividing by {self} is not linear")

    def __pow__(self, other: Number) -> NoReturn:
        raise InputError(f"a power of {self} is not linear")

    def __le__(self, other: Linear | Number) -> Constraint:
        return self._compared(other, has_lower=False, has_upper=True)

    def __ge__(self, other: Linear | Number) -> Constraint:
        return self._compared(other, has_lower=True, has_upper=False)

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        if other is None:
            return NotImplemented
        return self._compared(other, has_lower=True, has_upper=True)

    def __lt__(self, other: object) -> NoReturn:
        raise InputError("a linear program cannot hold a strict inequality", fix="use <= or >=")

    __gt__ = __lt__

    def __ne__(self, other: object) -> NoReturn:
        raise InputError("a linear program cannot hold '!='", fix="use <=, >= or ==")

    __hash__ = object.__hash__

    def between(self, lower: Number | None, upper: Number | None) -> Constraint:
        """The ranged constraint `lower <= self <= upper`."""
        own = self._expression()
        low, high = own._read.bound(lower, "lower"), own._read.bound(upper, "upper")
        return Constraint(
            own.coefficients,
            None if low is None else low - own.constant,
            None if high is None else high - own.constant,
            own._read,
        )

    def _compared(self, other: Any, *, has_lower: bool, has_upper: bool) -> Constraint:
        if _takes_over(other):
            return NotImplemented  # type: ignore[no-any-return]
        if isinstance(other, Linear):
            return (self - other)._compared(ZERO, has_lower=has_lower, has_upper=has_upper)
        if other is None:
            raise InputError("None is not a rational number", fix="leave the constraint out")
        return self.between(other if has_lower else None, other if has_upper else None)


def _takes_over(value: object) -> bool:
    """Whether the operand's own operator applies: it is an array, or piecewise linear."""
    return bool(getattr(value, "ndim", 0)) or hasattr(value, "_linearized")


class Variable(Bounded, Linear):
    """A variable of a model, made by `Model.variable`. Its bounds and `integer` can be set."""

    __slots__ = ("integer",)

    def __init__(
        self,
        name: str,
        lower: Number | None,
        upper: Number | None,
        integer: bool,
        read: NumberReader,
    ) -> None:
        Bounded.__init__(self, name, lower, upper, read)
        self.integer = integer

    def _expression(self) -> Expression:
        return Expression([(self._name, ONE)], ZERO, self._read)

    def __repr__(self) -> str:
        return self._name


class Expression(Linear):
    """A sum of multiples of variables and a constant. It never changes once made."""

    __slots__ = ("_count", "_read", "_terms", "constant")

    def __init__(self, terms: list[tuple[str, mpq]], constant: mpq, read: NumberReader) -> None:
        # Sums share one growing list and own only its first `_count` terms, which makes the
        # built-in `sum` take linear time.
        self._terms = terms
        self._count = len(terms)
        self._read = read
        self.constant = constant

    @property
    def coefficients(self) -> dict[str, mpq]:
        """The nonzero coefficients, by variable name."""
        totals: dict[str, mpq] = {}
        for name, value in self._terms[: self._count]:
            totals[name] = totals[name] + value if name in totals else value
        return {name: value for name, value in totals.items() if value}

    def _expression(self) -> Expression:
        return self

    def _plus(self, other: Linear | Number, sign: mpq) -> Expression:
        addend = other._expression() if isinstance(other, Linear) else None
        if addend is not None and self._read.is_foreign(addend._read):
            raise InputError(f"{self} and {addend} have variables of different models")
        constant = self.constant + sign * (self._read(other) if addend is None else addend.constant)
        added = [] if addend is None else [(k, sign * v) for k, v in addend.coefficients.items()]
        terms, count = self._terms, self._count + len(added)
        if len(terms) == self._count:
            terms += added
        else:
            terms = terms[: self._count] + added
        if len(terms) != count:  # another thread appended at the same moment
            terms = terms[: self._count] + added
        total = Expression(terms, constant, self._read)
        total._count = count
        return total

    def _times(self, factor: mpq) -> Expression:
        terms = [(name, factor * value) for name, value in self._terms[: self._count]]
        return Expression(terms, factor * self.constant, self._read)

    def _factor(self, other: Linear | Number, operation: str) -> mpq:
        if not isinstance(other, Linear):
            return self._read(other)
        factor = other._expression()
        if factor.coefficients:
            raise InputError(f"the {operation} of {self} and {factor} is not linear")
        return factor.constant

    def __repr__(self) -> str:
        return format_sum(self.coefficients.items(), self.constant)


class Constraint:
    """`lower <= sum of terms <= upper`, not yet part of a model."""

    __slots__ = ("_read", "coefficients", "lower", "upper")

    def __init__(
        self,
        coefficients: dict[str, mpq],
        lower: mpq | None,
        upper: mpq | None,
        read: NumberReader | None = None,
    ) -> None:
        self._read = read or NumberReader()
        self.coefficients = coefficients
        self.lower = lower
        self.upper = upper

    def __bool__(self) -> NoReturn:
        # Python reads `1 <= x <= 3` as `(1 <= x) and (x <= 3)`, which would drop the first half.
        raise InputError(
            f"the constraint {self} is neither true nor false",
            fix="write a two-sided constraint as (x + y).between(1, 3)",
        )

    def __repr__(self) -> str:
        return format_relation(self.coefficients, self.lower, self.upper)


def format_sum(terms: Iterable[tuple[str, mpq]], constant: mpq = ZERO) -> str:
    """A linear sum as people write it: `3 x - y + 1/2`."""
    parts = [(v, name if abs(v) == 1 else f"{abs(v)} {name}") for name, v in terms if v]
    if constant or not parts:
        parts.append((constant, str(abs(constant))))
    text = " ".join(f"{'-' if value < 0 else '+'} {part}" for value, part in parts)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def format_relation(terms: Mapping[str, mpq], lower: mpq | None, upper: mpq | None) -> str:
    """A constraint as people write it: `1 <= x + y <= 3`."""
    body = format_sum(terms.items())
    if lower is None:
        return f"{body} free" if upper is None else f"{body} <= {upper}"
    if upper is None:
        return f"{body} >= {lower}"
    return f"{body} = {lower}" if lower == upper else f"{lower} <= {body} <= {upper}"
