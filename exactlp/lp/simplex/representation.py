"""The linear algebra of a basis, seen as its dictionary.

A basis expresses each basic variable b through the nonbasic ones: z_b = sum of T[b, j] z_j. The
simplex needs only rows and columns of T, whether they are solved for or stored.
"""

from __future__ import annotations

from collections.abc import Collection, Set
from typing import Protocol

from exactlp.core.form import ComputationalForm
from exactlp.core.limits import Monitor
from exactlp.core.sparse import Sparse
from exactlp.lp.simplex.dense import DenseDictionary
from exactlp.lp.simplex.factored import FactoredBasis
from exactlp.lp.simplex.packed import packed_dictionary


class BasisRepresentation(Protocol):
    """Vectors hold no zeros, and belong to the caller."""

    @property
    def basic(self) -> Collection[int]: ...

    def column(self, j: int) -> Sparse:
        """T[:, j]: how each basic variable changes for one unit of nonbasic j."""

    def row(self, b: int, left_out: Set[int] = ...) -> Sparse:
        """T[b, :]: how basic b changes for one unit of each nonbasic variable not left out."""

    def combine_columns(self, weights: Sparse) -> Sparse:
        """T w, for weights on nonbasic variables."""

    def combine_rows(self, weights: Sparse) -> Sparse:
        """w T, for weights on basic variables."""

    def exchange(self, entering: int, leaving: int) -> None:
        """Change the basis; T[leaving, entering] must not be zero."""


def make_representation(
    lp: ComputationalForm, wanted: Collection[int], monitor: Monitor
) -> BasisRepresentation:
    """At a basis of as many of the wanted variables as are independent, and slacks besides."""
    if not _suits_dense(lp):
        return FactoredBasis(lp, wanted, monitor)
    basis: BasisRepresentation = packed_dictionary(lp) or DenseDictionary(lp)
    keep = set(wanted)
    for j in sorted(keep.difference(basis.basic)):
        monitor.tick()
        if leaving := basis.column(j).keys() - keep:
            basis.exchange(j, min(leaving))
    return basis


def _suits_dense(lp: ComputationalForm) -> bool:
    cells = lp.m * lp.n
    return cells <= 400 or (cells <= 3 * lp.nonzeros and lp.n <= 3 * lp.m)
