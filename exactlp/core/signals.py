"""Letting what a signal handler raises come out unchanged, and with nothing left broken."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from importlib import import_module
from itertools import pairwise
from traceback import walk_tb
from types import FrameType
from typing import Any

#: The name of a thread in which HiGHS runs, out of the way of signal handlers.
HIGHS_THREAD = "exactlp HiGHS"


@cache
def preload(module: str) -> None:
    """Import a module in another thread, where no signal handler runs, and wait for that.

    An interrupted import of NumPy leaves it unusable for the rest of the process. A failure is
    left for the caller's own `import` to report.
    """
    if module in sys.modules:
        return
    done = threading.Event()

    def load() -> None:
        with suppress(Exception):
            import_module(module)
        done.set()

    thread = threading.Thread(target=load, name=f"exactlp import of {module}")
    try:
        thread.start()
    except RuntimeError as error:  # no thread can start, as when Python is exiting
        reraise_interruption(error)
        return
    while not done.wait(0.02):
        pass
    thread.join()


def reraise_interruption(error: BaseException) -> None:
    """Raise the error, or its cause, if it came from a signal handler or is no `Exception`.

    Call it wherever any `Exception` is caught. Causes count because an extension module that is
    interrupted while it loads raises `ImportError`.
    """
    cause: BaseException | None = error
    seen = set()
    while cause is not None and id(cause) not in seen:
        if not isinstance(cause, Exception) or _is_from_handler(cause):
            raise cause
        seen.add(id(cause))
        cause = cause.__cause__


def _is_from_handler(error: Exception) -> bool:
    """A handler's frame is in the traceback, just after the one that it interrupted.

    It is known by its code, unless it has been replaced since; or by its argument, which is the
    interrupted frame, unless it has deleted that.
    """
    handlers = {_code(signal.getsignal(number)) for number in signal.valid_signals()}
    return any(
        frame.f_code in handlers or any(value is caller for value in _local_values(frame))
        for (caller, _), (frame, _) in pairwise(walk_tb(error.__traceback__))
    )


def _code(handler: Any) -> object:
    while isinstance(handler, partial):
        handler = handler.func
    if callable(handler) and not hasattr(handler, "__code__"):
        handler = handler.__call__
    return getattr(handler, "__code__", None)


def _local_values(frame: FrameType) -> Iterator[object]:
    """A frame's variables, with tuples such as `*args` unpacked."""
    for value in list(frame.f_locals.values()):
        yield from value if type(value) is tuple else (value,)
