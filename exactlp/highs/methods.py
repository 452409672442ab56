"""Which of HiGHS's methods solves a linear program, and with how much effort."""

from __future__ import annotations

import logging

import highspy

from exactlp.core.form import ComputationalForm
from exactlp.core.limits import Monitor
from exactlp.highs.session import DEVEX, Claim, run

logger = logging.getLogger(__name__)

# A tighter tolerance makes HiGHS stall on some programs, and a refinement gains more.
_TOLERANCE = 1e-7
# The simplex gets this many iterations, and 3/2 for each row, before the interior-point method.
_SIMPLEX_ITERATIONS = 1000
# Interior point goes first with so many rows, from so many nonzeros a line, up to this density.
_INTERIOR_ROWS, _INTERIOR_NONZEROS, _INTERIOR_DENSITY = range(500, 4001), 3, 0.03
# Interior point needs a few dozen iterations, or else it has stalled.
_INTERIOR_ITERATIONS = 200
# HiGHS's time limit falls just after ours. One too large for a double is left out.
_LATER_SECONDS, _LONGEST_SECONDS = 0.1, 10**300
# The value of `simplex_strategy` that lets HiGHS choose.
_PRIMAL_OR_DUAL = 0


def cold_run(highs: highspy.Highs, lp: ComputationalForm, monitor: Monitor) -> Claim:
    """The simplex method, unless it is expected or found to be slower than interior point."""
    if _suits_interior_point(lp):
        monitor.log(logger, "interior point: simplex iterations would be dear here")
    else:
        claim = simplex_run(highs, monitor, _SIMPLEX_ITERATIONS + 3 * lp.m // 2)
        if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
            return claim
        monitor.log(logger, "switching to interior point: HiGHS's simplex is slow here")
        highs.clearSolver()
    return _interior_point_run(highs, monitor)


def warm_run(highs: highspy.Highs, monitor: Monitor) -> Claim:
    """The simplex method, from the basis that HiGHS has."""
    highs.setOptionValue("simplex_strategy", _PRIMAL_OR_DUAL)
    highs.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)
    return simplex_run(highs, monitor)


def simplex_run(highs: highspy.Highs, monitor: Monitor, iterations: int | None = None) -> Claim:
    return _run(highs, monitor, "simplex", iterations)


def _suits_interior_point(lp: ComputationalForm) -> bool:
    """Whether the matrix is sparse, but too full for the inverse of a basis to be.

    With more rows than variables, most rows are slack, which keeps the simplex method quick.
    """
    n, m = lp.n, lp.m
    is_sparse = lp.nonzeros <= _INTERIOR_DENSITY * n * m
    is_full = lp.nonzeros >= _INTERIOR_NONZEROS * (n + m)
    return m in _INTERIOR_ROWS and n >= m and is_sparse and is_full


def _interior_point_run(highs: highspy.Highs, monitor: Monitor) -> Claim:
    # While it builds its first basis, it heeds its own time limit but no interruption.
    if (left := monitor.seconds_left()) is not None and left < _LONGEST_SECONDS:
        highs.setOptionValue("time_limit", highs.getRunTime() + float(left) + _LATER_SECONDS)
    highs.setOptionValue("ipm_iteration_limit", _INTERIOR_ITERATIONS)
    claim = _run(highs, monitor, "ipm")
    monitor.tick()
    if highs.getModelStatus() == highspy.HighsModelStatus.kIterationLimit:
        monitor.log(logger, "fallback to HiGHS's simplex: interior point has stalled")
        highs.clearSolver()
        return simplex_run(highs, monitor)
    if (basis := highs.getBasis()).valid:
        # Otherwise, if no simplex solve has run, `getBasicVariables` crashes (HiGHS 1.16).
        highs.setBasis(basis)
    return claim


def _run(
    highs: highspy.Highs, monitor: Monitor, solver: str, iterations: int | None = None
) -> Claim:
    if iterations is None:
        # This cap makes a simplex solve that cycles or stalls give way to exact methods.
        iterations = 10_000 + 20 * (highs.getNumCol() + highs.getNumRow())
    highs.setOptionValue("solver", solver)
    highs.setOptionValue("primal_feasibility_tolerance", _TOLERANCE)
    highs.setOptionValue("dual_feasibility_tolerance", _TOLERANCE)
    highs.setOptionValue("simplex_iteration_limit", min(iterations, 2**31 - 1))
    # Presolve cannot be interrupted, and nothing is read from a run that a limit stopped.
    return run(highs, monitor, wait=False)
