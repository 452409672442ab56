"""Pickles made by earlier releases open whole. The files in tests/frozen never change."""

import pickle

import pytest
from gmpy2 import mpq

import exactlp
from exactlp.formats.exported import lost_sense, writer_of
from exactlp.formats.typed.origin import dictionary_basis, objective_name
from tests.support import ROOT, read_quietly


def frozen(name):
    return pickle.loads((ROOT / "tests" / "frozen" / f"{name}.pickle").read_bytes())


def plan():
    model = exactlp.Model("plan")
    x, y = model.variable("x", upper=4), model.variable("y", lower=None)
    k = model.variable("k", upper=3, integer=True)
    model.add(2 * x + y <= "22/3", "cap")
    model.add((y - k).between(-1, "1/2"), "band")
    model.add(x + k == "9/2", "sum")
    model.maximize(3 * x + 2 * y + k + "1/7")
    return model


def test_a_model_can_be_changed_and_solved():
    model = frozen("model")
    assert (model, model.name, model.warnings) == (plan(), "plan", ["a reader's warning"])
    assert exactlp.solve(model).objective == exactlp.solve(plan()).objective
    # It was made with floats="binary".
    assert model.add(model.variables["x"] <= 0.1).upper == mpq(0.1)


def test_a_model_that_was_read_from_a_file_with_notes():
    model = frozen("model-from-notes")
    assert model == read_quietly(ROOT / "tests" / "formats" / "frozen" / "notes.lp")
    result = exactlp.solve(model)
    assert exactlp.verify(model, status=result.status, point=result.x).verdict == "exact"


def test_models_that_were_read_from_the_files_of_solvers():
    exports = ROOT / "tests" / "formats" / "solutions" / "exports"
    by_cplex, by_mip = frozen("models-from-solvers")
    assert by_cplex == read_quietly(exports / "cplex-range.lp")
    assert exactlp.verify(by_cplex, exports / "cplex-range.sol")
    assert (writer_of(by_mip), lost_sense(by_mip)) == ("CBC MPS", True)


def test_a_model_that_was_typed_as_a_dictionary():
    model = frozen("model-from-dictionary")
    assert (objective_name(model), dictionary_basis(model)) == ("z", {"r1": "w1", "r2": "w2"})
    assert exactlp.solve(model).objective == 28


def test_a_result_with_a_diagnosis():
    result = frozen("result-diagnosed")
    assert exactlp.check(result, expect="infeasible")
    assert result.infeasibility == mpq(1, 10**12)
    assert "only just infeasible" in result.to_dict()["diagnosis"]


@pytest.mark.parametrize("name", ["result", "result-used"])
def test_a_linear_result(name):
    result, fresh = frozen(name), exactlp.solve(plan(), relax=True)
    assert result.to_dict() == fresh.to_dict() | {"warnings": ["a reader's warning"]}
    assert exactlp.check(result, model=plan())
    assert exactlp.solve(plan(), relax=True, start=result).pivots == 0
    assert result.sensitivity().costs == fresh.sensitivity().costs


def test_an_integer_result():
    result = frozen("result-integer")
    assert result.objective == exactlp.solve(plan()).objective
    assert exactlp.check(result, model=plan())
    assert str(result.objective) in str(result.explain())
