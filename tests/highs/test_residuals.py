"""A basis that is wrong by less than a double can show is refined before any exact solve."""

import random

import pytest
from gmpy2 import mpq

from exactlp import Model, solve
from exactlp.highs import lp
from exactlp.highs.lp import FloatSolver
from tests.support import CORPUS, needs_corpus, read_quietly


def near_ties(tiny):
    model, draw, best = Model(), random.Random(1), 0
    for _ in range(20):
        x, y = model.variable(), model.variable()
        rhs = [mpq(1, 3) + draw.randint(1, 99) * tiny for _ in range(3)]
        costs = [mpq(-1, 7) - draw.randint(1, 99) * tiny for _ in range(2)]
        for b in rhs:
            model.add((x + y) / 11 <= b)
        model.set_cost(x, costs[0])
        model.set_cost(y, costs[1])
        best += 11 * min(rhs) * min(costs)
    return model, best


@pytest.mark.parametrize(("exponent", "exact_solves"), [(12, 1), (21, 1), (60, 2)])
def test_only_what_the_estimate_cannot_see_costs_a_second_exact_solve(log, exponent, exact_solves):
    log.set_level("DEBUG", "exactlp")
    model, best = near_ties(mpq(1, 10**exponent))
    result = solve(model)
    assert (result.objective, result.pivots) == (best, 0)
    assert log.text.count("equations solved") == exact_solves
    assert ("refining: about" in log.text) == (exact_solves == 1)


def test_residuals_are_the_same_in_small_chunks(monkeypatch, log):
    monkeypatch.setattr("exactlp.highs.residuals._CHUNK", 7)
    monkeypatch.setattr(FloatSolver, "refine", None)
    model, best = near_ties(mpq(1, 10**21))
    assert solve(model).objective == best
    assert "refining: about" in log.text


def test_exact_ties_are_not_taken_for_errors(log):
    solve(near_ties(0)[0])
    assert "refining" not in log.text


def test_a_large_model_with_nothing_to_remove_skips_presolve(monkeypatch, log):
    monkeypatch.setattr("exactlp.highs.lp._LARGE_NONZEROS", 0)
    solve(near_ties(0)[0])
    assert "no presolve" not in log.text
    model = Model()
    x = [model.variable() for _ in range(40)]
    for k in range(40):
        model.add(x[k] + x[k - 1] + x[k - 2] >= 3)
    model.minimize(sum(x))
    assert solve(model).objective == 40
    assert "no presolve" in log.text


@needs_corpus
def test_a_refinement_computes_no_steepest_edge_weights(monkeypatch, capfd):
    warm_run = lp.warm_run

    def logged(highs, monitor):
        highs.setOptionValue("output_flag", True)
        highs.setOptionValue("log_dev_level", 2)
        return warm_run(highs, monitor)

    monkeypatch.setattr(lp, "warm_run", logged)
    solve(read_quietly(CORPUS / "energy/sienna-dc12.mps.gz"), relax=True)
    printed = capfd.readouterr().out
    assert "dual-phase-2-start" in printed
    assert "compute steepest edge weights" not in printed
