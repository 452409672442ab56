"""A program's numbers as doubles, scaled by powers of two if they lie beyond a solver's range.

Scaling rows and variables changes no basis, so nothing has to be unscaled afterwards.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from exactlp.core.arrays import Indices
from exactlp.core.form import Bound, ComputationalForm

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

# Numbers within this many bits of 1 are left to HiGHS's own scaling.
_UNSCALED_BITS = 30
_LARGEST_BITS = 60
_PASSES = 4
# Enough for two doubles.
_PAIR_BITS = 120
_PAIR_UNIT = 2.0**-_PAIR_BITS


class Pairs(NamedTuple):
    """Numbers to twice a double's precision, as `high + low`."""

    high: Floats
    low: Floats


class WideFloats(NamedTuple):
    """Floats of unlimited range: `mantissa * 2**exponent`. An absent bound is NaN."""

    mantissa: Floats
    exponent: Integers
    #: What rounding took from the mantissa.
    remainder: Floats

    @classmethod
    def of(cls, values: Iterable[Bound]) -> WideFloats:
        return _Table.of(values).expanded()

    @classmethod
    def of_doubles(cls, values: Floats) -> WideFloats:
        mantissa, exponent = np.frexp(np.where(np.isinf(values), np.nan, values))
        return cls(mantissa, exponent.astype(np.int64), np.zeros_like(values))

    def over(self, denominators: Mapping[int, mpz]) -> WideFloats:
        """Some of the numbers divided by integers, to a double's precision."""
        at, divisors = list(denominators), WideFloats.of(map(mpq, denominators.values()))
        self.mantissa[at] /= divisors.mantissa
        self.exponent[at] -= divisors.exponent
        return self

    def shifted(self, shift: Integers | int) -> WideFloats:
        """The numbers times 2^shift."""
        return self._replace(exponent=self.exponent + shift)

    def pairs(self, largest_bits: int = _LARGEST_BITS, absent: float = math.nan) -> Pairs:
        """The numbers, cut down to the largest size."""
        exponent = np.clip(self.exponent, -1000, largest_bits).astype(np.int32)
        high = np.ldexp(self.mantissa, exponent)
        high[np.isnan(high)] = absent
        return Pairs(high, np.ldexp(self.remainder, exponent))


class _Table(NamedTuple):
    """Many numbers as the few distinct ones, each converted once, and their places among those."""

    distinct: WideFloats
    places: Indices

    @classmethod
    def of(cls, values: Iterable[Bound]) -> _Table:
        numbering = _Numbering()
        places = np.fromiter(map(numbering.__getitem__, values), dtype=np.intp)
        parts = np.fromiter(chain.from_iterable(map(_split, numbering)), float)
        mantissa, exponent, remainder = parts.reshape(-1, 3).T
        return cls(WideFloats(mantissa, exponent.astype(np.int64), remainder), places)

    def expanded(self) -> WideFloats:
        mantissa, exponent, remainder = self.distinct
        return WideFloats(mantissa[self.places], exponent[self.places], remainder[self.places])

    def shifted(self, shifts: Integers) -> _Table:
        """Each number times its own power of 2."""
        if not shifts.any():
            return self
        return _Table(self.expanded().shifted(shifts), np.arange(len(shifts)))

    def sizes(self) -> Integers:
        """The exponents of the numbers that are neither zero nor absent."""
        mantissa, exponent, _ = self.distinct
        sizes: Integers = exponent[self.places[(np.abs(mantissa) > 0)[self.places]]]
        return sizes

    def pairs(
        self, shift: int = 0, largest_bits: int = _LARGEST_BITS, absent: float = math.nan
    ) -> Pairs:
        high, low = self.distinct.shifted(shift).pairs(largest_bits, absent)
        return Pairs(high[self.places], low[self.places])


class _Numbering(dict[Bound, int]):
    def __missing__(self, value: Bound) -> int:
        number = self[value] = len(self)
        return number


def _split(value: Bound) -> tuple[float, int, float]:
    """The mantissa, the exponent and the remainder, from the leading bits of the quotient."""
    if value is None:
        return math.nan, 0, 0
    p, q = value.as_integer_ratio()
    size = p.bit_length() - q.bit_length()
    shift = _PAIR_BITS - size
    leading = int((p << shift) // q if shift >= 0 else p // (q << -shift))
    rounded = float(leading)
    return rounded * _PAIR_UNIT, size, (leading - int(rounded)) * _PAIR_UNIT


class FloatMatrix:
    """A by rows, in variables z / 2^units: `units` has an exponent for each of the n + m."""

    def __init__(self, lp: ComputationalForm) -> None:
        self.n, self.m = lp.n, lp.m
        triplets = lp.matrix.triplets
        _, self.row_index, self.column_index, exact = triplets
        self.starts = triplets.row_starts()
        entries = _Table.of(exact.tolist())
        self.units = np.zeros(self.n + self.m, dtype=np.int64)
        if np.abs(entries.distinct.exponent).max(initial=0) > _UNSCALED_BITS:
            self._balance(entries.distinct.exponent[entries.places])
            entries = entries.shifted(self._shifts())
        self.pairs = entries.pairs(largest_bits=45)
        self.values = self.pairs.high

    def _shifts(self) -> Integers:
        return self.units[self.column_index] - self.units[self.n + self.row_index]

    def _balance(self, exponents: Integers) -> None:
        """Bring the geometric mean of each row and each column near 1."""
        for _ in range(_PASSES):
            for index, sign in ((self.n + self.row_index, 1), (self.column_index, -1)):
                totals = np.bincount(index, exponents + self._shifts(), len(self.units))
                counts = np.maximum(np.bincount(index, minlength=len(self.units)), 1)
                self.units += sign * np.rint(totals / counts).astype(np.int64)

    def vectors(self, lp: ComputationalForm) -> tuple[Pairs, Pairs, Pairs]:
        """Costs and bounds in the matrix's units, each group moved as a whole into range."""
        costs = _Table.of(lp.cost).shifted(self.units)
        lower, upper = (_Table.of(b).shifted(-self.units) for b in (lp.lower, lp.upper))
        shift = _into_range(np.concatenate([lower.sizes(), upper.sizes()]))
        return (
            costs.pairs(_into_range(costs.sizes())),
            lower.pairs(shift, absent=-np.inf),
            upper.pairs(shift, absent=np.inf),
        )


def _into_range(sizes: Integers) -> int:
    typical = int(np.partition(sizes, len(sizes) // 2)[len(sizes) // 2]) if len(sizes) else 0
    return -typical if abs(typical) > _UNSCALED_BITS // 2 else 0
