"""The infeasibilities of HiGHS's basis, estimated to about twice the precision of a double.

A basis that is wrong by 1e-17 looks optimal to HiGHS, and an exact solve is a costly way to find
that out. One step of iterative refinement on HiGHS's own factorisation shows it too, if the
residual is summed without rounding (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005).
The estimate only decides which basis goes to the exact solve.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import highspy
import numpy as np

from exactlp.core.arrays import AT_LOWER, AT_UPPER, IN_BASIS, Indices
from exactlp.highs.factor import NoFactorisation, scaled_solve
from exactlp.highs.scaling import FloatMatrix, Floats, Pairs, WideFloats

# Anything smaller than this share of a vector's largest entry may be rounding.
_NOISE = 2.0**-84
# So many products are summed at a time, as each takes a dozen temporaries.
_CHUNK = 2**15


class Errors(NamedTuple):
    """A basic solution as a refinement needs it."""

    #: Each bound less its variable's value, and the reduced costs.
    lower: WideFloats
    upper: WideFloats
    reduced: WideFloats
    primal_infeasible: Indices
    dual_infeasible: Indices


def estimate_errors(
    highs: highspy.Highs, matrix: FloatMatrix, vectors: tuple[Pairs, Pairs, Pairs], codes: Any
) -> Errors | None:
    """The errors of the basis with these status codes, or None if none shows."""
    cost, lower, upper = vectors
    status, basics = highs.getBasicVariables()
    if status != highspy.HighsStatus.kOk:
        return None
    try:
        with np.errstate(all="ignore"):
            basis = _Basis(highs, matrix, basics)
            at = [codes == AT_LOWER, codes == AT_UPPER]
            z, noise = basis.values(Pairs(*(np.select(at, pair) for pair in zip(lower, upper))))
            below, above = (
                _denoised(b.high - z.high + (b.low - z.low), noise) for b in (lower, upper)
            )
            del z
            d = _denoised(*basis.reduced_costs(cost))
    except NoFactorisation:
        return None
    primal = np.flatnonzero((below > 0) | (above < 0))
    is_fixed = (lower.high == upper.high) & (lower.low == upper.low)
    is_wrong = np.where(d > 0, codes != AT_LOWER, (d < 0) & (codes != AT_UPPER))
    dual = np.flatnonzero(is_wrong & ~is_fixed & (codes != IN_BASIS))
    if not len(primal) and not len(dual):
        return None
    wide = WideFloats.of_doubles
    return Errors(wide(below), wide(above), wide(d), primal, dual)


def _denoised(values: Floats, noise: float) -> Floats:
    return np.where(np.abs(values) <= noise, 0.0, values)


class _Basis:
    """B, a part of [A, -I]. In HiGHS's factorisation, a row's own column is +1 instead."""

    def __init__(self, highs: highspy.Highs, matrix: FloatMatrix, basics: Any) -> None:
        self._highs, self._matrix = highs, matrix
        self._basic = np.where(basics < 0, matrix.n - 1 - basics, basics)
        self._signs = np.where(basics < 0, -1.0, 1.0)

    def values(self, z: Pairs) -> tuple[Pairs, float]:
        """The nonbasic values completed by the basic ones, and how far they may be off."""
        matrix, n = self._matrix, self._matrix.n
        rows, columns = matrix.row_index, matrix.column_index

        def times(v: Floats) -> Floats:
            return np.bincount(rows, matrix.values * v[columns], matrix.m) - v[n:]

        def correction(residual: Floats) -> Floats:
            change = np.zeros_like(z.high)
            change[self._basic] = -self._signs * scaled_solve(self._highs.getBasisSolve, residual)
            return change

        high = z.high + correction(times(z.high))
        of_rows = Pairs(-high[n:], np.zeros(matrix.m))
        residual = _accurate_sums(of_rows, rows, matrix.pairs, high, columns) + times(z.low)
        change = correction(residual)
        return Pairs(high, z.low + change), _noise(high, correction(residual + times(change)))

    def reduced_costs(self, cost: Pairs) -> tuple[Floats, float]:
        matrix, n = self._matrix, self._matrix.n
        rows, columns = matrix.row_index, matrix.column_index

        def multipliers(d: Floats) -> Floats:
            return scaled_solve(self._highs.getBasisTransposeSolve, d[self._basic] * self._signs)

        def times(y: Floats) -> Floats:
            return np.append(np.bincount(columns, matrix.values * y[rows], n), -y)

        y = multipliers(cost.high)
        of_columns = Pairs(cost.high[:n], cost.low[:n])
        d = np.append(_accurate_sums(of_columns, columns, matrix.pairs, -y, rows), y)
        d -= times(multipliers(d))
        return d, _noise(y, times(multipliers(d)))


def _noise(solution: Floats, next_correction: Floats) -> float:
    noise = _NOISE * np.abs(solution).max() + 64 * np.abs(next_correction).max()
    if not np.isfinite(noise):
        raise NoFactorisation
    return float(noise)


def _accurate_sums(start: Pairs, line: Indices, a: Pairs, v: Floats, at: Indices) -> Floats:
    """`start` plus the sum of `a * v[at]` in each line, rounded only at the end."""
    (kept,) = (v != 0)[at].nonzero()
    chunks = [kept[first : first + _CHUNK] for first in range(0, len(kept), _CHUNK)]
    # Rounded to multiples of one unit for each line, the terms add up without error.
    grid = np.abs(start.high)
    for k in chunks:
        np.add.at(grid, line[k], np.abs(a.high[k] * v[at[k]]))
    grid = np.ldexp(4.0, np.frexp(grid)[1])
    sums: Floats = start.high + grid - grid
    rest = start.high - sums + start.low
    for k in chunks:
        lines, high, factors = line[k], a.high[k], v[at[k]]
        # Dekker's product: these are the products, and exactly what their rounding lost.
        products = high * factors
        (a1, a2), (v1, v2) = _halves(high), _halves(factors)
        lost = a1 * v1 - products + a1 * v2 + a2 * v1 + a2 * v2 + a.low[k] * factors
        leading = products + grid[lines] - grid[lines]
        np.add.at(sums, lines, leading)
        np.add.at(rest, lines, products - leading + lost)
    return sums + rest


def _halves(values: Floats) -> tuple[Floats, Floats]:
    """Two numbers of 26 bits each whose sum is the value."""
    spread = values * (2.0**27 + 1)
    high = spread - (spread - values)
    return high, values - high
