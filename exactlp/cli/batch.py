"""Solving the models of one `exactlp solve`, in this process or in workers, and printing each."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from typing import Any, NamedTuple

import click

from exactlp.cli.exits import Exit, exit_status
from exactlp.cli.messages import print_error, show_log, warn
from exactlp.cli.output import print_json
from exactlp.cli.reading import Reader, model_as_read, show_as_read
from exactlp.core.deadline import ReadingStopped, start_clock
from exactlp.core.json_text import json_line
from exactlp.display.progress import LiveProgress, counting_seconds
from exactlp.errors import ExactLPError, InputError, ProofError, printable
from exactlp.model import Model
from exactlp.result import Result
from exactlp.solver import solve


class Task(NamedTuple):
    path: str
    certificate: str | None
    #: The model, or why there is none, if a worker could not have read it.
    loaded: Model | InputError | ReadingStopped | None = None


class _Report(NamedTuple):
    """What a worker sends back about a model."""

    warnings: list[str]
    answer: str | None
    status: Exit
    error: BaseException | None
    #: Typed text as it was read, to be printed in turn with the answer.
    as_read: str | None = None


class Batch(NamedTuple):
    """The settings that the models of one command share. Each run yields their exit statuses."""

    reader: Reader
    solve_options: dict[str, Any]
    as_json: bool
    verbosity: int
    has_many: bool

    def run_in_sequence(self, tasks: list[Task]) -> Iterator[Exit]:
        for path, certificate, _ in tasks:
            progress = LiveProgress()
            try:
                with self._log_for(path):
                    # Whatever feeds a pipe, a person included, may be using the terminal.
                    with counting_seconds("reading") if os.path.isfile(path) else nullcontext():
                        model = self.reader.read(path)
                    show_as_read(model, path if self.has_many else None)
                    self._warn(path, model.warnings)
                    options = dict(self.solve_options)
                    if not model.has_integers:
                        options.pop("jobs", None)  # it has no tree to share
                    with LiveProgress() as progress:
                        result = solve(model, progress=progress, **options)
                click.echo(self._format(path, result))
                if certificate:
                    result.save_certificate(certificate)
                yield exit_status(result.status)
            except Exception as error:
                # An OSError is about the output, such as a closed pipe, and would only recur.
                if not isinstance(error, (InputError, ReadingStopped)) and (
                    isinstance(error, OSError) or not self.has_many
                ):
                    raise
                yield self._report_failure(path, error)
            if progress.interrupted and self.has_many:
                yield Exit.LIMIT
                return

    def run_in_parallel(self, tasks: list[Task], jobs: int, *, ordered: bool) -> Iterator[Exit]:
        from exactlp.parallel.batch import Stream

        unreported = len(tasks)
        calls = [(task.path, self._preload(task)) for task in tasks]
        progress = LiveProgress()
        stream = Stream(self._work, calls, None, jobs, ordered, lambda: progress.interrupted)
        with progress, closing(stream):
            for path, report, error in stream:
                report = report or _Report([], None, Exit.PROVED, error)
                warnings, answer, status, error, as_read = report
                if as_read:
                    click.echo(as_read, err=True)
                self._warn(path, warnings)
                if answer is not None:
                    click.echo(answer)
                yield status if error is None else self._report_failure(path, error)
                unreported -= 1
        if progress.interrupted:
            note = f"{unreported} of {len(tasks)} models not begun"
            click.echo(f"stopped: interrupted; {note}", err=True)
            yield Exit.LIMIT

    def _preload(self, task: Task) -> Task:
        """Standard input and the shell's `<(...)` are open only here, not in a worker."""
        paths = [task.path, *self.reader.data]
        if not any(p == "-" or os.path.abspath(p).startswith(("/dev/", "/proc/")) for p in paths):
            return task
        try:
            with self._log_for(task.path):
                return task._replace(loaded=self.reader.read(task.path))
        except (InputError, ReadingStopped) as error:
            return task._replace(loaded=error)

    def _work(self, task: Task) -> _Report:
        """Runs in a worker, which saves the certificate too: it is far larger than the answer.

        A worker logs straight to the standard error that it inherits, so its messages show at
        once, and are not lost if it is killed.
        """
        from exactlp.core.workers import stop_requested

        if isinstance(task.loaded, Exception):
            raise task.loaded
        start_clock(None)  # the worker's last model had a deadline of its own
        with self._log_for(task.path):
            model = task.loaded or self.reader.read(task.path)
            shown = model_as_read(model, task.path if self.has_many else None)
            answer = None
            try:
                result = solve(model, progress=stop_requested, **self.solve_options)
                answer = self._format(task.path, result)
                if task.certificate:
                    result.save_certificate(task.certificate)
            except InputError as error:
                return _Report(model.warnings, answer, Exit.BAD_INPUT, error, shown)
        return _Report(model.warnings, answer, exit_status(result.status), None, shown)

    def _log_for(self, path: str) -> AbstractContextManager[None]:
        return show_log(self.verbosity, path if self.has_many else None)

    def _warn(self, path: str, warnings: list[str]) -> None:
        warn(f"{path}: {warning}" if self.has_many else warning for warning in warnings)

    def _format(self, path: str, result: Result) -> str:
        if self.as_json:
            return json_line({"model": path, **result.to_dict()})
        return (f"== {printable(path)}\n" if self.has_many else "") + result.summary()

    def _report_failure(self, path: str, error: BaseException) -> Exit:
        if isinstance(error, ReadingStopped):
            subject = f"{printable(path)}: " if self.has_many else ""
            click.echo(f"stopped: {subject}{error}", err=True)
            if self.as_json:
                print_json({"model": path, "status": "limit", "error": str(error)})
            return Exit.LIMIT
        if isinstance(error, InputError):
            message, status = str(error), Exit.BAD_INPUT
            if self.has_many and error.file is None:
                message = f"{path}: {message}"
        elif isinstance(error, MemoryError):
            message, status = f"{path}: out of memory", Exit.LIMIT
        elif isinstance(error, ExactLPError):
            # The checker rejected an answer, or a worker died.
            message = f"{path}: {error}"
            status = Exit.INTERNAL_ERROR if isinstance(error, ProofError) else Exit.LIMIT
        else:
            message = f"{path}: {error!r}. Solve this model alone to see the traceback."
            status = Exit.INTERNAL_ERROR
        print_error(message)
        if self.as_json and self.has_many:
            print_json({"model": path, "status": "error", "error": message})
        return status
