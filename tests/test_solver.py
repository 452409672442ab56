import pickle
import subprocess
import sys

import pytest
from gmpy2 import mpq
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, Model, ProofError, solve
from exactlp.core.form import Outcome
from exactlp.testing import klee_minty, linear_programs
from tests.oracle import exact_answer
from tests.support import MODELS, known_answers, read_quietly

METHODS = ["auto", "primal", "dual"]
RULES = ["auto", "dantzig", "bland", "lexicographic"]


@pytest.mark.parametrize("hint", [True, False])
@pytest.mark.parametrize(("path", "status", "objective"), known_answers("textbook", "reports"))
def test_known_answers(path, status, objective, hint, every_model_is_large):
    result = solve(read_quietly(path), hint=hint)
    assert (result.status, result.objective) == (status, objective and mpq(objective))


@settings(max_examples=200)
@given(linear_programs(), st.data())
def test_every_method_and_rule_agrees_with_an_outside_oracle(case, data):
    model = case.model
    # Moving a side takes the model away from any answer that was planted.
    if model.rows and data.draw(st.booleans()):
        row = model.rows[data.draw(st.sampled_from(list(model.rows)))]
        row.upper = data.draw(st.integers(-3, 3))
    expected = exact_answer(model)
    for method in METHODS:
        for rule in RULES:
            result = solve(model, method=method, rule=rule)
            assert (result.status, result.objective) == expected, (method, rule)


@pytest.mark.parametrize(
    "shape",
    [
        lambda model: not model.variables and model.rows,
        lambda model: model.variables and not model.rows,
        lambda model: model.variables and not all(r.coefficients for r in model.rows.values()),
        lambda model: (
            model.rows
            and set(model.variables).difference(*(r.coefficients for r in model.rows.values()))
        ),
        lambda model: "crossing" in solve(model).certificate,
    ],
    ids=["no variables", "no rows", "empty row", "empty column", "crossing bounds"],
)
def test_edge_shapes_are_reached_and_right(shape):
    first = settings(max_examples=2000, phases=[Phase.generate])
    model = find(linear_programs(), lambda case: shape(case.model), settings=first).model
    result = solve(model)
    assert (result.status, result.objective) == exact_answer(model)


@pytest.mark.parametrize("feature", ["degenerate", "rank_deficient"])
@given(data=st.data())
def test_degenerate_and_rank_deficient_models(feature, data):
    model = data.draw(linear_programs("optimal", features=feature)).model
    result = solve(
        model, method=data.draw(st.sampled_from(METHODS)), rule=data.draw(st.sampled_from(RULES))
    )
    assert (result.status, result.objective) == exact_answer(model)


@given(linear_programs("optimal"))
def test_reduced_costs_are_the_costs_less_the_duals_share(case):
    model, result = case.model, solve(case.model)
    for name in model.variables:
        share = sum(result.duals[k] * r.coefficients.get(name, 0) for k, r in model.rows.items())
        assert result.reduced_costs[name] == model.objective.get(name, 0) - share
    assert "model" not in vars(result), "a second copy of a large model would double its memory"


@pytest.mark.parametrize("name", ["steel", "shadow-prices"])
def test_a_dual_is_the_objectives_rate_of_change_for_min_and_max(name):
    model = exactlp.read(MODELS / "textbook" / f"{name}.lp")
    before, row, step = solve(model), model.rows["r1"], mpq(1, 100)
    row.lower, row.upper = (
        None if side is None else side + step for side in (row.lower, row.upper)
    )
    assert solve(model).objective - before.objective == step * before.duals["r1"] != 0


@given(linear_programs("optimal"), st.sampled_from(METHODS))
def test_a_warm_start_takes_no_pivot(case, method):
    first = solve(case.model)
    again = solve(case.model, start=first, method=method)
    assert (again.pivots, again.x) == (0, first.x)


def test_an_answer_that_the_checker_rejects_is_never_returned(monkeypatch):
    wrong = Outcome("optimal", x=[mpq(0), mpq(0)], y=[mpq(0)] * 3)
    monkeypatch.setattr("exactlp.solver.solve_lp", lambda *_, **__: wrong)
    with pytest.raises(ProofError, match="variable 'x1' has the reduced cost 25"):
        solve(exactlp.read(MODELS / "textbook/steel.lp"))


