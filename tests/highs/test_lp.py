"""The choice of HiGHS's method, and its refinements."""

import math
import random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings

from exactlp import Model, solve
from exactlp.highs import methods, session
from exactlp.highs.lp import FloatSolver
from exactlp.testing import linear_programs


def packing(rows, variables, per_column):
    draw, model = random.Random(rows), Model()
    lines = [{} for _ in range(rows)]
    for _ in range(variables):
        x = model.variable()
        for line in draw.sample(lines, per_column):
            line[x] = draw.randint(1, 3)
    for line in lines:
        model.add_row(line, upper=draw.randint(1, 50))
    model.maximize({name: draw.randint(1, 99) for name in model.variables})
    return model


@pytest.fixture
def interior_iterations(monkeypatch):
    counts, run = [], methods.run

    def counted(highs, *rest, **options):
        claim = run(highs, *rest, **options)
        counts.append(highs.getInfo().ipm_iteration_count)
        return claim

    monkeypatch.setattr(methods, "run", counted)
    return counts


@pytest.mark.parametrize(
    ("shape", "is_first"),
    [((500, 900, 5), True), ((500, 900, 2), False), ((900, 500, 9), False), ((90, 900, 5), False)],
)
def test_interior_point_goes_first_on_wide_models_with_full_columns(
    interior_iterations, log, shape, is_first
):
    result = solve(packing(*shape))
    assert (result.status, result.pivots) == ("optimal", 0)
    assert (interior_iterations[0] > 0) == is_first
    assert ("interior point: " in log.text) == is_first


def test_interior_point_on_a_model_that_presolve_leaves_as_it_is(log):
    draw, model = random.Random(1), Model()
    lines = [{} for _ in range(500)]
    for _ in range(900):
        x = model.variable()
        for line in draw.sample(lines, 5):
            line[x] = 1
    for line in filter(None, lines):
        model.add_row(line, lower=1)
    model.minimize(dict.fromkeys(model.variables, 1))
    result = solve(model)
    assert (result.status, result.pivots) == ("optimal", 0)
    assert "interior point: " in log.text


@pytest.mark.parametrize(("limit", "passed"), [(None, math.inf), (10**400, math.inf), (500, 500)])
def test_interior_point_is_given_the_time_limit(monkeypatch, limit, passed):
    limits, run = [], methods.run

    def recorded(highs, *rest, **options):
        limits.append(highs.getOptionValue("time_limit")[1])
        return run(highs, *rest, **options)

    monkeypatch.setattr(methods, "run", recorded)
    assert solve(packing(500, 900, 5), time_limit=limit).status == "optimal"
    assert limits[0] == pytest.approx(passed, rel=0.2)


@pytest.mark.parametrize("presolve", ["on", "off"])
@settings(max_examples=100)
@given(linear_programs())
def test_interior_point_leads_to_the_planted_answer(presolve, case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("exactlp.lp.solve.SMALL_SIZE", 0)
        patch.setattr(methods, "_suits_interior_point", lambda lp: True)
        patch.setitem(session._OPTIONS, "presolve", presolve)
        result = solve(case.model)
    assert (result.status, result.objective) == (case.status, case.objective)


def test_interior_point_takes_over_from_a_slow_simplex(monkeypatch, interior_iterations, log):
    model = packing(100, 300, 5)
    expected = solve(model).objective
    assert not any(interior_iterations)
    monkeypatch.setattr(methods, "_SIMPLEX_ITERATIONS", -140)
    result = solve(model)
    assert (result.objective, result.pivots) == (expected, 0)
    assert any(interior_iterations)
    assert "switching to interior point" in log.text


def test_the_simplex_takes_over_from_a_stalled_interior_point(monkeypatch, log):
    monkeypatch.setattr(methods, "_INTERIOR_ITERATIONS", 2)
    result = solve(packing(500, 900, 5))
    assert (result.status, result.pivots) == ("optimal", 0)
    assert "fallback to HiGHS's simplex: interior point has stalled" in log.messages


@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_no_optimum_is_proved_after_interior_point(log, status):
    model = packing(500, 900, 5)
    if status == "infeasible":
        model.add_row(model.objective, lower=solve(model).objective + 1)
    else:
        x, y = model.variable(), model.variable()
        for row in list(model.rows)[:9]:
            model.set_coefficient(row, x, 1)
            model.set_coefficient(row, y, -1)
        model.set_cost(x, 1)
    log.clear()
    result = solve(model)
    assert (result.status, result.pivots) == (status, 0)
    assert "interior point: " in log.text


def test_primal_errors_are_refined_before_dual_ones_and_costs_are_not_perturbed(monkeypatch):
    draw, model, tiny = random.Random(1), Model(), mpq(1, 10**14)
    for _ in range(20):
        x, y = model.variable(), model.variable()
        for _ in range(3):
            model.add(x + y <= 1 + draw.randint(1, 99) * tiny)
        for variable in (x, y):
            model.set_cost(variable, -1 - draw.randint(1, 99) * tiny)
    scales, perturbations, magnified = [], [], FloatSolver._magnified

    def scaled(self, errors):
        vectors = magnified(self, errors)
        scales.append((self._primal_scale > 0, self._dual_scale > 0))
        return vectors

    def warm_run(highs, monitor):
        perturbations.append(highs.getOptionValue("dual_simplex_cost_perturbation_multiplier")[1])
        return methods.warm_run(highs, monitor)

    monkeypatch.setattr(FloatSolver, "_magnified", scaled)
    monkeypatch.setattr("exactlp.highs.lp.warm_run", warm_run)
    monkeypatch.setattr(FloatSolver, "refine", None)
    assert solve(model).pivots == 0
    assert (scales, perturbations) == ([(True, False), (True, True)], [0, 0])
