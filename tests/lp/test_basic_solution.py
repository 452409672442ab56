import random
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp.core.form import ComputationalForm
from exactlp.core.limits import Monitor, make_monitor
from exactlp.linalg import diagonal_block
from exactlp.lp.basic_solution import BasicSolution
from exactlp.lp.simplex.state import State
from exactlp.testing import hilbert, linear_programs


@pytest.mark.parametrize("budget", [-(10**9), 10**9], ids=["lifting", "rational LU"])
@given(linear_programs(variables=(1, 6), rows=(1, 6)), st.integers(0, 999))
def test_a_basic_solution_matches_the_simplex(budget, case, seed):
    lp = ComputationalForm.from_model(case.model)
    statuses = lp.slack_basis()
    random.Random(seed).shuffle(statuses)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(diagonal_block, "_LIFTING_SETUP", budget)
        basis = BasicSolution(lp, statuses, Monitor())
        values, reduced = basis.solve(lp.cost)
    state = State(lp, basis.statuses)
    assert state.statuses == basis.statuses
    assert values.values() == state.values
    assert {j: d for j, d in enumerate(reduced.values()) if d} == state.reduced


@pytest.mark.parametrize(
    ("size", "has_highs", "messages"),
    [
        (5, True, ["0 equations solved by rational LU, and 5 by lifting"]),
        (
            16,
            True,
            ["fallback to rational LU: the matrix is", "16 equations solved by rational LU"],
        ),
        (5, False, ["fallback to rational LU: HiGHS cannot", "5 equations solved by rational LU"]),
    ],
)
def test_the_method_and_its_cause_are_logged(monkeypatch, log, size, has_highs, messages):
    monkeypatch.setattr(diagonal_block, "_LIFTING_SETUP", -(10**9))
    if not has_highs:
        monkeypatch.setitem(sys.modules, "exactlp.linalg.lifting", None)
    lp = ComputationalForm.from_model(hilbert(size).model)
    BasicSolution(lp, ["basic"] * size + ["lower"] * size, make_monitor(None)).solve(lp.cost)
    for message, start in zip(log.messages, ["switching to lifting", *messages], strict=True):
        assert message.startswith(start)
