"""One step of the primal simplex with bounded variables.

The basis is primal feasible. A dual infeasible variable enters, and moves until a basic variable
reaches a bound and leaves, or until it reaches its own other bound. If nothing blocks it, the
program is unbounded (Chvátal, "Linear Programming", 1983, chapter 8).
"""

from __future__ import annotations

from gmpy2 import mpq

from exactlp.core.form import LOWER, UPPER
from exactlp.core.sparse import Sparse
from exactlp.lp.simplex.rules import Rule
from exactlp.lp.simplex.state import State, Step
from exactlp.rational import ONE, ZERO


def ratios(state: State, entering: int, column: Sparse) -> Sparse:
    """How far the entering variable can move before each variable, itself too, meets a bound."""
    rises = state.reduced[entering] < ZERO
    lower, upper, values = state.lower, state.upper, state.values
    limits = {}
    for j, rate in (*column.items(), (entering, ONE)):
        bound = upper[j] if (rate > ZERO) == rises else lower[j]
        if bound is not None:
            limits[j] = abs((bound - values[j]) / rate)
    return limits


def ratio_test(state: State, rule: Rule, entering: int) -> Step | None:
    """The step in which this dual infeasible variable enters, or None if nothing blocks it."""
    column = state.basis.column(entering)
    limits = ratios(state, entering, column)
    if not limits:
        return None
    minimum = min(limits.values())
    tied = [j for j, limit in limits.items() if limit == minimum]
    leaving = tied[0] if len(tied) == 1 else rule.break_tie(entering, tied, column)
    rises = (column.get(leaving, ONE) > ZERO) == (state.reduced[entering] < ZERO)
    row = {} if leaving == entering else state.basis.row(leaving, state.unpriced)
    return Step(entering, leaving, UPPER if rises else LOWER, column, row, not minimum)


def ray(state: State, entering: int) -> list[mpq]:
    """The direction of the model's variables when nothing blocks the entering one."""
    sign = ONE if state.reduced[entering] < ZERO else -ONE
    rates = state.basis.column(entering) | {entering: ONE}
    return [sign * rates.get(j, ZERO) for j in range(state.lp.n)]
