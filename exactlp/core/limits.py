"""Time limits, progress reports, requests to stop and phase timings, for any long computation."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from exactlp.core.deadline import time_left
from exactlp.core.validation import read_time_limit
from exactlp.rational import Number

logger = logging.getLogger(__name__)

_NANOSECONDS = 10**9
_REPORT_INTERVAL = _NANOSECONDS // 10
_OVERRUN = _NANOSECONDS // 2
_PACE = 128

_Item = TypeVar("_Item")

_log_level = ContextVar("log_level", default=logging.INFO)


class Progress(NamedTuple):
    """Where a solve stands. Nothing in it has been checked yet."""

    #: What the solver is doing.
    phase: str
    #: The exact pivots so far.
    pivots: int
    #: For an integer model, the nodes searched.
    nodes: int = 0
    #: For an integer model, the incumbent's objective, or None.
    objective: mpq | None = None
    #: For an integer model, the dual bound on the objective, or None.
    bound: mpq | None = None


class LimitReached(Exception):
    """Unwinds to the level that can say what has been proved so far."""


class Monitor:
    """Algorithms call `tick` between steps, at moments when their state is consistent."""

    def __init__(
        self,
        time_limit: mpq | None = None,
        progress: Callable[[Progress], object] | None = None,
        log_level: int = logging.DEBUG,
    ) -> None:
        self._log_level = log_level
        self._logged: set[str] = set()
        #: For each phase that has ended: its total nanoseconds, and how often it ran.
        self._phase_times: dict[str, tuple[int, int]] = {}
        self._report = progress
        self._next_report = self._phase_start = time.monotonic_ns()
        self._deadline = (
            None if time_limit is None else self._next_report + int(time_limit * _NANOSECONDS)
        )
        self._stopped = False
        self._cpu_start = time.process_time()
        self._cpu_deadline: float | None = None
        #: Stop this many nanoseconds before the time limit, to leave time for the proof.
        self.reserve = 0
        #: What the progress function raised, so that it is not taken for a failure of HiGHS.
        self.failure: Exception | None = None
        self.phase = "starting"
        self.pivots = 0
        self.nodes = 0
        self.objective: mpq | None = None
        self.bound: mpq | None = None

    def begin(self, phase: str) -> None:
        """Start a phase, unless a limit has been reached."""
        self.set_phase(phase)
        self.tick()

    def set_phase(self, phase: str) -> None:
        """Start a phase that no limit may stop, and log the time of the one before."""
        if phase == self.phase:
            return
        ended, self.phase = self.phase, phase
        if logger.isEnabledFor(self._log_level):
            start, self._phase_start = self._phase_start, time.monotonic_ns()
            if ended != "starting":
                elapsed = self._phase_start - start
                total, runs = self._phase_times.get(ended, (0, 0))
                self._phase_times[ended] = total + elapsed, runs + 1
                level = logging.DEBUG if runs else self._log_level
                logger.log(level, "%s: %.3f s", ended, elapsed / _NANOSECONDS)

    def finish(self) -> None:
        """Log the time of the last phase, and the total of each that ran more than once."""
        self.set_phase("finished")
        for phase, (total, runs) in self._phase_times.items():
            if runs > 1:
                seconds = total / _NANOSECONDS
                logger.log(self._log_level, "%s: %.3f s in all, %d runs", phase, seconds, runs)

    def log(self, to: logging.Logger, template: str, *args: object, level: int = 0) -> None:
        """Log at `level` or the monitor's own; but at DEBUG if this template was logged before.

        One search or analysis may solve thousands of linear programs, and repeats would flood it.
        """
        level = level or self._log_level
        if to.isEnabledFor(level):
            is_repeat = template in self._logged
            self._logged.add(template)
            to.log(logging.DEBUG if is_repeat else level, template, *args, stacklevel=2)

    def tick(self) -> None:
        """Raise `LimitReached` once time is up or the progress function has returned True."""
        now = time.monotonic_ns()
        if self._report is not None and now >= self._next_report:
            self._next_report = now + _REPORT_INTERVAL
            state = Progress(self.phase, self.pivots, self.nodes, self.objective, self.bound)
            try:
                self._stopped |= self._report(state) is True
            except Exception as error:
                self.failure = error
                raise
        if self._stopped or (self._deadline is not None and now + self.reserve >= self._deadline):
            raise LimitReached
        if self._cpu_deadline is not None and time.process_time() >= self._cpu_deadline:
            raise LimitReached

    @contextmanager
    def budget(self, seconds: float, factor: float) -> Iterator[None]:
        """Limit optional work to so many CPU seconds, plus a multiple of the time used so far."""
        now = time.process_time()
        self._cpu_deadline = now + seconds + factor * (now - self._cpu_start)
        try:
            yield
        finally:
            self._cpu_deadline = None

    def seconds_left(self) -> mpq | None:
        """The time until `tick` stops at the time limit, or None if there is none."""
        if self._deadline is None:
            return None
        return mpq(max(self._deadline - self.reserve - time.monotonic_ns(), 0), _NANOSECONDS)

    def lenient_tick(self, *, may_stop: bool) -> Callable[[], None]:
        """A `tick` for proving an answer that is in hand, which is worth a short overrun.

        It reports progress, and raises `LimitReached` only if it `may_stop` and the limit has
        been reached for a while.
        """
        give_up: int | None = None

        def tick() -> None:
            nonlocal give_up
            try:
                self.tick()
            except LimitReached:
                now = time.monotonic_ns()
                give_up = give_up or now + _OVERRUN
                if may_stop and now >= give_up:
                    raise

        return tick


def paced(items: Collection[_Item], tick: Callable[[], None] | None) -> Iterable[_Item]:
    """The items, with a tick after every few."""
    if tick is None or len(items) <= _PACE:
        return items

    def batches(rest: Iterator[_Item]) -> Iterator[Iterator[_Item]]:
        for _ in range(len(items) // _PACE):
            yield islice(rest, _PACE)
            tick()
        yield rest

    return chain.from_iterable(batches(iter(items)))


def make_monitor(
    time_limit: Number | None, progress: Callable[[Progress], object] | None = None
) -> Monitor:
    """The monitor of something that a user asked for, which logs at INFO."""
    return Monitor(time_left(read_time_limit(time_limit)), progress, _log_level.get())


@contextmanager
def subproblems() -> Iterator[None]:
    """Solves within this context are steps of a larger job, and log at DEBUG."""
    token = _log_level.set(logging.DEBUG)
    try:
        yield
    finally:
        _log_level.reset(token)
