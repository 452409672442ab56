"""One HiGHS instance: loading a model, running under a monitor, and exchanging bases."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, cast

import highspy
import numpy as np

from exactlp.core.arrays import AT_LOWER, AT_UPPER, AT_ZERO, IN_BASIS, statuses_of
from exactlp.core.form import BASIC, FREE, LOWER, UPPER, BasisStatus
from exactlp.core.limits import Monitor
from exactlp.highs.scaling import Floats
from exactlp.highs.threads import Highs

#: The status that HiGHS reports, which nothing has proved yet.
Claim: TypeAlias = Literal["optimal", "infeasible", "unbounded", "unknown"]

#: The value of `simplex_dual_edge_weight_strategy` whose weights cost nothing to set up.
DEVEX = 1

_CLAIMS: dict[str, Claim] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "unbounded",
}
# In the order of HiGHS's codes; the last stands for "nonbasic, at no stated bound".
_BASIS_STATUSES: tuple[BasisStatus, ...] = (LOWER, BASIC, UPPER, FREE, LOWER)
_CODES = {status: highspy.HighsBasisStatus(code) for code, status in enumerate(_BASIS_STATUSES[:4])}
# Between bounds this close, a value does not show which one it is at.
_NARROW = 1e-5
_OPTIONS = {
    "output_flag": False,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


def new_highs(
    matrix: tuple[Any, Any, Any], cost: Floats, lower: Floats, upper: Floats
) -> highspy.Highs:
    """A quiet HiGHS with this matrix (row starts, columns, values); bounds end with the rows'."""
    starts, columns, values = matrix
    n = len(cost)
    highs = Highs()
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    # HiGHS drops entries up to this size. Lowering it needlessly makes HiGHS stall.
    if np.abs(values).min(initial=1) <= 1e-9:
        highs.setOptionValue("small_matrix_value", 1e-12)
    sizes = (n, len(lower) - n, len(values))
    rowwise, minimize = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)
    bounds = (lower[:n], upper[:n], lower[n:], upper[n:])
    highs.passModel(
        *sizes, rowwise, minimize, 0.0, cost, *bounds, starts, columns, values, np.zeros(n, "int32")
    )
    return highs


def run(highs: highspy.Highs, monitor: Monitor, *, wait: bool = True) -> Claim:
    """Solve what `new_highs` made, under the monitor's limits, as in `Highs.run_in_thread`."""
    cast(Highs, highs).run_in_thread(monitor.tick, wait=wait)
    return _CLAIMS.get(highs.getModelStatus().name, "unknown")


def get_statuses(highs: highspy.Highs) -> list[BasisStatus] | None:
    basis = highs.getBasis()
    if not basis.valid:
        return None
    return [_BASIS_STATUSES[code] for code in map(int, basis.col_status + basis.row_status)]


def optimal_statuses(
    highs: highspy.Highs, lower: Floats, upper: Floats
) -> list[BasisStatus] | None:
    """`get_statuses` after an optimal run with these bounds, with no object for each status."""
    status, basics = highs.getBasicVariables()
    width = upper - lower
    if status != highspy.HighsStatus.kOk or np.any((width > 0) & (width < _NARROW)):
        return get_statuses(highs)
    solution = highs.getSolution()
    z = np.append(solution.col_value, solution.row_value)
    codes = np.select([upper - z < z - lower, np.isfinite(lower)], [AT_UPPER, AT_LOWER], AT_ZERO)
    codes[np.where(basics < 0, highs.getNumCol() - 1 - basics, basics)] = IN_BASIS
    return statuses_of(codes)


def set_statuses(
    highs: highspy.Highs, statuses: Sequence[BasisStatus], *, repair: bool = True
) -> None:
    """Warm start from these statuses. With `repair`, they need not be a basis."""
    basis, codes = highspy.HighsBasis(), [_CODES[status] for status in statuses]
    n = highs.getNumCol()
    basis.col_status, basis.row_status = codes[:n], codes[n:]
    basis.alien = repair
    highs.setBasis(basis)
