"""The fast route is right whatever the floating-point solve says."""

import logging
import random
import sys
from unittest import mock

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp import Model, parse, solve
from exactlp.highs.lp import FloatSolution, FloatSolver
from exactlp.testing import hilbert, linear_programs
from tests.support import CORPUS, MODELS, needs_corpus, read_quietly

as_if_large = mock.patch("exactlp.lp.solve.SMALL_SIZE", 0)


def answer(result):
    return result.status, result.objective


@settings(max_examples=200)
@given(linear_programs())
def test_floating_point_bases_lead_to_the_planted_answer(case):
    with as_if_large:
        assert answer(solve(case.model)) == answer(case)


@given(linear_programs(), st.integers(0, 99))
def test_data_beyond_the_range_of_doubles(case, seed):
    draw = random.Random(seed)
    model = case.model
    for row in model.rows.values():
        factor = mpq(10) ** draw.choice([-400, -30, 0, 30, 400])
        for name, value in dict(row.coefficients).items():
            model.set_coefficient(row, name, value * factor)
        row.lower, row.upper = (None if b is None else b * factor for b in (row.lower, row.upper))
    with as_if_large:
        assert answer(solve(model)) == answer(case)


@settings(max_examples=200)
@given(linear_programs(), st.integers(0, 999))
def test_wrong_singular_and_missing_bases_are_repaired(case, seed):
    draw = random.Random(seed)

    def nonsense(self, *_):
        size = self._lp.n + self._lp.m
        statuses = draw.choices(["basic", "basic", "lower", "upper", "zero"], k=size)
        claim = draw.choice(["optimal", "infeasible", "unbounded", "unknown"])
        return FloatSolution(claim, draw.choice([statuses, statuses, None]), draw.randrange(size))

    with as_if_large, mock.patch.multiple(FloatSolver, solve=nonsense, refine=nonsense):
        assert answer(solve(case.model)) == answer(case)


def test_a_basis_is_accepted_without_exact_pivots(every_model_is_large, log):
    assert solve(read_quietly(MODELS / "textbook/steel.lp")).pivots == 0
    assert "floating-point basis accepted after 0 refinements" in log.messages
    assert "solved by rational LU" in log.text
    assert "fallback" not in log.text


@pytest.mark.parametrize(
    ("fault", "level", "cause"),
    [
        ("missing", logging.WARNING, "HiGHS cannot be loaded"),
        ("raises", logging.WARNING, "raised ZeroDivisionError"),
        ("no basis", logging.INFO, "gave no basis"),
        ("slack basis", logging.INFO, "returned to an earlier basis"),
    ],
)
def test_a_fallback_is_logged_once(monkeypatch, every_model_is_large, log, fault, level, cause):
    def useless(self, *_):
        return FloatSolution("optimal", None if fault == "no basis" else self._lp.slack_basis())

    monkeypatch.setattr("exactlp.highs.guard.UNGUARDED", False)
    if fault == "missing":
        monkeypatch.setitem(sys.modules, "exactlp.highs.lp", None)
    elif fault == "raises":
        monkeypatch.setattr("exactlp.highs.methods.run", lambda *_, **__: 1 / 0)
    else:
        monkeypatch.setattr(FloatSolver, "solve", useless)
        monkeypatch.setattr(FloatSolver, "refine", useless)
    result = solve(read_quietly(MODELS / "textbook/steel.lp"))
    assert result.objective == 192000
    assert result.pivots > 0
    (record,) = [record for record in log.records if "fallback" in record.message]
    assert record.levelno == level
    assert cause in record.message


@pytest.mark.parametrize("claim", ["infeasible", "unbounded"])
def test_a_false_claim_is_refuted(monkeypatch, every_model_is_large, log, claim):
    lies, honest = [FloatSolution(claim)], FloatSolver.solve
    monkeypatch.setattr(FloatSolver, "solve", lambda *args: lies.pop() if lies else honest(*args))
    result = solve(read_quietly(MODELS / "textbook/steel.lp"))
    assert (result.objective, result.pivots) == (192000, 0)
    assert f"the floating-point status {claim} was false" in log.messages


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        ("x + y <= 1; x + 2y >= 3", "infeasible", "floating-point Farkas row accepted"),
        ("x - y <= 1", "unbounded", "feasible: looking for an improving ray"),
    ],
)
def test_no_optimum_is_proved_without_pivots(every_model_is_large, log, text, status, message):
    result = solve(parse(f"max x + y; {text}; x, y >= 0"))
    assert (result.status, result.pivots) == (status, 0)
    assert message in log.messages
    assert "fallback" not in log.text


def test_a_missing_numpy_is_done_without(monkeypatch):
    monkeypatch.setitem(sys.modules, "exactlp.linalg.lifting", None)
    monkeypatch.setitem(sys.modules, "exactlp.highs.lp", None)
    assert solve(hilbert(33).model).status == "optimal"


def test_errors_far_below_the_tolerance_are_refined_away_without_exact_pivots(log):
    model, draw = Model(), random.Random(1)
    tiny = mpq(1, 10**25)
    best = 0
    for _ in range(20):
        x, y = model.variable(), model.variable()
        rhs = [1 + draw.randint(1, 99) * tiny for _ in range(3)]
        costs = [-1 - draw.randint(1, 99) * tiny for _ in range(2)]
        for b in rhs:
            model.add(x + y <= b)
        model.set_cost(x, costs[0])
        model.set_cost(y, costs[1])
        best += min(rhs) * min(costs)
    result = solve(model)
    assert (result.objective, result.pivots) == (best, 0)
    assert "floating-point basis accepted after 2 refinements" in log.messages


def test_an_infeasibility_that_floats_cannot_see(every_model_is_large):
    result = solve(read_quietly(MODELS / "dialects/near-gap-infeasible.lp"))
    assert (result.status, result.pivots) == ("infeasible", 0)


def test_an_error_in_the_progress_function_reaches_the_caller(monkeypatch):
    def fail(progress):
        if sys._getframe(2).f_code.co_name == "poll":
            raise ZeroDivisionError

    monkeypatch.setattr("exactlp.core.limits._REPORT_INTERVAL", 0)
    with pytest.raises(ZeroDivisionError):
        solve(hilbert(40).model, progress=fail)


def test_a_limit_on_the_fast_route():
    assert solve(hilbert(40).model, time_limit=0).status == "limit"


@needs_corpus
@pytest.mark.parametrize(
    "name", ["netlib/grow15", "netlib/forplan", "infeasible/cplex2", "infeasible/refinery"]
)
def test_public_models(name, log):
    lines = (line.split("\t") for line in (CORPUS / "expected.tsv").read_text().splitlines())
    status, objective = next(line[1:3] for line in lines if line[0] == f"{name}.mps.gz")
    result = solve(read_quietly(CORPUS / f"{name}.mps.gz"))
    assert answer(result) == (status, mpq(objective) if objective else None)
    assert "fallback to exact pivots" not in log.text
