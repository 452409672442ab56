"""The one model form.

Optimise `c x + c0` with `row.lower <= a x <= row.upper` for each row and
`variable.lower <= x <= variable.upper` for each variable, some variables integer. Every number is
an `mpq`, an absent bound is `None`, and no stored coefficient is zero.
"""

from __future__ import annotations

import os
from collections.abc import Container, Iterable, Mapping
from typing import Any, Literal, TypeAlias

from gmpy2 import mpq

from exactlp.errors import InputError, excerpt, printable
from exactlp.expression import (
    Bounded,
    Constraint,
    Expression,
    Linear,
    Variable,
    format_relation,
    format_sum,
)
from exactlp.rational import ONE, ZERO, Floats, Number, NumberReader

Sense: TypeAlias = Literal["min", "max"]
#: Coefficients keyed by variable or by variable name.
Terms: TypeAlias = Mapping[Any, Number]

_SHOWN_LINES = 40


class Row(Bounded):
    """A row of a model, made by `Model.add`. Its `lower` and `upper` bounds can be set."""

    __slots__ = ("_coefficients",)

    def __init__(
        self,
        name: str,
        coefficients: dict[str, mpq],
        lower: Number | None,
        upper: Number | None,
        read: NumberReader,
    ) -> None:
        Bounded.__init__(self, name, lower, upper, read)
        self._coefficients = coefficients

    @property
    def coefficients(self) -> Mapping[str, mpq]:
        """The nonzero coefficients by variable name; change one with `Model.set_coefficient`."""
        return self._coefficients

    def __repr__(self) -> str:
        return f"{self.name}: {format_relation(self._coefficients, self.lower, self.upper)}"


