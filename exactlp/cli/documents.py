"""Printing or saving the document that a textbook command produces."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import get_args

import click

from exactlp.cli import options
from exactlp.cli.output import print_json, require_writable
from exactlp.display.document import Document, Format, format_of
from exactlp.errors import InputError
from exactlp.translation import TAGS, translated, use_language

DOCUMENT_FORMATS: tuple[Format, ...] = get_args(Format)

language = click.option(
    "--language",
    type=click.Choice(list(TAGS)),
    default="en",
    is_eager=True,
    expose_value=False,
    # The outermost context is still open when an error is reported.
    callback=lambda context, _option, code: context.find_root().with_resource(use_language(code)),
    help="Write in English (en, the default) or Brazilian Portuguese (pt).",
)
document_options = options.combined(
    options.output, options.output_format(DOCUMENT_FORMATS), options.json
)


def require_destination(
    output: str | None, format: str | None, as_json: bool, inputs: Sequence[str]
) -> None:
    """Refuse, before any work, a document that could not be written."""
    require_writable([output], inputs)
    if output is not None and format is None:
        format_of(output)
    if output is None and as_json and format is not None:
        raise InputError(
            translated("JSON and a document cannot share standard output"),
            fix=translated("add --output FILE"),
        )


def write_document(
    document: Document,
    output: str | None,
    format: Format | None,
    json_content: Mapping[str, object] | None = None,
) -> None:
    """Write the file if one is named, and print the JSON content or else the document."""
    if output is not None:
        document.save(output, format=format)
    if json_content is not None:
        print_json(json_content)
    elif output is None:
        text = document.render(format or "text")
        # Only plain text follows the terminal's encoding; the other formats are files in UTF-8.
        click.echo(text if format in (None, "text") else text.encode("utf-8"), nl=False)
