"""Sums of fractions in integer arithmetic. Nothing is reduced, as a gcd costs more than a sum."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from .pacing import paced

Exact = int | Fraction
#: A numerator and a positive denominator.
Ratio = tuple[Exact, int]


class Vector(NamedTuple):
    """The entry called `name` is `values[name] / denominator`; the denominator is positive."""

    values: dict[str, Exact]
    denominator: int

    def entry(self, name: str) -> Ratio:
        return self.values[name], self.denominator

    def activity(self, row: dict[str, str], numbers: dict[str, Exact]) -> Ratio:
        """The product with a row, in which `numbers` has the value of each text."""
        values = self.values
        total: Exact = 0
        for name, text in row.items():
            if value := values[name]:
                total += numbers[text] * value
        return total, self.denominator

    def parts(self) -> list[Vector]:
        return [self]


class Blocks(NamedTuple):
    """A vector with no short common denominator. The few entries of one row often share one."""

    entries: dict[str, tuple[int, int]]

    def entry(self, name: str) -> Ratio:
        return self.entries[name]

    def activity(self, row: dict[str, str], numbers: dict[str, Exact]) -> Ratio:
        terms = zip(row.values(), map(self.entries.__getitem__, row))
        return add([(numbers[text] * p, q) for text, (p, q) in terms if p])

    def parts(self) -> list[Vector]:
        """Vectors whose sum is this one: one for each denominator, and first that for 1."""
        parts: dict[int, dict[str, Exact]] = {1: {}}
        for name, (p, q) in self.entries.items():
            parts.setdefault(q, {})[name] = p
        return [Vector(values, q) for q, values in parts.items()]


def add(ratios: Iterable[Ratio]) -> Ratio:
    sums: dict[int, Exact] = {}
    for p, q in ratios:
        sums[q] = sums.get(q, 0) + p
    total: Exact = 0
    common = 1
    for q, p in paced(sums.items()):
        if not total:
            total, common = p, q
        elif p:
            common, first, second = _common_multiple(common, q)
            total = total * first + p * second
    return total, common


def nonzero_sums(vectors: list[Vector]) -> Iterator[tuple[str, Exact, int]]:
    """The name, numerator and denominator of each nonzero in the sum of these sparse vectors."""
    if len(vectors) == 1:
        values, q = vectors[0]
        return ((name, p, q) for name, p in paced(values.items()) if p)
    terms: dict[str, list[Ratio]] = {}
    for values, q in vectors:
        for name, p in paced(values.items()):
            if p:
                terms.setdefault(name, []).append((p, q))
    sums = ((name, *add(ratios)) for name, ratios in paced(terms.items()))
    return (entry for entry in sums if entry[1])


@functools.lru_cache(maxsize=256)
def _common_multiple(a: int, b: int) -> tuple[int, int, int]:
    """The least common multiple, and its quotients by a and by b."""
    divisor = math.gcd(a, b)
    first = b // divisor
    return a * first, first, a // divisor
