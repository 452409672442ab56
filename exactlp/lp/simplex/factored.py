"""The basis as an LU factorisation (the revised simplex method), for large sparse models."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Set
from functools import cache
from typing import TypeAlias

from gmpy2 import mpq, mpz

from exactlp.core.form import ComputationalForm
from exactlp.core.limits import Monitor
from exactlp.core.sparse import Sparse, clear_denominators
from exactlp.linalg.elimination import Elimination, eliminate
from exactlp.linalg.lu import LU
from exactlp.rational import ONE

#: A row of A over one denominator: each distinct numerator with its variables, and that.
_IntegerRow: TypeAlias = tuple[list[tuple[mpz, list[int]]], mpz]


def factor_basis(
    lp: ComputationalForm, wanted: Iterable[int], monitor: Monitor
) -> tuple[set[int], Elimination]:
    """A basis with as many of the wanted variables as are independent, and slacks for the rest."""
    columns = {j: lp.columns[j] for j in wanted}
    elimination = eliminate(columns, range(lp.m), lambda _: monitor.tick())
    basic = {j for _, j, _ in elimination.pivots}
    if len(basic) == lp.m:
        return basic, elimination
    slacks = [lp.n + i for i in range(lp.m) if i not in elimination.upper]
    return factor_basis(lp, [*basic, *slacks], monitor)


class FactoredBasis:
    """T = -B^-1 N, through a sparse LU of B that is updated and from time to time refactored."""

    def __init__(self, lp: ComputationalForm, wanted: Iterable[int], monitor: Monitor) -> None:
        self._lp = lp
        self._monitor = monitor
        self._all_rows = self._some_rows = _integer_rows(lp, frozenset())
        self._left_out: Set[int] = frozenset()
        self._factor(wanted)

    def _factor(self, wanted: Iterable[int]) -> None:
        self.basic, elimination = factor_basis(self._lp, wanted, self._monitor)
        self._lu = LU(elimination)
        self._spike: tuple[int, Sparse] | None = None

    def _fresh_lu(self) -> LU:
        # Refactoring waits until a solve, so that a stop in it never splits a pivot.
        lu = self._lu
        if lu.replacements >= 50 or 3 * lu.added_entries > lu.fresh_entries + 50:
            self._factor(self.basic)
        return self._lu

    def column(self, j: int) -> Sparse:
        lu = self._fresh_lu()
        spike = lu.apply_lower(self._lp.columns[j])
        self._spike = j, spike
        return lu.solve_upper({i: -value for i, value in spike.items()})

    def row(self, b: int, left_out: Set[int] = frozenset()) -> Sparse:
        if not left_out:
            return self.combine_rows({b: ONE})
        # Calls with the same set share their setup.
        if left_out is not self._left_out:
            self._left_out, self._some_rows = left_out, _integer_rows(self._lp, left_out)
        row = self._combine({b: ONE}, self._some_rows)
        return {j: rate for j, rate in row.items() if j not in left_out}

    def combine_columns(self, weights: Sparse) -> Sparse:
        total: Sparse = {}
        for j, weight in weights.items():
            for i, value in self._lp.columns[j].items():
                total[i] = total[i] - weight * value if i in total else -weight * value
        return self._fresh_lu().solve(total)

    def combine_rows(self, weights: Sparse) -> Sparse:
        return self._combine(weights, self._all_rows)

    def _combine(self, weights: Sparse, integer_row: Callable[[int], _IntegerRow]) -> Sparse:
        y = self._fresh_lu().solve_transposed(weights)
        n, basic = self._lp.n, self.basic
        # In integers over one denominator, an entry costs one gcd in place of several a product.
        rows = list(map(integer_row, y))
        scaled = [-weight / scale for weight, (_, scale) in zip(y.values(), rows)]
        factors, denominator = clear_denominators(scaled)
        totals: dict[int, mpz] = {}
        for factor, (groups, _) in zip(factors, rows):
            for value, variables in groups:
                product = factor * value
                for j in variables:
                    if j in totals:
                        totals[j] += product
                    elif j not in basic:
                        totals[j] = product
        combined = {j: mpq(total, denominator) for j, total in totals.items() if total}
        return combined | {n + i: value for i, value in y.items() if n + i not in basic}

    def exchange(self, entering: int, leaving: int) -> None:
        if self._spike is None or self._spike[0] != entering:
            self._spike = entering, self._lu.apply_lower(self._lp.columns[entering])
        self._lu.replace(leaving, entering, self._spike[1])
        self._spike = None
        self.basic.remove(leaving)
        self.basic.add(entering)


def _integer_rows(lp: ComputationalForm, left_out: Set[int]) -> Callable[[int], _IntegerRow]:
    @cache
    def integer_row(i: int) -> _IntegerRow:
        groups: dict[mpq, list[int]] = {}
        for j, value in lp.rows[i].items():
            if j not in left_out:
                groups.setdefault(value, []).append(j)
        numerators, denominator = clear_denominators(groups)
        return list(zip(numerators, groups.values())), denominator

    return integer_row
