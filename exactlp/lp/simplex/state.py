"""A basis with its values and reduced costs, kept up to date from step to step."""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.core.form import (
    BASIC,
    LOWER,
    UPPER,
    BasisStatus,
    Bound,
    ComputationalForm,
    nonbasic_status,
    nonbasic_value,
)
from exactlp.core.limits import Monitor
from exactlp.core.sparse import Sparse, add_multiple, dot
from exactlp.lp.simplex.representation import make_representation
from exactlp.rational import ZERO


class Step(NamedTuple):
    """One pivot. If `leaving` is `entering`, that variable only moves to its other bound."""

    entering: int
    leaving: int
    #: The leaving variable's new basis status.
    status: BasisStatus
    #: The entering variable's column, and the leaving variable's row, before the pivot.
    column: Sparse
    row: Sparse
    #: Whether the objective stays as it is.
    is_degenerate: bool
    #: Nonbasic variables that move to their other bound first, in a long step of the dual.
    flips: Sequence[int] = ()


class State:
    """`lower`, `upper` and `cost` start as the program's, and the `set_` methods change them."""

    def __init__(
        self,
        lp: ComputationalForm,
        statuses: Sequence[BasisStatus] | None = None,
        monitor: Monitor | None = None,
    ) -> None:
        """Start from these statuses, repaired if they are not a basis, or from the slack basis."""
        self.lp = lp
        self.monitor = monitor or Monitor()
        self.lower, self.upper = list(lp.lower), list(lp.upper)
        wanted = [LOWER] * lp.n + [BASIC] * lp.m if statuses is None else statuses
        wanted_basic = [j for j, status in enumerate(wanted) if status == BASIC]
        self.basis = make_representation(lp, wanted_basic, self.monitor)
        # `_update_values` moves a nonbasic variable whose bound is absent.
        self.statuses: list[BasisStatus] = [UPPER if s == UPPER else LOWER for s in wanted]
        for j in self.basis.basic:
            self.statuses[j] = BASIC
        self.values = [ZERO] * len(wanted)
        self._update_values(range(len(wanted)))
        #: Only for a state that nobody reads after its solve, as `reduced` may be incomplete.
        self.allows_partial_pricing = False
        #: Nonbasic variables that partial pricing has left out of `reduced`, and of pivot rows.
        self.unpriced: Set[int] = frozenset()
        self.set_cost(lp.cost)

    @property
    def objective(self) -> mpq:
        return dot(self.cost, self.values)

    @property
    def duals(self) -> list[mpq]:
        n = self.lp.n
        return [self.reduced.get(n + i, ZERO) for i in range(self.lp.m)]

    def is_fixed(self, j: int) -> bool:
        lower, upper = self.lower[j], self.upper[j]
        return lower is not None and upper is not None and lower == upper

    def violation(self, j: int) -> mpq:
        """How far j is above its upper bound (positive) or below its lower bound (negative)."""
        value, lower, upper = self.values[j], self.lower[j], self.upper[j]
        if lower is not None and value < lower:
            return value - lower
        if upper is not None and value > upper:
            return value - upper
        return ZERO

    def primal_infeasibilities(self) -> Sparse:
        """The basic variables outside their bounds; none if the basis is primal feasible."""
        return {b: amount for b in self.basis.basic if (amount := self.violation(b))}

    def dual_infeasibilities(self, among: Sparse | None = None) -> Sparse:
        """The reduced costs of the wrong sign; none if the basis is dual feasible."""
        statuses, lower, upper = self.statuses, self.lower, self.upper
        return {
            j: d
            for j, d in (self.reduced if among is None else among).items()
            if statuses[j] != (LOWER if d > ZERO else UPPER)
            and (upper[j] is None or lower[j] is None or lower[j] != upper[j])
        }

    def set_cost(self, cost: Sequence[mpq]) -> None:
        statuses = self.statuses
        on_basic = {j: c for j, c in enumerate(cost) if c and statuses[j] == BASIC}
        reduced = self.basis.combine_rows(on_basic) if on_basic else {}
        on_nonbasic = {j: c for j, c in enumerate(cost) if c and statuses[j] != BASIC}
        add_multiple(on_nonbasic, reduced)
        #: The nonzero reduced costs, all of nonbasic variables.
        self.reduced: Sparse = on_nonbasic
        self.cost, self.unpriced = list(cost), frozenset()

    def stop_pricing(self, variables: Set[int]) -> None:
        """Keep no reduced costs for these nonbasic variables, until the costs are next set."""
        self.reduced = {j: d for j, d in self.reduced.items() if j not in variables}
        self.unpriced = variables

    def price_all(self) -> None:
        if self.unpriced:
            self.set_cost(self.cost)

    def shift_cost(self, j: int, change: mpq) -> None:
        """Change the cost of nonbasic j."""
        self.cost[j] += change
        add_multiple(self.reduced, {j: change})

    def set_bounds(self, lower: Sequence[Bound], upper: Sequence[Bound]) -> None:
        """Change the bounds; nonbasic variables move with them."""
        old = zip(self.lower, self.upper, lower, upper)
        changed = [j for j, (a, b, c, d) in enumerate(old) if a is not c or b is not d]
        self.lower, self.upper = list(lower), list(upper)
        self._update_values(changed)

    def flip(self, variables: Sequence[int]) -> Sparse:
        """Move nonbasic variables to their other bound, and return the basic ones' changes."""
        for j in variables:
            self.statuses[j] = UPPER if self.statuses[j] == LOWER else LOWER
        return self._update_values(variables)

    def _update_values(self, variables: Sequence[int]) -> Sparse:
        """Put these variables, if nonbasic, on their bounds; return the basic ones' changes."""
        statuses, values, lower, upper = self.statuses, self.values, self.lower, self.upper
        moves = {}
        for j in variables:
            if statuses[j] != BASIC:
                statuses[j] = status = nonbasic_status(statuses[j], lower[j], upper[j])
                if (value := nonbasic_value(status, lower[j], upper[j])) != values[j]:
                    moves[j] = value - values[j]
        changes = self.basis.combine_columns(moves) if moves else {}
        for j, change in (moves | changes).items():
            values[j] += change
        return changes

    def apply(self, step: Step) -> Sparse:
        """Take the step, and return how its flips changed the basic variables."""
        entering, leaving, status, column, row, _, flips = step
        flipped = self.flip(flips) if flips else {}
        values = self.values
        change = nonbasic_value(status, self.lower[leaving], self.upper[leaving]) - values[leaving]
        if change:
            if leaving != entering:
                change /= column[leaving]
            values[entering] += change
            for b, rate in column.items():
                values[b] += rate * change
        if leaving != entering:
            if entering in self.reduced:
                factor = self.reduced[entering] / row[entering]
                self.reduced[leaving] = factor
                add_multiple(self.reduced, row, -factor)
            self.basis.exchange(entering, leaving)
            self.statuses[entering] = BASIC
        self.statuses[leaving] = status
        self.monitor.pivots += 1
        return flipped