def test_a_relaxation_says_that_it_is_one():
    model = exactlp.read(MODELS / "textbook/gomory.lp")
    result = solve(model, relax=True)
    assert result.objective == mpq(33, 5)
    assert "optimal (of the relaxation)" in str(result)
    assert "integrality dropped" in exactlp.check(result, model=model).message


def test_a_limit_keeps_the_feasible_point():
    result = solve(
        klee_minty(30).model, rule="dantzig", hint=False, progress=lambda p: p.pivots > 3
    )
    assert (result.status, result.bound) == ("limit", None)
    assert result.objective > 0
    assert "a feasible point has the objective" in exactlp.check(result).message


@pytest.mark.parametrize("sense", ["min", "max"])
def test_a_limit_keeps_the_dual_bound(sense):
    model = Model()
    x = model.variable(lower=2)
    model.add(x >= 5)
    model.minimize(3 * x + 1) if sense == "min" else model.maximize(-3 * x - 1)
    result = solve(model, time_limit=0)
    assert (result.status, result.x, abs(result.bound)) == ("limit", None, 7)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "barrier"}, "method must be one of auto, primal, dual"),
        ({"rule": "steepest"}, "rule must be one of"),
        ({"time_limit": -1}, "0 seconds or more"),
        ({"time_limit": float("nan")}, "not a finite number"),
        ({"node_limit": 1.5}, "an integer"),
        ({"start": {}}, "start must be a Result or a Basis"),
        ({"start": exactlp.Basis({"x1": "middle"}, {})}, "'middle' is not a basis status"),
    ],
)
def test_a_bad_option_is_refused_at_once(options, message):
    with pytest.raises(InputError, match=message):
        solve(exactlp.read(MODELS / "textbook/steel.lp"), **options)


def test_a_path_is_not_a_model():
    with pytest.raises(InputError, match=r"exactlp\.read"):
        solve("model.lp")


def test_a_result_pickles_and_outlives_changes_to_its_model():
    model = exactlp.read(MODELS / "textbook/steel.lp")
    result = pickle.loads(pickle.dumps(solve(model)))
    model.set_cost("x1", 0)
    assert result.model.objective["x1"] == 25
    assert result[model.variables["x1"] + 1] == result["x1"] + 1 == 6001


def test_long_numbers_are_shortened_on_screen_only():
    model = Model()
    model.maximize(model.variable("<b>", upper=mpq(10**5000 + 1, 3)))
    result = solve(model)
    assert "[5001 digits]/3 (about 3.33333333333e+4999)" in str(result)
    assert mpq(result.to_dict()["objective"]) == mpq(10**5000 + 1, 3)
    assert "<b>" not in result._repr_html_() + model._repr_html_()


def test_without_a_hint_no_float_is_made():
    # Every value that any exactlp frame holds is inspected, line by line.
    script = """
import sys, exactlp
from exactlp.testing import hilbert
from exactlp.lp.simplex import representation, phases
from gmpy2 import mpfr
model, solve = hilbert(5).model, exactlp.solve
def watch(frame, event, value):
    if frame.f_globals["__name__"].startswith("exactlp"):
        held = [value, *frame.f_locals.values()]
        assert not any(isinstance(v, (float, type(mpfr()))) for v in held), frame
        return watch
phases._DEVEX_SIZE, representation._suits_dense = 0, lambda program: False
sys.settrace(watch)
for method in "primal", "dual":
    assert solve(model, hint=False, method=method, time_limit=600).pivots
assert not {"numpy", "scipy", "highspy"} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(("hint", "reason"), [(True, "for a small model"), (False, "by request")])
def test_the_route_and_every_phase_are_logged(log, hint, reason):
    solve(klee_minty(3).model, hint=hint)
    assert [message.rpartition(": ")[0] for message in log.messages] == [
        "3 x 3 LP",
        "setup",
        "primal simplex",
        "encoding the certificate",
        "checking the certificate",
    ]
    assert log.messages[0].endswith(f"exact simplex, {reason}")
