"""What the readers share: numbers by their text, warnings, and a model in the making."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Literal

from gmpy2 import mpq

from exactlp.core.names import unused_name
from exactlp.errors import InputError, excerpt
from exactlp.formats.rationalize import as_meant
from exactlp.model import Model, Sense, add_unchecked
from exactlp.rational import MAX_DIGITS, MAX_EXPONENT, ZERO, parse_number

Side = Literal["lower", "upper"]
#: The bounds that a statement gives a row or a variable; None is an infinite one.
Sides = dict[Side, mpq | None]
#: A linear expression: coefficients by variable, and the constant.
Sum = tuple[dict[str, mpq], mpq]

ENGLISH_SENSES: dict[str, Sense] = {
    **dict.fromkeys(("max", "maximize", "maximise"), "max"),
    **dict.fromkeys(("min", "minimize", "minimise"), "min"),
}
MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}
_SIDES: dict[str, tuple[Side, ...]] = {"<=": ("upper",), ">=": ("lower",), "=": ("lower", "upper")}

#: The numbers that solvers write for a bound that is absent.
INFINITE_BOUNDS = frozenset(sign * mpq(10) ** power for power in (20, 30, 100) for sign in (1, -1))
INFINITY_WORDS = frozenset(("inf", "infinity", "∞"))

_SHORT_DECIMAL = re.compile(r"(?=-?\.?[0-9])(-?[0-9]{0,24})(?:\.([0-9]{0,24}))?").fullmatch
_POWERS_OF_TEN = [10**power for power in range(25)]
_MAX_BITS = 4 * (MAX_DIGITS + MAX_EXPONENT)


class Numbers(dict[str, mpq]):
    """Exact values by their text. Models repeat their numbers, so each is parsed once."""

    def __missing__(self, text: str) -> mpq:
        if match := _SHORT_DECIMAL(text):
            integer, fraction = match.groups("")
            value = mpq(int(integer + fraction), _POWERS_OF_TEN[len(fraction)])
        else:
            value = parse_number(text)
        value = self[text] = as_meant(text, value)
        return value


def within_limit(value: mpq) -> mpq:
    """A sum or product of a file's numbers, refused before it can grow without end."""
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MAX_BITS:
        raise InputError(f"a computed number is beyond the limit of {MAX_DIGITS:,} digits")
    return value


def set_sides(sides: Sides, relation: str, value: mpq | str) -> None:
    """Record `... relation value`, where the value may be the string `+inf` or `-inf`."""
    for side in _SIDES[relation]:
        if isinstance(value, str) and (value == "-inf") != (side == "lower"):
            raise InputError(f"{value} cannot be the {side} bound", fix="correct its sign")
        sides[side] = None if isinstance(value, str) else value


def shifted(sides: Sides, constant: mpq) -> Sides:
    """The sides once a constant between them has been moved out."""
    if not constant:
        return sides
    return {side: None if value is None else value - constant for side, value in sides.items()}


def quoted(text: str) -> str:
    return f"'{excerpt(text)}'"


def with_count(message: str, count: int) -> str:
    """The first of `count` warnings of one kind."""
    return f"{message} (and {count - 1} more like it)" if count > 1 else message


def unsupported(part: str) -> InputError:
    return InputError(
        f"the model has {part}, which exactlp does not solve",
        fix="give a model with only linear rows and continuous or integer variables",
    )


def several_objectives() -> InputError:
    return InputError(
        "the model has several objectives, and exactlp optimises one",
        fix="make a model for each objective, or for the weighted sum that you mean",
    )


