"""The computational form: a model as the algorithms see it, with numbered variables.

    minimise cost z   subject to   A x - r = 0,   lower <= z <= upper,   where z = (x, r)

Variables 0 to n-1 are the model's own. Variable n+i is the activity r_i of row i and is bounded by
that row's bounds, so rows and variables are treated alike, and the reduced cost of variable n+i is
the dual of row i. A maximisation is stored with its costs negated.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, chain, count
from typing import Final, Literal, NamedTuple, TypeAlias

from gmpy2 import mpq, mpz

from exactlp.core.limits import paced
from exactlp.core.matrix import Lines, Matrix
from exactlp.core.sparse import Sparse
from exactlp.model import Model
from exactlp.rational import ONE, ZERO

Bound: TypeAlias = mpq | None

#: A variable is basic, or nonbasic at a bound, or free and nonbasic at zero.
BasisStatus: TypeAlias = Literal["basic", "lower", "upper", "zero"]
BASIC: Final = "basic"
LOWER: Final = "lower"
UPPER: Final = "upper"
FREE: Final = "zero"

# A model with this many rows is unlikely to be pivoted on, so its rows wait to become dictionaries.
_MANY_ROWS = 64


class ComputationalForm:
    """The form above. Its lists are shared between solves and are never changed."""

    def __init__(
        self, rows: list[Sparse] | Lines, cost: list[mpq], lower: list[Bound], upper: list[Bound]
    ) -> None:
        self.m = len(rows.starts) - 1 if isinstance(rows, Lines) else len(rows)
        self.n = len(cost) - self.m
        self.matrix = Matrix(rows, self.n)
        self.nonzeros = self.matrix.nonzeros
        #: These have an entry for each of the n + m variables.
        self.cost, self.lower, self.upper = cost, lower, upper
        if not isinstance(rows, Lines):
            self.rows = rows

    @classmethod
    def from_model(cls, model: Model, tick: Callable[[], None] | None = None) -> ComputationalForm:
        """The model without its constant and integrality, numbered in the model's order."""
        index = dict(zip(model.variables, count()))
        items = [*model.variables.values(), *model.rows.values()]
        cost = [ZERO] * len(items)
        is_max = model.sense == "max"
        for name, value in paced(model.objective.items(), tick):
            cost[index[name]] = -value if is_max else value
        terms = [row.coefficients for row in model.rows.values()]
        rows: list[Sparse] | Lines
        if len(terms) < _MANY_ROWS:
            rows = [{index[name]: value for name, value in row.items()} for row in terms]
        else:
            rows = Lines(
                list(accumulate(map(len, terms), initial=0)),
                list(map(index.__getitem__, chain.from_iterable(paced(terms, tick)))),
                list(chain.from_iterable(row.values() for row in paced(terms, tick))),
            )
        return cls(rows, cost, [item.lower for item in items], [item.upper for item in items])

    @cached_property
    def rows(self) -> list[Sparse]:
        """The rows of A."""
        return self.matrix.rows

    @cached_property
    def columns(self) -> list[Sparse]:
        """The n + m columns of [A, -I]."""
        return self.matrix.columns

    def replace(
        self,
        *,
        cost: list[mpq] | None = None,
        lower: list[Bound] | None = None,
        upper: list[Bound] | None = None,
    ) -> ComputationalForm:
        """The same matrix with other costs or bounds."""
        other = copy.copy(self)
        other.cost = self.cost if cost is None else cost
        other.lower = self.lower if lower is None else lower
        other.upper = self.upper if upper is None else upper
        return other

    def without_row_costs(self, cost: Sequence[mpq]) -> list[mpq]:
        """The same objective, with each cost on a row's activity moved to the variables in it."""
        moved = [*cost[: self.n], *[ZERO] * self.m]
        for i, weight in enumerate(cost[self.n :]):
            if weight:
                for j, coefficient in self.matrix.row(i).items():
                    moved[j] += weight * coefficient
        return moved

    def crossing(self) -> int | None:
        """A variable whose lower bound exceeds its upper bound, if there is one."""
        for j, (lower, upper) in enumerate(zip(self.lower, self.upper)):
            if lower is not None and upper is not None and lower > upper:
                return j
        return None

    def slack_basis(self) -> list[BasisStatus]:
        statuses = [nonbasic_status(LOWER, self.lower[j], self.upper[j]) for j in range(self.n)]
        return statuses + [BASIC] * self.m


def nonbasic_status(wanted: BasisStatus, lower: Bound, upper: Bound) -> BasisStatus:
    """The status of a nonbasic variable: the wanted bound if it exists, or else one that does."""
    if upper is not None and (wanted == UPPER or lower is None):
        return UPPER
    return FREE if lower is None else LOWER


def nonbasic_value(status: BasisStatus, lower: Bound, upper: Bound) -> mpq:
    """The value of a nonbasic variable with that status; zero for a basic one."""
    value = lower if status == LOWER else upper if status == UPPER else None
    return ZERO if value is None else value


def recession_box(
    lower: Sequence[Bound], upper: Sequence[Bound]
) -> tuple[list[Bound], list[Bound]]:
    """The recession cone of these bounds, cut off at -1 and 1."""
    return (
        [-ONE if bound is None else ZERO for bound in lower],
        [ONE if bound is None else ZERO for bound in upper],
    )


class Outcome(NamedTuple):
    """What an algorithm found for a program, before the checker has seen it."""

    status: Literal["optimal", "infeasible", "unbounded", "limit"]
    #: A feasible point: n values.
    x: Sequence[mpq] | None = None
    #: m multipliers of the minimisation: its duals, or Farkas multipliers if it is infeasible.
    y: Sequence[mpq] | None = None
    #: An improving direction: n values.
    ray: Sequence[mpq] | None = None
    #: The last basis: n + m statuses.
    statuses: Sequence[BasisStatus] | None = None
    #: For a long denominator in x or y, a multiple of it that serves its whole block of the basis.
    shared_denominators: Mapping[mpz, mpz] | None = None
