"""Progress and limits while an answer is encoded and checked."""

import gc

import pytest

import exactlp
from exactlp.core.memory import paused_collector

CHECKING = "checking the certificate"


@pytest.fixture
def model(monkeypatch):
    monkeypatch.setattr("exactlp.core.limits._REPORT_INTERVAL", 0)
    model = exactlp.Model()
    for k in range(1, 200):
        x = model.variable()
        model.add(k * x <= k)
        model.set_cost(x, -1)
    return model


def test_progress_is_reported_to_the_end(model):
    phases = []
    exactlp.solve(model, progress=lambda state: phases.append(state.phase))
    assert {"setup", "exact basic solution", "encoding the certificate", CHECKING} <= set(phases)


def test_a_check_that_ends_soon_after_the_limit_keeps_its_answer(model, monkeypatch):
    monkeypatch.setattr("exactlp.core.limits._OVERRUN", 10**12)
    assert exactlp.solve(model, progress=lambda state: state.phase == CHECKING).objective == -199


def test_a_longer_check_is_given_up_and_leaves_a_warm_start(model, monkeypatch):
    monkeypatch.setattr("exactlp.core.limits._OVERRUN", 0)
    result = exactlp.solve(model, progress=lambda state: state.phase == CHECKING)
    assert (result.status, result.objective, result.x, result.duals) == ("limit", None, None, None)
    assert exactlp.check(result.certificate).message.endswith("nothing is claimed")
    assert "while the answer was being checked" in result.warnings[-1]
    again = exactlp.solve(model, start=result, hint=False)
    assert (again.objective, again.pivots) == (-199, 0)


def test_a_limit_in_the_exact_solve_keeps_the_floating_point_basis(model):
    result = exactlp.solve(model, progress=lambda state: state.phase == "exact basic solution")
    assert (result.status, result.x) == ("limit", None)
    again = exactlp.solve(model, start=result, hint=False)
    assert (again.objective, again.pivots) == (-199, 0)


def test_a_pause_that_ends_as_another_begins_leaves_the_collector_on(monkeypatch):
    first = paused_collector()
    first.__enter__()

    def other_thread_ends_its_pause():
        first.__exit__()
        return False

    try:
        with monkeypatch.context() as patch:
            patch.setattr(gc, "isenabled", other_thread_ends_its_pause)
            with paused_collector():
                pass
        assert gc.isenabled()
    finally:
        gc.enable()


@pytest.mark.parametrize("is_enabled", [True, False])
def test_ctrl_c_in_the_check_leaves_the_collector_as_it_was(model, is_enabled):
    def interrupt(state):
        if state.phase == CHECKING:
            raise KeyboardInterrupt

    (gc.enable if is_enabled else gc.disable)()
    try:
        with pytest.raises(KeyboardInterrupt):
            exactlp.solve(model, progress=interrupt)
        assert gc.isenabled() == is_enabled
    finally:
        gc.enable()
