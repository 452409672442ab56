import logging
from itertools import count

import pytest

from exactlp.core.limits import LimitReached, Monitor, make_monitor, paced, subproblems

logger = logging.getLogger("exactlp.test")


def work(monitor):
    for k in range(3):
        monitor.begin("pivots")
        monitor.log(logger, "round %d", k)
        monitor.begin("cuts")
    monitor.set_phase("checking")
    monitor.finish()


def test_repeats_are_summed_up(log, monkeypatch):
    monitor = make_monitor(None)
    seconds = count(step=10**9)
    monkeypatch.setattr(monitor, "tick", lambda: None)
    monkeypatch.setattr("time.monotonic_ns", lambda: next(seconds))
    work(monitor)
    assert log.messages == [
        "round 0",
        "pivots: 1.000 s",
        "cuts: 1.000 s",
        "checking: 1.000 s",
        "pivots: 3.000 s in all, 3 runs",
        "cuts: 3.000 s in all, 3 runs",
    ]


def test_subproblems_log_at_debug(log):
    log.set_level(logging.DEBUG, "exactlp")
    work(Monitor())
    with subproblems():
        work(make_monitor(None))
    assert {record.levelno for record in log.records} == {logging.DEBUG}
    make_monitor(None).log(logger, "after")
    assert log.records[-1].levelno == logging.INFO


@pytest.mark.parametrize("limits", [(0, None), (None, lambda _: True)])
def test_a_limit_stops_begin_but_not_set_phase(limits):
    monitor = make_monitor(*limits)
    monitor.set_phase("checking")
    with pytest.raises(LimitReached):
        monitor.begin("pivots")


def test_a_reserve_brings_the_time_limit_forward():
    monitor = Monitor(time_limit=1000)
    monitor.tick()
    monitor.reserve = 1000 * 10**9
    with pytest.raises(LimitReached):
        monitor.tick()


@pytest.mark.parametrize(("length", "ticks"), [(0, 0), (128, 0), (129, 1), (256, 2), (300, 2)])
def test_pacing_gives_every_item_once(length, ticks):
    counter = count()
    assert list(paced(range(length), counter.__next__)) == list(range(length))
    assert next(counter) == ticks
