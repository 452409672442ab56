"""Running HiGHS without disturbing the process around it.

A HiGHS run makes a task scheduler for the thread that it is in, and leaves it there. While that
lasts, a run that asks for another thread count fails; and a forked child inherits it without its
workers, so a run that gives them a task waits for ever. Besides, a signal handler runs on entry to
a callback, where nothing can catch what it raises, and never runs if there is no callback.

So a long run gets a thread of its own, with its own scheduler, while the caller waits in Python.
A short simplex run, which makes no tasks, stays in the caller's thread. It shares the scheduler
that the user has there, or removes the one that it made.
"""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import highspy

from exactlp.core.limits import LimitReached
from exactlp.core.signals import HIGHS_THREAD

_POLL_SECONDS, _PATIENCE_SECONDS = 0.02, 0.25
# From this many nonzeros on, even a warm-started run may keep a signal waiting noticeably.
_LARGE_NONZEROS = 50_000
_INTERRUPTS = (
    highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt,
    highspy.cb.HighsCallbackType.kCallbackIpmInterrupt,
    highspy.cb.HighsCallbackType.kCallbackMipInterrupt,
)


class Highs(highspy.Highs):  # type: ignore[misc]
    """A HiGHS that leaves the calling thread's scheduler as it was, or absent."""

    def run(self) -> highspy.HighsStatus:
        """A short run of the serial simplex method, as at a node."""
        if self.getNumNz() >= _LARGE_NONZEROS:
            return self.run_in_thread(lambda: None)
        return self._with_scheduler(super().run)

    def getDualRay(self) -> Any:
        """HiGHS solves again if it has no ray at hand."""
        return self._with_scheduler(super().getDualRay)

    def run_in_thread(self, tick: Callable[[], None], *, wait: bool = True) -> highspy.HighsStatus:
        """A run of any kind, during which this thread calls `tick` and handles signals.

        `LimitReached` is raised once HiGHS has stopped; without `wait`, in a moment in any case.
        Any other exception is raised at once. HiGHS stops when it next polls, which may take
        seconds: unless that was waited for, do not use this instance again.
        """
        should_stop = False
        outcomes: queue.SimpleQueue[highspy.HighsStatus | BaseException] = queue.SimpleQueue()

        def callback(kind: int, message: str, output: Any, control: Any, data: None) -> None:
            control.user_interrupt = should_stop

        def work() -> None:
            try:
                outcomes.put(self._run_with_callback(callback))
            except BaseException as error:
                outcomes.put(error)

        def poll(between: Callable[[], None]) -> highspy.HighsStatus | BaseException:
            # A signal that is delivered to another thread does not end a wait; a timeout does.
            while True:
                between()
                with suppress(queue.Empty):
                    outcome = outcomes.get(timeout=_POLL_SECONDS)
                    thread.join()
                    return outcome

        thread = threading.Thread(target=work, name=HIGHS_THREAD)
        try:
            thread.start()
            outcome = poll(tick)
        except LimitReached:
            should_stop = True
            if wait:
                poll(lambda: None)
            thread.join(_PATIENCE_SECONDS)
            raise
        finally:
            should_stop = True
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome

    def _run_with_callback(self, callback: Callable[..., None]) -> highspy.HighsStatus:
        self.setCallback(callback, None)
        for kind in _INTERRUPTS:
            self.startCallback(kind)
        try:
            return self._with_scheduler(super().run)
        finally:
            for kind in _INTERRUPTS:
                self.stopCallback(kind)

    def _with_scheduler(self, call: Callable[[], Any]) -> Any:
        users_threads = self.getThreadSchedulerNumThreads()
        self.setOptionValue("threads", users_threads or 1)
        try:
            return call()
        finally:
            if not users_threads:
                self.resetThreadScheduler(False)