class Model:
    """A linear or mixed-integer program.

    A number may be an int, a Fraction, a Decimal, a float or a string such as "1/3".

    Args:
        name: A title.
        floats: What a float means: the decimal it prints as ("decimal"), its exact binary value
            ("binary"), or an error ("reject"). Left out, it is decimal, with one warning if a
            float looks rounded.

    Examples:
        >>> import exactlp
        >>> m = exactlp.Model()
        >>> x, y = m.variable("x"), m.variable("y", upper="1/2")
        >>> wood = m.add(3*x + y <= 2, "wood")
        >>> m.maximize(x + y)
        >>> print(exactlp.solve(m).objective)
        1
    """

    def __init__(self, name: str = "", *, floats: Floats | None = None) -> None:
        self.name = name
        #: Warnings from reading this model's file; each result repeats them.
        self.warnings: list[str] = []
        self._read = NumberReader(floats, owner=os.urandom(8))
        self._variables: dict[str, Variable] = {}
        self._rows: dict[str, Row] = {}
        self._sense: Sense = "min"
        self._objective: dict[str, mpq] = {}
        self._constant = ZERO

    @property
    def variables(self) -> Mapping[str, Variable]:
        """The variables by name, in the order they were added."""
        return self._variables

    @property
    def rows(self) -> Mapping[str, Row]:
        """The rows by name, in the order they were added. A row may share a variable's name."""
        return self._rows

    @property
    def sense(self) -> Sense:
        """Either "min" or "max"."""
        return self._sense

    @property
    def objective(self) -> Mapping[str, mpq]:
        """The nonzero costs by variable name."""
        return self._objective

    @property
    def constant(self) -> mpq:
        """The objective's constant term."""
        return self._constant

    @property
    def has_integers(self) -> bool:
        """Whether any variable is integer."""
        return any(variable.integer for variable in self._variables.values())

    def variable(
        self,
        name: str | None = None,
        *,
        lower: Number | None = 0,
        upper: Number | None = None,
        integer: bool = False,
    ) -> Variable:
        """Add a variable, nonnegative unless told otherwise.

        Args:
            name: By default x1, x2 and so on.
            lower: The lower bound, or None for none.
            upper: The upper bound, or None for none.
            integer: Whether it must take an integer value.

        Examples:
            >>> import exactlp
            >>> m = exactlp.Model()
            >>> m.variable("open", upper=1, integer=True)
            open
        """
        name = _new_name(name, self._variables, "variable", "x")
        variable = self._variables[name] = Variable(name, lower, upper, bool(integer), self._read)
        return variable

    def add(self, constraint: Constraint, name: str | None = None) -> Row:
        """Add a constraint such as `2*x + y <= 3` or `(x - y).between(1, 2)`.

        Args:
            constraint: A comparison of linear expressions in this model's variables.
            name: The row's name; by default r1, r2 and so on.

        Examples:
            >>> import exactlp
            >>> m = exactlp.Model()
            >>> x, y = m.variable("x"), m.variable("y")
            >>> m.add(2*x + 1 <= y)
            r1: 2 x - y <= -1
        """
        if hasattr(constraint, "_linearized"):  # see `modelling.convex`
            _new_name(name, self._rows, "row", "r")
            constraint = constraint._linearized(self)
        if not isinstance(constraint, Constraint):
            raise InputError(
                f"{excerpt(repr(constraint))} is not a constraint",
                fix="compare an expression that has variables, as in m.add(2*x + y <= 3)",
            )
        self._require_own(constraint)
        return self.add_row(
            constraint.coefficients, lower=constraint.lower, upper=constraint.upper, name=name
        )

    def add_row(
        self,
        coefficients: Terms,
        *,
        lower: Number | None = None,
        upper: Number | None = None,
        name: str | None = None,
    ) -> Row:
        """Add the row `lower <= sum of coefficient * variable <= upper`.

        Args:
            coefficients: Keyed by variable, or by variable name.
            lower: The lower bound, or None for none.
            upper: The upper bound, or None for none.
            name: By default r1, r2 and so on.

        Examples:
            >>> import exactlp
            >>> m = exactlp.Model()
            >>> m.add_row({m.variable("x"): "1/3"}, lower=1, upper=2)
            r1: 1 <= 1/3 x <= 2
        """
        name = _new_name(name, self._rows, "row", "r")
        row = self._rows[name] = Row(name, self._terms(coefficients), lower, upper, self._read)
        return row

    def remove_row(self, row: Row | str) -> None:
        """Remove a row, given as itself or by name."""
        del self._rows[self._row(row).name]

    def minimize(self, objective: Linear | Terms | Number, *, constant: Number = 0) -> None:
        """Minimise this objective, in place of any earlier one.

        Args:
            objective: An expression, or costs keyed by variable or by variable name.
            constant: Added to the objective.

        Examples:
            >>> import exactlp
            >>> m = exactlp.Model()
            >>> m.minimize(2 * m.variable("x", upper=3), constant=1)
            >>> print(exactlp.solve(m).objective)
            1
        """
        self.set_objective("min", objective, constant=constant)

    def maximize(self, objective: Linear | Terms | Number, *, constant: Number = 0) -> None:
        """Maximise this objective, in place of any earlier one.

        Args:
            objective: An expression, or costs keyed by variable or by variable name.
            constant: Added to the objective.

        Examples:
            >>> import exactlp
            >>> m = exactlp.Model()
            >>> m.maximize(2 * m.variable("x", upper=3), constant=1)
            >>> print(exactlp.solve(m).objective)
            7
        """
        self.set_objective("max", objective, constant=constant)

    def set_objective(
        self, sense: Sense, objective: Linear | Terms | Number, *, constant: Number = 0
    ) -> None:
        """`minimize` or `maximize`, as the sense is "min" or "max"."""
        if sense not in ("min", "max"):
            raise InputError(f"the sense must be 'min' or 'max', not {excerpt(repr(sense))}")
        offset = self._read(constant)
        if hasattr(objective, "_linearized"):  # see `modelling.convex`
            objective = objective._linearized(self, sense)
        if isinstance(objective, Linear):
            expression = +objective
            self._require_own(expression)
            terms, offset = expression.coefficients, offset + expression.constant
        elif isinstance(objective, (dict, Mapping)):
            terms = dict(objective)
        else:
            terms, offset = {}, offset + self._read(objective)
        self._objective, self._sense, self._constant = self._terms(terms), sense, offset

    def set_cost(self, variable: Variable | str, value: Number) -> None:
        """Change a variable's objective coefficient."""
        self._set_term(self._objective, variable, value)

    def set_coefficient(self, row: Row | str, variable: Variable | str, value: Number) -> None:
        """Change a variable's coefficient in a row."""
        self._set_term(self._row(row)._coefficients, variable, value)

    def copy(self) -> Model:
        """An independent model with the same content."""
        other = Model(self.name)
        read = other._read = self._read
        other.warnings = list(self.warnings)
        other._variables = {
            name: Variable(name, v.lower, v.upper, v.integer, read)
            for name, v in self._variables.items()
        }
        other._rows = {
            name: Row(name, dict(row._coefficients), row.lower, row.upper, read)
            for name, row in self._rows.items()
        }
        other._sense, other._constant = self._sense, self._constant
        other._objective = dict(self._objective)
        if "_typed" in vars(self):  # what `formats.typed.origin` keeps, which is never changed
            vars(other)["_typed"] = vars(self)["_typed"]
        return other

    __copy__ = copy

    def _require_own(self, item: Constraint | Expression) -> None:
        if self._read.is_foreign(item._read):
            raise InputError(
                f"{excerpt(repr(item))} has variables of another model",
                fix="take this model's own from model.variables[name]",
            )

    def _terms(self, terms: Terms) -> dict[str, mpq]:
        if not isinstance(terms, (dict, Mapping)):
            raise InputError(f"coefficients must map variables to numbers: {excerpt(repr(terms))}")
        read = self._read
        if terms.keys() <= self._variables.keys():
            return _without_zeros(dict(zip(terms, read.many(terms.values()))))
        totals: dict[str, mpq] = {}
        for key, value in terms.items():
            name = self._variable_name(key)
            totals[name] = totals.get(name, ZERO) + read(value)
        return _without_zeros(totals)

    def _set_term(self, terms: dict[str, mpq], variable: Variable | str, value: Number) -> None:
        name, number = self._variable_name(variable), self._read(value)
        if number:
            terms[name] = number
        else:
            terms.pop(name, None)

    def _variable_name(self, variable: Variable | str) -> str:
        name = variable.name if isinstance(variable, Variable) else variable
        if name not in self._variables:
            raise InputError(f"the model has no variable {name!r}")
        return name

    def _row(self, row: Row | str) -> Row:
        name = row.name if isinstance(row, Row) else row
        if name not in self._rows:
            raise InputError(f"the model has no row {name!r}")
        return self._rows[name]

    def _content(self) -> tuple[object, ...]:
        return (
            self._sense,
            self._objective,
            self._constant,
            {k: (v.lower, v.upper, bool(v.integer)) for k, v in self._variables.items()},
            {k: (row.lower, row.upper, row._coefficients) for k, row in self._rows.items()},
        )

    def __eq__(self, other: object) -> bool:
        """The same program under the same names; order, title and warnings do not count."""
        if not isinstance(other, Model):
            return NotImplemented
        return self._content() == other._content()

    def __str__(self) -> str:
        lines = [f"{self._sense} {format_sum(self._objective.items(), self._constant)}"]
        lines.append("subject to")
        lines += [f"  {row}" for row in self._rows.values()]
        lines += [
            f"  {format_relation({name: ONE}, v.lower, v.upper)}"
            for name, v in self._variables.items()
        ]
        if integers := [name for name, v in self._variables.items() if v.integer]:
            lines.append(f"  {', '.join(integers)} integer")
        return "\n".join(map(printable, lines))

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        size = f"{len(self._variables)} variables, {len(self._rows)} rows"
        return f"<Model{title}: {self._sense}, {size}>"

    def _repr_html_(self) -> str:
        from html import escape

        from exactlp.display.render.html import fragment
        from exactlp.display.statement import statement

        if len(self._variables) + len(self._rows) > _SHOWN_LINES:
            return f"<pre>{escape(repr(self))}</pre>"
        return fragment((), statement(self))


