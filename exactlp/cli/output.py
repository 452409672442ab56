"""Where a result goes: standard output, or a file that is safe to write."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import click

from exactlp.core.files import write_atomically
from exactlp.core.json_text import json_line
from exactlp.errors import InputError
from exactlp.translation import translated


def require_writable(outputs: Iterable[str | None], inputs: Sequence[str]) -> None:
    """Refuse, before any long work, an output that cannot be written or would destroy an input."""
    for output in (path for path in outputs if path is not None):
        if os.path.isdir(output) or not os.path.isdir(os.path.dirname(os.path.abspath(output))):
            raise InputError(
                translated("cannot write the file"),
                file=output,
                fix=translated("name a file in a folder that exists"),
            )
        if os.path.isfile(output) and any(
            os.path.isfile(path) and os.path.samefile(output, path) for path in inputs
        ):
            raise InputError(
                translated("this would overwrite an input"),
                file=output,
                fix=translated("name another file"),
            )


def print_json(content: Mapping[str, object]) -> None:
    click.echo(json_line(content))


def print_result(result: Any, as_json: bool) -> None:
    """Print its `to_dict()` as JSON, or else its whole `summary()`."""
    click.echo(json_line(result.to_dict()) if as_json else result.summary())


def write_text(text: str, output: str | None) -> None:
    """Write UTF-8, whatever the terminal's encoding. None stands for standard output."""
    if output is None:
        click.echo(text.encode("utf-8"), nl=False)
    else:
        write_atomically(output, text)