class Draft:
    """A model being read.

    A position (`at`) is whatever the reader counts in, lines or tokens; `line_of` turns it into a
    line number, and is called only for a warning. The `_at` tables serve the checks that must wait
    for the end of the text, and a reader fills those that it needs.
    """

    def __init__(self, line_of: Callable[[int], int], *, literal_bounds: bool = False) -> None:
        self.name = ""
        self.sense: Sense = "min"
        self.objective: dict[str, mpq] = {}
        self.constant = ZERO
        #: Each name maps to itself, so that all rows share one string for it.
        self.variables: dict[str, str] = {}
        #: Only the bounds that the file gives.
        self.bounds: dict[Side, dict[str, mpq | None]] = {"lower": {}, "upper": {}}
        self.integers: set[str] = set()
        #: Name (None if the file gives none), coefficients, lower bound, upper bound.
        self.rows: list[tuple[str | None, dict[str, mpq], mpq | None, mpq | None]] = []
        self.numbers = Numbers()
        #: Where each variable, each row's label and each number that is a constant first stands.
        self.first_at: dict[str, int] = {}
        self.label_at: dict[str, int] = {}
        self.constant_at: dict[str, int] = {}
        #: Where a variable was last given an upper bound, or declared free, binary or integer.
        self.upper_at: dict[str, int] = {}
        self.free_at: dict[str, int] = {}
        self.binary_at: dict[str, int] = {}
        self.integer_at: dict[str, int] = {}
        self._line_of = line_of
        self._literal_bounds = literal_bounds
        self._warnings: dict[str, tuple[int, str, int]] = {}

    def add_variable(self, name: str, at: int) -> str:
        """Record a variable that has not appeared before."""
        self.variables[name], self.first_at[name] = name, at
        return name

    def warn(self, kind: str, at: int, message: str) -> None:
        """Keep the first warning of each kind, and count the others."""
        at, message, count = self._warnings.get(kind, (at, message, 0))
        self._warnings[kind] = (at, message, count + 1)

    def set_bound(self, name: str, side: Side, value: mpq | None, at: int) -> None:
        """Replace a bound, reading 1e20, 1e30 and 1e100 as infinity unless bounds are literal."""
        if value in INFINITE_BOUNDS and not self._literal_bounds:
            negative = value is not None and value < 0
            if negative != (side == "lower"):
                raise InputError(
                    f"the {side} bound of {quoted(name)} stands for an infinity of the wrong sign",
                    fix="correct it, or use --literal-bounds (literal_bounds=True) for the number",
                )
            self.warn(
                "infinite bound",
                at,
                f"the {side} bound of {quoted(name)} is read as infinite, like every bound of size "
                "1e20, 1e30 or 1e100; other solvers differ on which are, and --literal-bounds "
                "(literal_bounds=True) takes it as written",
            )
            value = None
        given = self.bounds[side]
        if given.get(name, value) != value:
            self.warn(
                "repeated bound",
                at,
                f"this {side} bound of {quoted(name)} replaces an earlier one; other solvers may "
                "keep the first or refuse the file",
            )
        given[name] = value

    def negative_upper_bounds(self) -> list[tuple[str, int]]:
        """Each variable with a negative upper bound and no lower one, and that bound's position."""
        lower, upper = self.bounds["lower"], self.bounds["upper"]
        return [
            (name, at)
            for name, at in self.upper_at.items()
            if name not in lower and (upper[name] or ZERO) < 0
        ]

    def model(self, default_lower: mpq | None = ZERO) -> Model:
        """The finished model. Unnamed rows become r1, r2 and so on, by their position."""
        model = Model(self.name)
        lower, upper = self.bounds["lower"], self.bounds["upper"]
        taken, integers = {row[0] for row in self.rows}, self.integers
        variables = (
            (name, lower.get(name, default_lower), upper.get(name), name in integers)
            for name in self.variables
        )
        rows = (
            (label or unused_name(f"r{position}", taken), terms, low, high)
            for position, (label, terms, low, high) in enumerate(self.rows, 1)
        )
        model.set_objective(self.sense, self.constant)
        add_unchecked(model, variables=variables, rows=rows, costs=self.objective)
        for at, message, count in sorted(self._warnings.values()):
            model.warnings.append(f"line {self._line_of(at)}: {with_count(message, count)}")
        return model
