"""The basis as a dictionary with each row in one integer, for small models with short numbers.

With the rows scaled to integers, every entry of the dictionary is a minor over the determinant of
the basis, so a pivot divides exactly and needs no gcd (Edmonds, "Systems of distinct
representatives and linear algebra", 1967). Hadamard's inequality bounds those minors. A row is
stored as the sum of its entries times powers of two that far apart, and the pivot, being linear,
updates all its entries in three operations. A minor has one more row than the basis has of the
model's variables, so the entries start close together, and move apart as those enter.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Set

from gmpy2 import divexact, mpq, mpz, pack, unpack

from exactlp.core.form import ComputationalForm
from exactlp.core.sparse import Sparse, add_multiple, common_denominator
from exactlp.rational import ONE, ZERO

# Wider entries make the products dearer than the gcds that they save.
_WIDEST = 1500
# The order of the minors for which there is room at first.
_FIRST_ORDER = 8
# If all entries are integers this short, the rows need not be measured one by one.
_SHORT_BITS = 10
_UNIT = mpz(1)


def packed_dictionary(lp: ComputationalForm) -> PackedDictionary | None:
    """The dictionary of the slack basis, or None if the minors may be too long for it."""
    rows, scales = lp.rows, {}
    distinct = set().union(*map(dict.values, rows))
    if common_denominator(distinct) > 1:
        factors = [common_denominator(row.values()) for row in rows]
        rows = [{j: a * factor for j, a in row.items()} for row, factor in zip(rows, factors)]
        scales = {b: factor for b, factor in enumerate(factors, lp.n) if factor > 1}
    if not scales and (longest := _longest(distinct)) <= _SHORT_BITS:
        lengths = [longest] * lp.m
    else:
        lengths = sorted((_longest(row.values()) for row in rows), reverse=True)
    del lengths[lp.n :]
    return PackedDictionary(lp.n, rows, scales, lengths) if _width(lengths) <= _WIDEST else None


def _longest(integers: Iterable[mpq]) -> int:
    return max(map(abs, integers), default=ZERO).numerator.bit_length()


def _width(lengths: list[int]) -> int:
    """Room for a signed minor whose k rows have entries this long: each norm has a factor √k."""
    order = len(lengths)
    return sum(lengths) + int(order**order).bit_length() // 2 + 3


class PackedDictionary:
    def __init__(
        self, n: int, rows: list[Sparse], scales: dict[int, mpz], lengths: list[int]
    ) -> None:
        """The rows are integer, as the slack variables in `scales` were multiplied by those.

        `lengths` has, longest first, the bits of the longest entry in each row of a minor.
        """
        self._n, self._scales = n, scales
        self._nonbasic = list(range(n))
        self._slot = {j: j for j in range(n)}
        self._determinant = _UNIT
        self._last_column: tuple[int, dict[int, mpz]] | None = None
        self._lengths, self._basic_of_model = lengths, 0
        self._make_room(_FIRST_ORDER)
        half = self._half
        self._rows: dict[int, mpz] = {}
        for b, row in enumerate(rows, n):
            entries = [half] * n
            for j, a in row.items():
                entries[j] = half + a.numerator
            self._rows[b] = pack(entries, self._width) - self._bias

    def _make_room(self, order: int) -> None:
        self._order, self._width = order, _width(self._lengths[:order])
        # Adding half the range to each entry makes them all positive, and so easy to cut out.
        self._half = _UNIT << (self._width - 1)
        self._bias = pack([self._half] * self._n, self._width)

    def _widen(self) -> None:
        width, half, bias = self._width, self._half, self._bias
        self._make_room(2 * self._order)
        old_bias = pack([half] * self._n, self._width)
        for b, row in self._rows.items():
            self._rows[b] = pack(unpack(row + bias, width), self._width) - old_bias

    @property
    def basic(self) -> Collection[int]:
        return self._rows.keys()

    def _entries(self, j: int) -> dict[int, mpz]:
        if self._last_column is None or self._last_column[0] != j:
            start, bias, half = self._slot[j] * self._width, self._bias, self._half
            mask = 2 * half - 1
            entries = {b: ((row + bias) >> start & mask) - half for b, row in self._rows.items()}
            self._last_column = j, entries
        return self._last_column[1]

    def column(self, j: int) -> Sparse:
        scales = self._scales
        unit = mpq(scales.get(j, _UNIT), self._determinant)
        column = {b: unit * a for b, a in self._entries(j).items() if a}
        if scales:
            for b in scales.keys() & column.keys():
                column[b] /= scales[b]
        return column

    def row(self, b: int, left_out: Set[int] = frozenset()) -> Sparse:
        scales, half = self._scales, self._half
        unit = ONE / (self._determinant * scales.get(b, _UNIT))
        entries = zip(self._nonbasic, unpack(self._rows[b] + self._bias, self._width))
        row = {j: unit * (a - half) for j, a in entries if a != half and j not in left_out}
        if scales:
            for j in scales.keys() & row.keys():
                row[j] *= scales[j]
        return row

    def combine_columns(self, weights: Sparse) -> Sparse:
        return _combine(weights, self.column)

    def combine_rows(self, weights: Sparse) -> Sparse:
        return _combine(weights, self.row)

    def exchange(self, entering: int, leaving: int) -> None:
        self._basic_of_model += (entering < self._n) - (leaving < self._n)
        if self._order <= self._basic_of_model and self._order < len(self._lengths):
            self._widen()
        rows, old = self._rows, self._determinant
        factors = self._entries(entering)
        slot = self._slot[leaving] = self._slot.pop(entering)
        self._nonbasic[slot] = leaving
        pivot, shift = factors.pop(leaving), slot * self._width
        # Taking the old determinant off the pivot's slot leaves the new column in that slot.
        line = rows.pop(leaving) - (old << shift)
        for b, factor in factors.items():
            rows[b] = divexact(pivot * rows[b] - factor * line, old)
        rows[entering] = (pivot << shift) - line
        self._determinant, self._last_column = pivot, None


def _combine(weights: Sparse, line: Callable[[int], Sparse]) -> Sparse:
    total: Sparse = {}
    for key, weight in weights.items():
        add_multiple(total, line(key), weight)
    return total
