"""HiGHS's sparse LU factorisation, for approximate solves with any square matrix.

The matrix is loaded as a program's equations, and all its columns are declared basic.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from exactlp.core.arrays import Indices
from exactlp.core.form import BASIC, LOWER, BasisStatus
from exactlp.core.limits import Monitor
from exactlp.highs.scaling import Floats
from exactlp.highs.session import DEVEX, new_highs, run, set_statuses

# HiGHS drops whatever falls below 1e-14, so the matrix and each right-hand side are scaled up.
_MATRIX_SCALE, _RHS_BITS = 2.0**30, 100
_MANY_NONZEROS = 5000
_OPTIONS = {
    "simplex_scale_strategy": 0,
    "factor_pivot_threshold": 0.5,
    "simplex_dual_edge_weight_strategy": DEVEX,
}


class NoFactorisation(Exception):
    """HiGHS has no factors to solve with, or finds the matrix singular."""


class FloatLU:
    """The factors of a matrix by rows, whose entries are at most 1 in size."""

    def __init__(self, starts: Indices, columns: Indices, values: Floats, monitor: Monitor) -> None:
        size = len(starts) - 1
        zeros = np.zeros(2 * size)
        matrix = starts, columns, values * _MATRIX_SCALE
        self._highs = highs = new_highs(matrix, zeros[:size], zeros, zeros)
        for option, value in _OPTIONS.items():
            highs.setOptionValue(option, value)
        statuses: list[BasisStatus] = [BASIC] * size
        statuses += [LOWER] * size
        # To repair the basis, HiGHS would factorise it twice.
        set_statuses(highs, statuses, repair=False)
        if len(values) >= _MANY_NONZEROS:
            # A run only factorises, as the basis is optimal, and meanwhile the monitor is heeded.
            run(highs, monitor, wait=False)
        status, self._column_at = highs.getBasicVariables()
        if status != highspy.HighsStatus.kOk or self._column_at.min() < 0:
            raise NoFactorisation
        self._place = np.argsort(self._column_at)

    def solve(self, b: Floats) -> Floats:
        x: Floats = scaled_solve(self._highs.getBasisSolve, b)[self._place] * _MATRIX_SCALE
        return x

    def solve_transposed(self, c: Floats) -> Floats:
        return scaled_solve(self._highs.getBasisTransposeSolve, c[self._column_at]) * _MATRIX_SCALE


def scaled_solve(solve: Callable[[Floats], tuple[Any, Floats]], rhs: Floats) -> Floats:
    """A solve with HiGHS's basis that drops nothing for being small. It gives NaN if it fails."""
    shift = _RHS_BITS - math.frexp(np.abs(rhs).max())[1]
    status, solution = solve(np.ldexp(rhs, shift))
    return np.ldexp(solution, -shift) if status == highspy.HighsStatus.kOk else rhs * math.nan
