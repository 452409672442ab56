"""Exact solutions of M x = b from one floating-point LU.

With M and b scaled to integers, keep the identity 2^K x = X + M^-1 r exactly. Each step takes the
leading digits d of M^-1 r from the floating-point LU, and sets X to 2^k X + d and r to 2^k r - M d.
Rounding only affects how many bits k a step gains: at most 50, and fewer if M is ill-conditioned.
Once X is long enough, continued fractions recover x, and an exact multiplication confirms it (Wan,
"An algorithm to solve integer linear systems exactly using numerical methods", 2006).

A long b is brought down k bits at a time, as in long division, so r always fits in a few words.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import chain, pairwise
from operator import mul
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from exactlp.core.limits import Monitor
from exactlp.core.sparse import Sparse, clear_denominators, transpose
from exactlp.highs.factor import FloatLU, NoFactorisation
from exactlp.highs.scaling import Floats
from exactlp.linalg.reconstruction import NoConvergence, common_fractions, denominator_near

Words: TypeAlias = NDArray[np.int64]
Solve: TypeAlias = Callable[[Floats], Floats]

# Words wrap around, so a step is exact whenever its result fits, however long its products are.
# If r needs several limbs, the lower ones are so short that their products with digits fit too.
_WORD_BITS = 62
_DIGIT_BITS, _DIGIT_BITS_IN_ONE_WORD = 38, 50
# r has room for M^-1 r to be this long: first as it nearly always is, and then as it can be.
_ERROR_BITS = (8, 40)
_LEAST_ACCURACY = 10
# Longer entries or scales would take the floats out of their range.
_WIDEST_BITS = 400
# The digits of X take 8 bytes for each 32 bits; this many is 200 MB.
_MAX_PARTS = 25_000_000


class Lifter:
    """Solves with a square matrix and with its transpose. Rows are keyed by 0, 1, 2, ..."""

    def __init__(self, rows: Sequence[Sparse], monitor: Monitor) -> None:
        self._columns = transpose(rows, len(rows))
        if not all(rows) or not all(self._columns):
            raise NoConvergence("the matrix has an empty row or column")
        self._matrix = matrix = _IntegerMatrix(rows)
        self._monitor = monitor
        self._denominator = mpz(1)
        # The factored matrix is the integer one with each row scaled to a sum of sizes of 1.
        balanced = matrix.floats / np.repeat(matrix.norms, np.diff(matrix.starts))
        try:
            self._lu = FloatLU(matrix.starts, matrix.columns, balanced, monitor)
        except NoFactorisation:
            raise NoConvergence("the matrix is singular in floating point") from None
        # Rounding can hide a singular matrix, and b may lie in its range. Random vectors do not.
        self._accuracy = matrix.accuracy(self._approximate)

    def _approximate(self, r: Floats) -> Floats:
        return self._lu.solve(r / self._matrix.norms)

    def solve(self, b: Sequence[mpq]) -> tuple[list[mpz], mpz]:
        """Numerators and one denominator of x with M x = b."""
        return self._lift(self._matrix, b, self._approximate, self._accuracy)

    def solve_transposed(self, c: Sequence[mpq]) -> tuple[list[mpz], mpz]:
        matrix = _IntegerMatrix(self._columns)
        before, after = matrix.float_scales, self._matrix.float_scales / self._matrix.norms

        def approximate(r: Floats) -> Floats:
            z: Floats = self._lu.solve_transposed(r / before) * after
            return z

        return self._lift(matrix, c, approximate, matrix.accuracy(approximate))

    def _lift(
        self, matrix: _IntegerMatrix, b: Sequence[mpq], approximate: Solve, accuracy: int
    ) -> tuple[list[mpz], mpz]:
        target, b_denominator = clear_denominators(list(map(mul, b, matrix.scales)))
        usual, safe = _ERROR_BITS
        with np.errstate(all="ignore"):
            try:
                found = self._expand(_Expansion(matrix, target, approximate, accuracy, usual))
            except NoConvergence:
                found = self._expand(_Expansion(matrix, target, approximate, accuracy, safe))
        # Both solutions' denominators divide det M, so this one is nearly the next one too.
        numerators, self._denominator = found
        return numerators, self._denominator * b_denominator

    def _expand(self, expansion: _Expansion) -> tuple[list[mpz], mpz]:
        matrix, tick, goal = expansion.matrix, self._monitor.tick, 64
        # In a small matrix, a try for fractions costs as much as many steps.
        divisor = 2 if len(matrix.scales) < 500 else 6
        while True:
            expansion.extend(goal, tick)
            found = expansion.fractions(self._denominator, tick)
            if found and matrix.is_solved_by(*found, expansion.b, tick):
                return found
            if expansion.bits > 2 * matrix.determinant_bits + 512:
                raise NoConvergence("the digits lead to no fractions within Hadamard's bound")
            goal = expansion.bits + max(expansion.bits // divisor, 96)
            if expansion.bits < (likely := self._denominator.bit_length() + 256):
                goal = max(goal, min(likely, 4 * goal))


class _IntegerMatrix:
    """A matrix with each row scaled to integers: in full, and as floats."""

    def __init__(self, rows: Sequence[Sparse]) -> None:
        self._rows = rows
        self._lines, self.scales = zip(*(clear_denominators(row.values()) for row in rows))
        self.values = np.array(list(map(int, chain.from_iterable(self._lines))), dtype=object)
        if max(np.abs(self.values).max(), *self.scales).bit_length() > _WIDEST_BITS:
            raise NoConvergence("the entries are too long for doubles")
        self.columns = np.fromiter(chain.from_iterable(rows), np.intp)
        self.starts = np.cumsum([0, *map(len, rows)])
        self.floats = self.values.astype(float)
        self.float_scales = np.array([float(scale) for scale in self.scales])
        self.norms = self.times(np.abs(self.floats), np.ones(len(rows)))
        self.count_bits = max(map(len, rows)).bit_length()
        #: Hadamard's bound.
        self.determinant_bits = int(np.log2(self.norms).sum()) + 1

    def times(self, values: NDArray[Any], x: NDArray[Any]) -> NDArray[Any]:
        """The product with x of the matrix, or of several, that has these values in its pattern."""
        return np.add.reduceat(values * x[self.columns], self.starts[:-1], axis=-1)

    def accuracy(self, approximate: Solve) -> int:
        """How many leading bits of a floating-point solve are right."""
        rhs = _noise(len(self.norms)) * self.norms
        with np.errstate(all="ignore"):
            z = approximate(rhs)
            correction = approximate(rhs - self.times(self.floats, z))
            error = np.abs(correction).max() / np.abs(z).max()
        if not error < 2.0**-_LEAST_ACCURACY:
            raise NoConvergence("the matrix is ill-conditioned")
        return -math.frexp(error + 2.0**-53)[1]

    def is_solved_by(
        self, x: Sequence[mpz], denominator: mpz, b: Sequence[mpz], tick: Callable[[], None]
    ) -> bool:
        for row, line, value in zip(self._rows, self._lines, b):
            tick()
            if sum(map(mul, line, map(x.__getitem__, row))) != value * denominator:
                return False
        return True


class _Expansion:
    """The binary digits of M^-1 b, to `bits` places. That starts negative, above b's first bit."""

    def __init__(
        self,
        matrix: _IntegerMatrix,
        b: Sequence[mpz],
        approximate: Solve,
        accuracy: int,
        error_bits: int,
    ) -> None:
        self.matrix, self.b, self._approximate = matrix, b, approximate
        self._limb_bits = _WORD_BITS - _DIGIT_BITS - matrix.count_bits
        if self._limb_bits < 4:
            raise NoConvergence("a row has too many nonzeros")
        # |r| is at most a row's sum of sizes times |M^-1 r|.
        room = _WORD_BITS - _length(matrix.norms)
        count = 1 + max(-((room - error_bits) // self._limb_bits), 0)
        self._longest_error = room + (count - 1) * self._limb_bits
        self._digit_bits = min(_DIGIT_BITS if count > 1 else _DIGIT_BITS_IN_ONE_WORD, accuracy + 2)
        self._limbs = _cut(matrix.values, count, self._limb_bits)
        self._limb_weights = 2.0 ** (self._limb_bits * np.arange(count))

        self._integer_bits = (max(value.bit_length() for value in b) // 32 + 3) * 32
        self.bits = -self._integer_bits
        self._windows = _windows(b, self._integer_bits)
        self._residual = np.zeros((count, len(b)), dtype=np.int64)
        self._signs = np.array([-1 if value < 0 else 1 for value in b])
        self._z = self._estimate()
        # Part t of X has the weight 2^(64 - 32 t) at the start. Parts are signed, and carries wait.
        self._parts: list[Words] = []
        self._weights = (_noise(len(b)) * 255).astype(np.int64) | 1

    def _next_bits(self, count: int) -> Words:
        """So many bits of b, from the first that has not been brought down."""
        byte, shift = divmod(64 - self.bits - count, 8)
        bits: Words = (self._windows[byte] >> shift & (2**count - 1)) * self._signs
        return bits

    def _estimate(self) -> Floats:
        """M^-1 r, where r includes the bits of b that are still to come."""
        limbs = self._residual
        r = limbs[0] if len(limbs) == 1 else self._limb_weights @ limbs
        return self._approximate(r + self._next_bits(56) * 2.0**-56 if self.bits < 0 else r)

    def extend(self, goal: int, tick: Callable[[], None]) -> None:
        residual, stalled = self._residual, 0
        if (goal + self._integer_bits) // 32 * len(self._z) > _MAX_PARTS:
            raise NoConvergence("the digits would take too much memory")
        while self.bits < goal:
            tick()
            # What is left is the last step's error, so its size limits the bits to gain.
            error = _length(self._z)
            k = self._digit_bits - max(error, 0)
            stalled = stalled + 1 if k < 4 else 0
            if k < 0 or stalled > 4 or error > self._longest_error:
                raise NoConvergence("the steps gain too few bits")
            digits = np.rint(self._z * 2.0**k).astype(np.int64)
            residual <<= k
            residual -= self.matrix.times(self._limbs, digits)
            if self.bits < 0:
                residual[0] += self._next_bits(k)
            if len(residual) > 1:
                _carry(residual, self._limb_bits)
            self.bits += k
            self._z = self._estimate()
            self._store(digits)

    def _store(self, words: Words) -> None:
        shift = -self.bits % 32
        last = (self._integer_bits + self.bits + shift) // 32 + 2
        while len(self._parts) <= last:
            self._parts.append(np.zeros(len(words), np.int64))
        high = words >> (32 - shift)
        self._parts[last] += (words << shift) & 0xFFFFFFFF
        self._parts[last - 1] += high & 0xFFFFFFFF
        self._parts[last - 2] += high >> 32

    def fractions(
        self, likely_denominator: mpz, tick: Callable[[], None]
    ) -> tuple[list[mpz], mpz] | None:
        """The fractions that the digits so far point to, if they point to any."""
        fractional = self._parts[self._integer_bits // 32 + 3 :]
        bits = 32 * len(fractional)
        error_bits = bits - self.bits + max(_length(self._z), 0) + 2
        # One random combination has nearly the whole common denominator, and is cheap to try.
        probe = mpz(0)
        for part in fractional:
            probe = (probe << 32) + int(part.dot(self._weights))
        probe_error = error_bits + int(np.abs(self._weights).sum()).bit_length()
        for known in dict.fromkeys([likely_denominator, mpz(1)]):
            tick()
            found = denominator_near(probe * known, bits, probe_error + known.bit_length())
            if found is not None:
                return common_fractions(self._integers(), bits, error_bits, known * found, tick)
        return None

    def _integers(self) -> list[mpz]:
        table = np.empty((len(self._parts), len(self._z)), dtype="<u4")
        carry = np.zeros_like(self._parts[0])
        for place, part in enumerate(reversed(self._parts)):
            carry += part
            table[place] = carry & 0xFFFFFFFF
            carry >>= 32
        return [
            mpz.from_bytes(digits.tobytes(), "little") + (mpz(top) << (32 * len(table)))
            for digits, top in zip(np.ascontiguousarray(table.T), carry.tolist())
        ]


def _noise(size: int) -> Floats:
    """Numbers between -1 and 1 with no pattern that a matrix would share."""
    noise: Floats = np.sin(np.arange(1.0, size + 1) ** 2)
    return noise


def _length(z: Floats) -> int:
    """The number of bits before the point in the largest entry."""
    largest = float(np.abs(z).max())
    if not math.isfinite(largest):
        raise NoConvergence("a floating-point solve overflowed")
    return math.frexp(largest)[1]


def _windows(values: Sequence[mpz], bits: int) -> Words:
    """Row t holds the word that starts at byte t of each |value| * 2^64."""
    length = bits // 8 + 16
    data = b"".join(int(abs(value) << 64).to_bytes(length, "little") for value in values)
    return np.ndarray((length - 7, len(values)), "<i8", data, strides=(1, length))


def _cut(values: np.ndarray, count: int, bits: int) -> Words:
    """Row t holds the limbs of weight 2^(bits t). The last takes all that is left."""
    limbs = np.empty((count, len(values)), dtype=np.int64)
    for limb in limbs[:-1]:
        limb[:], values = values & (2**bits - 1), values >> bits
    limbs[-1] = values
    _carry(limbs, bits)
    return limbs


def _carry(limbs: Words, bits: int) -> None:
    """Centre each limb on zero, so that the leading ones give the value without cancellation."""
    for low, high in pairwise(limbs):
        carry = (low + 2 ** (bits - 1)) >> bits
        low -= carry << bits
        high += carry
