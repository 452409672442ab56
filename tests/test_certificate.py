import json

from gmpy2 import mpq

from exactlp import Model, check, solve
from exactlp.certificate import model_of

NAMES = ["name", '}, {"name": ', "a}, {", "é\n"]


def awkward_model():
    model = Model('}, {"name": ')
    for k, name in enumerate(NAMES):
        model.variable(name)
        model.add_row({name: 3**2000 + k}, upper=mpq(1, 7**500), name=name)
    model.maximize(dict.fromkeys(NAMES, 1))
    return model


def test_a_saved_certificate_has_a_line_for_each_variable_and_row(tmp_path):
    result, path = solve(awkward_model()), tmp_path / "proof.json"
    result.save_certificate(path)
    assert json.loads(path.read_text()) == result.certificate
    assert check(path)
    lines = [line.strip(" ,") for line in path.read_text().splitlines()]
    items = [json.loads(line) for line in lines if line.startswith('{"name"')]
    assert [item["name"] for item in items] == NAMES * 2


def test_long_numbers_are_printed_in_lowest_terms():
    result = solve(awkward_model())
    assert result.to_dict()["x"] == {name: str(value) for name, value in result.x.items()}


def test_the_model_of_a_certificate_stores_no_zero():
    model = awkward_model()
    certificate = solve(model).certificate
    certificate["model"]["rows"][0]["coefficients"][NAMES[1]] = "0/5"
    assert check(certificate)
    assert model_of(certificate) == model
