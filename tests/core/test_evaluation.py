import pytest
from gmpy2 import mpq
from hypothesis import given

from exactlp import Model, parse, solve
from exactlp.core.evaluation import dual_bound, objective_value, reduced_costs
from exactlp.testing import linear_programs


@pytest.mark.parametrize(
    "t", [mpq(1, 2), mpq(1, 3**400), mpq(1, 3**4000)], ids=["short", "long", "longer"]
)
def test_a_point_and_multipliers(t):
    model = parse("max 3x + 2y + 1; a: x + 2y <= 4; b: x - y <= 1; x, y >= 0")
    assert objective_value(model, {"x": t, "y": 2 * t}) == 7 * t + 1
    assert reduced_costs(model, {"a": t}) == {"x": 3 - t, "y": 2 - 2 * t}
    assert reduced_costs(model, {"a": t, "b": t}, costs={}) == {"x": -2 * t, "y": -t}
    assert dual_bound(model, {"a": 3 + t}) == 13 + 4 * t


@pytest.mark.parametrize("denominators", [[10, 100, 4], [2, 3, 5, 7, 11, 13, 17, 19, 23]])
def test_reduced_costs_of_long_duals_with_fractions_in_the_model(denominators):
    model, duals = Model(), {}
    x, y, unused = (model.variable() for _ in range(3))
    model.minimize(x / 8 + unused)
    for k, q in enumerate(denominators):
        duals[model.add(x / q + k * y <= 1).name] = mpq(7**1500 + k, 3**3000)
    pairs = list(zip(denominators, duals.values()))
    assert list(reduced_costs(model, duals).values()) == [
        mpq(1, 8) - sum(dual / q for q, dual in pairs),
        -sum(k * dual for k, (_, dual) in enumerate(pairs)),
        1,
    ]


@given(linear_programs(status="optimal"))
def test_strong_duality(case):
    assert dual_bound(case.model, solve(case.model).duals) == case.objective