def number_reader(model: Model) -> NumberReader:
    """What turns numbers into rationals under this model's choice of `floats`."""
    return model._read


def add_unchecked(
    model: Model,
    *,
    variables: Iterable[tuple[str, Number | None, Number | None, bool]] = (),
    rows: Iterable[tuple[str, dict[str, mpq], Number | None, Number | None]] = (),
    costs: dict[str, mpq] | None = None,
) -> None:
    """Add variables (name, lower, upper, integer), rows (name, terms, lower, upper) and all costs.

    The caller vouches that the names are new and the terms use only the model's variables, and
    gives up the dictionaries. `Model.add_row` would check and copy each, which is far slower.
    """
    read, own_variables, own_rows = model._read, model._variables, model._rows
    for name, lower, upper, integer in variables:
        own_variables[name] = Variable(name, lower, upper, integer, read)
    for name, terms, lower, upper in rows:
        own_rows[name] = Row(name, _without_zeros(terms), lower, upper, read)
    if costs is not None:
        model._objective = _without_zeros(costs)


def _without_zeros(terms: dict[str, mpq]) -> dict[str, mpq]:
    """The terms as a model stores them: the same dictionary, unless it has a zero."""
    return terms if all(terms.values()) else {name: a for name, a in terms.items() if a}


def numbered_name(prefix: str, number: int, taken: Container[str | None]) -> str:
    """The prefix with the first number, from this one on, that gives a free name."""
    while f"{prefix}{number}" in taken:
        number += 1
    return f"{prefix}{number}"


def _new_name(name: str | None, taken: Mapping[str, object], kind: str, prefix: str) -> str:
    if name is None:
        return numbered_name(prefix, len(taken) + 1, taken)
    if not isinstance(name, str) or not name:
        raise InputError(f"a {kind}'s name must be a string that is not empty, not {name!r}")
    if name in taken:
        raise InputError(f"the model already has a {kind} named {name!r}")
    return name
