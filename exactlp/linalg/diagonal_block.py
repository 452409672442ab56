"""Solves with one irreducible block, by rational LU or by lifting.

The choice is made from the block alone. If its entries promise a long determinant, it is lifted.
Otherwise rational elimination starts, and gives way once it has spent about what lifting would.
"""

from __future__ import annotations

import logging
from collections.abc import Sequence
from typing import TYPE_CHECKING

from gmpy2 import mpq, mpz

from exactlp.core.limits import Monitor
from exactlp.core.signals import preload
from exactlp.core.sparse import Sparse, clear_denominators, transpose
from exactlp.linalg.elimination import eliminate
from exactlp.linalg.lu import LU
from exactlp.linalg.reconstruction import NoConvergence
from exactlp.linalg.triangular_form import Singular
from exactlp.rational import ZERO

if TYPE_CHECKING:
    from exactlp.linalg.lifting import Lifter

logger = logging.getLogger(__name__)

# What lifting costs, in products of short fractions: for each nonzero, and once.
_LIFTING_COST = 8
_LIFTING_SETUP = 20_000
# Lifting wins if the rows' longest entries together have this many bits, in so many rows.
_LONG_BITS, _FEWEST_ROWS = 1200, 12


class _TooCostly(Exception):
    """The rational LU has used up its budget."""


class DiagonalBlock:
    """Rows are keyed by 0, 1, 2, ... Making one, or solving with it, may raise `Singular`."""

    def __init__(self, rows: list[Sparse], monitor: Monitor) -> None:
        self._rows = rows
        self._monitor = monitor
        self._budget: int | None = _LIFTING_SETUP + _LIFTING_COST * sum(map(len, rows))
        self._solver: LU | Lifter
        if len(rows) >= _FEWEST_ROWS and _bits(rows) > _LONG_BITS:
            self._solver = self._prepare_lifting("a block has long entries")
            return
        try:
            self._solver = self._factor()
        except _TooCostly:
            self._solver = self._prepare_lifting()

    @property
    def is_lifted(self) -> bool:
        return not isinstance(self._solver, LU)

    def solve(self, b: Sequence[mpq], *, transposed: bool) -> tuple[list[mpq], mpz]:
        """The solution, as numerators and a denominator."""
        while True:
            try:
                return self._solve(b, transposed)
            except _TooCostly:
                self._solver = self._prepare_lifting()
            except NoConvergence as error:
                self._solver = self._fall_back_to_lu(error)

    def _solve(self, b: Sequence[mpq], transposed: bool) -> tuple[list[mpq], mpz]:
        solver = self._solver
        if not isinstance(solver, LU):
            integers, denominator = solver.solve_transposed(b) if transposed else solver.solve(b)
            return list(map(mpq, integers)), denominator
        rhs = {k: value for k, value in enumerate(b) if value}
        solution = solver.solve_transposed(rhs) if transposed else solver.solve(rhs)
        return [solution.get(k, ZERO) for k in range(len(b))], mpz(1)

    def _spend(self, cost: int) -> None:
        self._monitor.tick()
        if self._budget is not None:
            self._budget -= cost
            if self._budget < 0:
                raise _TooCostly

    def _factor(self) -> LU:
        size = len(self._rows)
        columns = dict(enumerate(transpose(self._rows, size)))
        elimination = eliminate(columns, range(size), self._spend)
        if len(elimination.pivots) < size:
            raise Singular
        return LU(elimination, self._spend)

    def _prepare_lifting(
        self, reason: str = "the rational LU has cost as much already"
    ) -> LU | Lifter:
        self._monitor.log(logger, f"switching to lifting: {reason}")
        self._budget = None
        preload("highspy")
        try:
            from exactlp.linalg.lifting import Lifter

            return Lifter(self._rows, self._monitor)
        except (NoConvergence, ImportError) as error:
            return self._fall_back_to_lu(error)

    def _fall_back_to_lu(self, error: Exception) -> LU:
        if isinstance(error, ImportError):
            template = "fallback to rational LU: HiGHS cannot be loaded (%s)"
            self._monitor.log(logger, template, error, level=logging.WARNING)
        else:
            self._monitor.log(logger, f"fallback to rational LU: {error}")
        return self._factor()


def _bits(rows: list[Sparse]) -> int:
    """About the length of the determinant, with each row scaled to integers."""
    lines = (clear_denominators(row.values())[0] for row in rows)
    return sum(max(map(abs, line)).bit_length() - 1 for line in lines)
