"""The floating-point solve of a linear program by HiGHS, of which only the basis is used."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

import highspy
import numpy as np
from gmpy2 import mpq, mpz

from exactlp.core.arrays import IN_BASIS, Indices, status_codes
from exactlp.core.form import BasisStatus, Bound, ComputationalForm
from exactlp.core.limits import Monitor
from exactlp.core.memory import release_freed_memory
from exactlp.highs.methods import cold_run, simplex_run, warm_run
from exactlp.highs.residuals import Errors, estimate_errors
from exactlp.highs.scaling import FloatMatrix, Floats, Pairs, WideFloats
from exactlp.highs.session import Claim, get_statuses, new_highs, optimal_statuses, set_statuses

logger = logging.getLogger(__name__)

# In a refinement, bounds and costs are cut down to this many bits.
_BOUND_BITS, _COST_BITS = 30, 20
_MAX_ESTIMATES = 8
# Presolve takes about 200 bytes a nonzero. From this size on, it needs this share to work on.
_LARGE_NONZEROS, _WORTH_PRESOLVE = 500_000, 0.01


class ExactVector(Protocol):
    """Entry j is `numerators[j] / denominators.get(j, 1)`."""

    @property
    def numerators(self) -> Sequence[mpq]: ...

    @property
    def denominators(self) -> Mapping[int, mpz]: ...


class FloatSolution(NamedTuple):
    claim: Claim
    statuses: list[BasisStatus] | None = None
    #: If infeasible: the basic variable whose tableau row is said to prove it.
    farkas_row: int | None = None


class FloatSolver:
    """Solves and refines one program. Call it within a `Guard`."""

    def __init__(self, lp: ComputationalForm, monitor: Monitor) -> None:
        self._lp = lp
        self._monitor = monitor
        self.refinements = 0
        # The scale factors of the last refinement, as exponents of 2.
        self._primal_scale = self._dual_scale = 0

    @cached_property
    def _matrix(self) -> FloatMatrix:
        return FloatMatrix(self._lp)

    @cached_property
    def _vectors(self) -> tuple[Pairs, Pairs, Pairs]:
        """The costs, lower bounds and upper bounds."""
        return self._matrix.vectors(self._lp)

    def solve(self, start: Sequence[BasisStatus] | None) -> FloatSolution:
        nonzeros = self._lp.nonzeros
        cost, lower, upper = (pairs.high for pairs in self._vectors)
        highs = self._new_highs(cost[: self._lp.n], lower, upper)
        del cost, lower, upper
        if nonzeros >= _LARGE_NONZEROS:
            if self._reducible_share() < _WORTH_PRESOLVE:
                self._monitor.log(logger, "no presolve: the model is large, with little to remove")
                highs.setOptionValue("presolve", "off")
            # Memory peaks while HiGHS runs, and these are soon made again.
            del self._matrix, self._vectors
        release_freed_memory(nonzeros)
        claim = self._first_run(highs, start)
        release_freed_memory(nonzeros)
        found = self._solve(highs, claim, self._vectors[1].high, self._vectors[2].high)
        release_freed_memory(nonzeros)
        found = self._polish(highs, found)
        del highs
        release_freed_memory(nonzeros)
        return found

    def refine(
        self,
        statuses: Sequence[BasisStatus],
        values: ExactVector,
        reduced: ExactVector,
        primal_infeasible: Indices,
        dual_infeasible: Indices,
    ) -> FloatSolution:
        """Solve again from an exact basic solution, whose errors the estimate did not see."""
        lp, units = self._lp, self._matrix.units
        lower, upper = (_distances(b, values).shifted(-units) for b in (lp.lower, lp.upper))
        cost = WideFloats.of(reduced.numerators).over(reduced.denominators).shifted(units)
        errors = Errors(lower, upper, cost, primal_infeasible, dual_infeasible)
        costs, low, high = self._magnified(errors)
        highs = self._new_highs(costs, low, high)
        return self._solve(highs, self._first_run(highs, statuses), low, high)

    def _reducible_share(self) -> float:
        """The share of rows and variables that are fixed, free, singletons or doubleton rows."""
        matrix, n, (_, lower, upper) = self._matrix, self._lp.n, self._vectors
        is_short = np.append(
            np.bincount(matrix.column_index, minlength=n) <= 1, np.diff(matrix.starts) <= 2
        )
        is_short[:n] |= lower.high[:n] == upper.high[:n]
        return float(np.mean(is_short | (np.isinf(lower.high) & np.isinf(upper.high))))

    def _new_highs(self, cost: Floats, lower: Floats, upper: Floats) -> highspy.Highs:
        matrix = self._matrix
        return new_highs((matrix.starts, matrix.column_index, matrix.values), cost, lower, upper)

    def _polish(self, highs: highspy.Highs, found: FloatSolution) -> FloatSolution:
        """Refine away the errors that an estimate shows, on the factorisation that HiGHS has."""
        n, m = self._lp.n, self._lp.m
        for _ in range(_MAX_ESTIMATES):
            if found.claim != "optimal" or found.statuses is None:
                break
            self._monitor.tick()
            codes = status_codes(found.statuses)
            errors = estimate_errors(highs, self._matrix, self._vectors, codes)
            if errors is None:
                break
            counts = len(errors.primal_infeasible), len(errors.dual_infeasible)
            template = "refining: about %d primal and %d dual infeasibilities"
            self._monitor.log(logger, template, *counts)
            self._monitor.begin("iterative refinement")
            if counts[0]:
                # Shown both kinds, HiGHS takes a phase one that leads far from the basis.
                errors = errors._replace(dual_infeasible=errors.dual_infeasible[:0])
            cost, lower, upper = self._magnified(errors)
            highs.changeColsCost(n, np.arange(n), cost)
            highs.changeColsBounds(n, np.arange(n), lower[:n], upper[:n])
            highs.changeRowsBounds(m, np.arange(m), lower[n:], upper[n:])
            if self.refinements == 1:
                # Only a cleared solver takes up Devex. Steepest edge would cost a solve a row.
                basis = highs.getBasis()
                highs.clearSolver()
                highs.setBasis(basis)
                # Perturbed costs can cost the dual feasibility, and so thousands of iterations.
                highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 0.0)
            claim = warm_run(highs, self._monitor)
            # An estimate is no ground to doubt that there is an optimum.
            if claim != "optimal" or (better := self._solve(highs, claim, lower, upper)) == found:
                break
            found = better
        return found

    def _magnified(self, errors: Errors) -> tuple[Floats, Floats, Floats]:
        """Costs and bounds with the origin at the basic solution, and its errors scaled up.

        Infeasibilities far below HiGHS's tolerance then have size 1.
        """
        matrix, n = self._matrix, self._lp.n
        lower, upper, reduced, primal, dual = errors
        self.refinements += 1
        if len(primal):
            violations = np.where(lower.mantissa > 0, lower.exponent, upper.exponent)
            self._primal_scale = -int(violations[primal].max())
        if len(dual):
            self._dual_scale = -int(reduced.exponent[dual].max())
        low = lower.shifted(self._primal_scale).pairs(_BOUND_BITS, -np.inf).high
        high = upper.shifted(self._primal_scale).pairs(_BOUND_BITS, np.inf).high
        cost = reduced.shifted(self._dual_scale).pairs(_COST_BITS).high
        # A row's cost moves to the variables in it; that of a fixed row is a constant.
        of_rows = np.where(low[n:] < high[n:], cost[n:], 0.0)[matrix.row_index]
        return cost[:n] + np.bincount(matrix.column_index, of_rows * matrix.values, n), low, high

    def _solve(
        self, highs: highspy.Highs, claim: Claim, lower: Floats, upper: Floats
    ) -> FloatSolution:
        """What a first run found, after a second if it left no basis."""
        if claim != "optimal" and not highs.getBasis().valid:
            self._monitor.log(logger, "solving again without presolve: HiGHS left no basis")
            highs.setOptionValue("presolve", "off")
            if claim == "infeasible":
                # Infeasibility is found again sooner without costs.
                n = highs.getNumCol()
                highs.changeColsCost(n, np.arange(n), np.zeros(n))
            claim = simplex_run(highs, self._monitor)
        if claim == "optimal":
            return FloatSolution(claim, optimal_statuses(highs, lower, upper))
        statuses = get_statuses(highs)
        if claim not in ("infeasible", "unknown") or not statuses or not highs.getDualRayExist()[1]:
            return FloatSolution(claim, statuses)
        return FloatSolution(
            "infeasible", statuses, self._farkas_row(highs.getDualRay()[2], statuses)
        )

    def _first_run(self, highs: highspy.Highs, start: Sequence[BasisStatus] | None) -> Claim:
        if start is None:
            return cold_run(highs, self._lp, self._monitor)
        set_statuses(highs, start)
        return warm_run(highs, self._monitor)

    def _farkas_row(self, y: Floats, statuses: Sequence[BasisStatus]) -> int:
        """The ray is a row of B^-1, so y [A, -I] is zero on all basic variables but one."""
        matrix, size = self._matrix, self._matrix.n + self._matrix.m
        weights = np.bincount(matrix.column_index, y[matrix.row_index] * matrix.values, size)
        weights[matrix.n :] = y
        return int(np.argmax(np.abs(weights) * (status_codes(statuses) == IN_BASIS)))


def _distances(bounds: Sequence[Bound], values: ExactVector) -> WideFloats:
    scale = values.denominators.get
    pairs = enumerate(zip(bounds, values.numerators))
    gaps = [None if b is None else b * scale(j, 1) - z for j, (b, z) in pairs]
    return WideFloats.of(gaps).over(values.denominators)
