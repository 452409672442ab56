"""The command as a whole process: it starts cheaply, and Ctrl-C prints no traceback."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Callable

from exactlp.cli.exits import Exit

_ALLOCATIONS_PER_COLLECTION = 100_000


def run_command() -> None:
    # A shell starts a background job with Ctrl-C ignored, and so it stays.
    is_heeded = signal.getsignal(signal.SIGINT) is signal.default_int_handler

    def on_ctrl_c(handler: Callable[..., object] | signal.Handlers) -> None:
        if is_heeded:
            signal.signal(signal.SIGINT, handler)

    # An import may wrap an exception in another, so none is raised until `main` can unwrap it.
    on_ctrl_c(exit_interrupted)
    sys.unraisablehook = _report_unraisable
    # NumPy's and SciPy's idle threads would each spin for longer than a typical solve takes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and models make many objects and little garbage.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    from exactlp.cli.main import main

    try:
        on_ctrl_c(signal.default_int_handler)
        main()
    except SystemExit as end:
        if isinstance(end.code, int):
            _leave_abandoned_runs(end.code)
        raise
    finally:
        on_ctrl_c(signal.SIG_DFL)


def _leave_abandoned_runs(status: int) -> None:
    """Python would wait for a run of HiGHS that has been told to stop, but has yet to notice."""
    import threading

    from exactlp.core.signals import HIGHS_THREAD

    if any(thread.name == HIGHS_THREAD for thread in threading.enumerate()):
        # `click.echo` has flushed all output, and any failure to write it is in the status.
        os._exit(status)


def exit_interrupted(*_: object) -> None:
    os.write(2, b"stopped: interrupted\n")
    os._exit(Exit.LIMIT)


def _report_unraisable(report: sys.UnraisableHookArgs) -> None:
    """Ctrl-C may arrive in a finalizer, such as those of the import system, that cannot raise."""
    if report.exc_type is KeyboardInterrupt:
        exit_interrupted()
    sys.__unraisablehook__(report)
