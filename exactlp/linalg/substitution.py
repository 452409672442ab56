"""Exact solves with a square sparse matrix, block by block, and products with their solutions.

In block triangular form each diagonal block needs only the unknowns of earlier blocks. Most blocks
of a basis are single entries, and the others' denominators are far shorter than their product,
which is what a solve of the whole matrix at once would have to carry.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq, mpz

from exactlp.core.arrays import Objects, Triplets, objects
from exactlp.core.limits import Monitor, paced
from exactlp.core.matrix import Lines
from exactlp.linalg.blockwise import SHORT_BITS, Blockwise, Multiples
from exactlp.linalg.diagonal_block import DiagonalBlock
from exactlp.linalg.triangular_form import triangular_form
from exactlp.rational import ZERO

# So many nonzeros are multiplied between two ticks.
_CHUNK = 50_000


class BlockSolver:
    """Making one, or solving with it, may raise `Singular`."""

    def __init__(self, matrix: Triplets, monitor: Monitor) -> None:
        self._monitor = monitor
        self._rows, self._columns = matrix.by_rows(), matrix.transposed().by_rows()
        self._order, self._column_of, self._row_of = triangular_form(
            self._rows, self._columns, monitor.tick
        )
        on_diagonal = np.array(self._column_of, np.intp)[matrix.row_index] == matrix.column_index
        _, rows, _, entries = matrix.where(on_diagonal)
        self._diagonal: list[mpq] = entries[np.argsort(rows)].tolist()
        #: By their first rows.
        self._blocks = {b[0]: self._block(b) for b in self._order if isinstance(b, list)}

    @property
    def lifted(self) -> int:
        """The number of equations that are solved by lifting."""
        blocks = (b for b in self._order if isinstance(b, list))
        return sum(len(b) for b in blocks if self._blocks[b[0]].is_lifted)

    def _block(self, rows: list[int]) -> DiagonalBlock:
        place = {self._column_of[i]: k for k, i in enumerate(rows)}
        lines = map(self._rows.line, rows)
        inside = [{place[j]: a for j, a in line.items() if j in place} for line in lines]
        return DiagonalBlock(inside, self._monitor)

    def solve(self, b: Sequence[mpq], *, transposed: bool = False) -> Blockwise:
        """x with M x = b, or with x M = b."""
        tick, column_of, diagonal = self._monitor.tick, self._column_of, self._diagonal
        x, multiples = Blockwise([ZERO] * len(b), tick), Multiples()
        lines = self._columns if transposed else self._rows
        for rows in paced(self._order[::-1] if transposed else self._order, tick):
            if isinstance(rows, list):
                columns = [column_of[i] for i in rows]
                givens, soughts = (columns, rows) if transposed else (rows, columns)
                residuals = [_residual(b[k], lines, k, x) for k in givens]
                rhs, denominator, has_grown = _over_one(residuals, multiples)
                if any(rhs):
                    values, factor = self._blocks[rows[0]].solve(rhs, transposed=transposed)
                    x.put_block(soughts, values, denominator * factor, has_grown or factor > 1)
                continue
            given, sought = (column_of[rows], rows) if transposed else (rows, column_of[rows])
            short, sums = _residual(b[given], lines, given, x)
            if sums:
                tick()
                (value,), denominator, has_grown = _over_one([(short, sums)], multiples)
                x.put_block([sought], [value / diagonal[rows]], denominator, has_grown)
            elif short:
                x.numerators[sought] = value = short / diagonal[rows]
                if value.denominator.bit_length() > SHORT_BITS:
                    x.put([sought], [mpq(value.numerator)], value.denominator)
        return x


def _residual(b: mpq, lines: Lines, k: int, x: Blockwise) -> tuple[mpq, dict[mpz, mpq]]:
    """b less line k times x: the short terms' sum, and the others' by their denominator."""
    starts, indices, entries = lines
    numerators, denominators = x.numerators, x.denominators
    sums: dict[mpz, mpq] = {}
    for place in range(starts[k], starts[k + 1]):
        if value := numerators[j := indices[place]]:
            if j in denominators:
                sums[denominators[j]] = sums.get(denominators[j], ZERO) - entries[place] * value
            else:
                b -= entries[place] * value
    return b, sums


def _over_one(
    residuals: list[tuple[mpq, dict[mpz, mpq]]], multiples: Multiples
) -> tuple[list[mpq], mpz, bool]:
    """Numerators over one denominator, and whether that is far longer than any in the terms."""
    denominators = tuple({q: None for _, sums in residuals for q, total in sums.items() if total})
    if not denominators:
        return [short for short, _ in residuals], mpz(1), False
    common, factors = multiples[denominators]
    factor = dict(zip(denominators, factors))
    numerators = [
        sum([total * factor[q] for q, total in sums.items() if total], short * common)
        for short, sums in residuals
    ]
    return numerators, common, min(factors).bit_length() > SHORT_BITS


def add_product(start: Objects, matrix: Triplets, x: Blockwise, monitor: Monitor) -> Blockwise:
    """start + matrix x, using up `start`."""
    numerators, denominators = objects(x.numerators), x.denominators
    is_long = np.zeros(len(numerators), dtype=bool)
    is_long[list(denominators)] = True
    _, rows, columns, entries = matrix.where(
        (numerators.astype(bool) & ~is_long)[matrix.column_index]
    )
    for first in range(0, len(rows), _CHUNK):
        monitor.tick()
        part = slice(first, first + _CHUNK)
        np.add.at(start, rows[part], entries[part] * numerators[columns[part]])
    total = Blockwise(start.tolist(), monitor.tick)
    if denominators:
        long_part, multiples = matrix.where(is_long[matrix.column_index]), Multiples()
        lines = long_part.by_rows()
        for i in np.flatnonzero(np.bincount(long_part.row_index)).tolist():
            monitor.tick()
            negated, denominator = multiples.add(
                -total.numerators[i], _residual(ZERO, lines, i, x)[1]
            )
            total.put([i], [-negated], denominator)
    return total
