"""A live line on a terminal during long work, and Ctrl-C as a request to stop."""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TYPE_CHECKING, Any

from exactlp.core.limits import Progress
from exactlp.display.numbers import approximate

if TYPE_CHECKING:
    from rich.status import Status

_QUIET_SECONDS = 0.5


class LiveProgress:
    """A context whose value is a `progress` function for `solve`.

    The first Ctrl-C ends the solve like a limit, keeping what is proved. The second aborts it.
    On a terminal, a line on standard error shows the incumbent and the bound.

    Examples:
        >>> import exactlp.heuristics
        >>> model = exactlp.parse("max x; 2x <= 7; x >= 0; x integer")
        >>> with exactlp.heuristics.LiveProgress() as progress:
        ...     print(exactlp.solve(model, progress=progress).objective)
        3
    """

    def __init__(self) -> None:
        self.interrupted = False
        self._start = time.monotonic()
        self._on_terminal = sys.stderr.isatty()
        self._status: Status | None = None
        self._previous_handler: Any = None

    def __enter__(self) -> LiveProgress:
        if threading.current_thread() is threading.main_thread():
            self._previous_handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._previous_handler is not None:
            signal.signal(signal.SIGINT, self._previous_handler)
        if self._status is not None:
            self._status.stop()

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True

    def __call__(self, progress: Progress) -> bool:
        seconds = time.monotonic() - self._start
        if seconds >= _QUIET_SECONDS and self._on_terminal:
            self._show(f"{seconds:.0f} s  {describe_progress(progress)}")
        return self.interrupted

    def _show(self, text: str) -> None:
        if self._status is None:
            from rich.console import Console

            self._status = Console(stderr=True).status(text)
            self._status.start()
        self._status.update(text)


@contextmanager
def counting_seconds(phase: str) -> Iterator[None]:
    """On a terminal, show how long a phase that reports no progress has taken so far."""
    if not sys.stderr.isatty():
        yield
        return
    start, ended = time.monotonic(), threading.Event()

    # Not by rich, which would take seconds to import beside a busy thread.
    def count() -> None:
        line = ""
        while not ended.wait(_QUIET_SECONDS):
            line = f"{time.monotonic() - start:.0f} s  {phase}"
            print(line, end="\r", file=sys.stderr, flush=True)
        if line:
            print(" " * len(line), end="\r", file=sys.stderr, flush=True)

    counter = threading.Thread(target=count, daemon=True)
    counter.start()
    try:
        yield
    finally:
        ended.set()
        counter.join()


def describe_progress(progress: Progress) -> str:
    parts = [progress.phase]
    if progress.nodes:
        parts.append(f"{progress.nodes:,} nodes")
    elif progress.pivots:
        parts.append(f"{progress.pivots:,} exact pivots")
    if progress.objective is not None:
        parts.append(f"incumbent {approximate(progress.objective, 8)}")
    if progress.bound is not None:
        parts.append(f"bound {approximate(progress.bound, 8)}")
        if progress.objective is not None:
            parts.append(f"gap {approximate(abs(progress.objective - progress.bound), 3)}")
    return ", ".join(parts)
