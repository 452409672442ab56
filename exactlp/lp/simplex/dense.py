"""The basis as an explicit dictionary, for small or dense models with long numbers.

Each row is a list of integers over one denominator of its own, so a pivot costs one gcd a row in
place of several an entry.
"""

from __future__ import annotations

from collections.abc import Collection, Set

from gmpy2 import gcd, mpq, mpz

from exactlp.core.form import ComputationalForm
from exactlp.core.sparse import Sparse, clear_denominators

_ZERO = mpz(0)


class DenseDictionary:
    def __init__(self, lp: ComputationalForm) -> None:
        """The dictionary of the slack basis."""
        n = lp.n
        self._nonbasic = list(range(n))
        self._slot = {j: j for j in range(n)}
        #: For each basic variable, a numerator for each slot and then the denominator.
        self._rows: dict[int, list[mpz]] = {}
        for i, row in enumerate(lp.rows):
            line, denominator = clear_denominators(row.values())
            self._rows[n + i] = integers = [_ZERO] * n + [denominator]
            for j, value in zip(row, line):
                integers[j] = value

    @property
    def basic(self) -> Collection[int]:
        return self._rows.keys()

    def column(self, j: int) -> Sparse:
        slot = self._slot[j]
        return {b: mpq(row[slot], row[-1]) for b, row in self._rows.items() if row[slot]}

    def row(self, b: int, left_out: Set[int] = frozenset()) -> Sparse:
        row = self._rows[b]
        denominator, entries = row[-1], zip(self._nonbasic, row)
        return {j: mpq(value, denominator) for j, value in entries if value and j not in left_out}

    def combine_columns(self, weights: Sparse) -> Sparse:
        terms = [(self._slot[j], weight) for j, weight in weights.items()]
        totals = {b: sum(row[k] * w for k, w in terms) for b, row in self._rows.items()}
        return {b: total / self._rows[b][-1] for b, total in totals.items() if total}

    def combine_rows(self, weights: Sparse) -> Sparse:
        rows = [self._rows[b] for b in weights]
        factors = [weight / row[-1] for weight, row in zip(weights.values(), rows)]
        multiples, denominator = clear_denominators(factors)
        total = [_ZERO] * len(self._nonbasic)
        for row, multiple in zip(rows, multiples):
            total = [t + multiple * value for t, value in zip(total, row)]
        return {j: mpq(value, denominator) for j, value in zip(self._nonbasic, total) if value}

    def exchange(self, entering: int, leaving: int) -> None:
        rows = self._rows
        slot = self._slot[leaving] = self._slot.pop(entering)
        self._nonbasic[slot] = leaving
        # d z_leaving = p z_entering + rest, so p z_entering = d z_leaving - rest.
        old = rows.pop(leaving)
        pivot = old[slot]
        solved = [-value for value in old]
        solved[slot], solved[-1] = old[-1], _ZERO
        for b, row in rows.items():
            if factor := row[slot]:
                row[slot] = _ZERO
                row = [pivot * a + factor * s for a, s in zip(row, solved)]
                common = gcd(*row)
                rows[b] = row if common == 1 else [value // common for value in row]
        solved[-1] = pivot
        rows[entering] = solved
