"""Vectors with no short common denominator get the same verdicts, and a check can be given up."""

import copy
import math
import random
from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.certificate import model_of
from exactlp.checker import check, fields, pacing, sums
from exactlp.testing import linear_programs
from tests.oracle import exact_answer

VECTORS = ("x", "ray", "duals", "farkas")


def unreduced(certificate, seed):
    """The same numbers, with long denominators that have little in common."""
    rng = random.Random(seed)
    factors = [rng.getrandbits(4200) | 1 << 4200 for _ in range(4)]
    other = copy.deepcopy(certificate)
    for vector in filter(None, map(other.get, VECTORS)):
        for name, value in zip(vector, map(Fraction, vector.values())):
            factor = rng.choice(factors)
            vector[name] = f"{value.numerator * factor}/{value.denominator * factor}"
    return other


def test_unrelated_denominators_are_kept_apart():
    entries = {"a": f"1/{3**3000}", "b": f"1/{5**3000}", "c": f"2/{3**3000}"}
    vector = fields.long_vector(entries, "x", entries.keys())
    assert isinstance(vector, sums.Blocks)
    assert vector.activity({"a": "4", "c": "-1"}, {"4": 4, "-1": -1}) == (2, 3**3000)


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(1, 12))))
def test_add(ratios):
    p, q = sums.add(ratios)
    assert Fraction(p, q) == sum(Fraction(*ratio) for ratio in ratios)
    assert math.lcm(*(q for _, q in ratios)) % q == 0


@settings(max_examples=150)
@given(linear_programs(variables=(2, 4), rows=(2, 4)), st.data())
def test_how_a_number_is_written_changes_no_verdict(case, data):
    certificate = copy.deepcopy(case.certificate)
    assert check(unreduced(certificate, 0)) == check(certificate)
    for vector in filter(None, map(certificate.get, VECTORS)):
        name = data.draw(st.sampled_from(list(vector)))
        vector[name] = str(Fraction(vector[name]) + data.draw(st.sampled_from([0, 1, -1])))
    report = check(unreduced(certificate, 1))
    assert report.valid == check(certificate).valid
    if report:
        claimed = mpq(certificate["objective"]) if "objective" in certificate else None
        assert exact_answer(model_of(certificate)) == (certificate["status"], claimed)


@pytest.fixture(scope="module")
def long_certificate():
    model = exactlp.Model()
    for k in range(1, 200):
        x = model.variable()
        model.add(k * x <= 1)
        model.set_cost(x, -1)
    return exactlp.solve(model, hint=False).certificate


@pytest.mark.parametrize("length", [0, 32, 33, 64, 65, 64_000, 100_001])
def test_pacing_gives_every_item_once(length):
    ticks = []
    token = pacing.TICK.set(lambda: ticks.append(1))
    try:
        assert list(pacing.paced(range(length))) == list(range(length))
    finally:
        pacing.TICK.reset(token)
    assert bool(ticks) == (length > 32)


def test_ticks_do_not_hide_the_last_row(long_certificate):
    ticks = []
    assert check(long_certificate, lambda: ticks.append(1))
    assert len(ticks) > 20
    damaged = long_certificate | {"x": long_certificate["x"] | {"x199": "1"}}
    assert "row 'r199' is above" in check(damaged, lambda: None).message


@pytest.mark.parametrize("error", [KeyboardInterrupt, TypeError, StopIteration])
def test_what_the_tick_raises_never_becomes_a_verdict(long_certificate, error):
    ticks = []
    check(long_certificate, lambda: ticks.append(1))
    for last in range(0, len(ticks), 3):
        left = iter(range(last, -1, -1))

        def tick(left=left):
            if not next(left):
                raise error

        with pytest.raises((error, RuntimeError)):
            check(long_certificate, tick)
    assert check(long_certificate)
