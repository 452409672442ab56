"""JSON with megabytes of digits, which `json.dumps` would search one by one for what to escape."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping

_LONG_CHARACTERS = 200


def json_line(fields: Mapping[str, object]) -> str:
    """`json.dumps(fields)`."""
    parts = []
    for key, value in fields.items():
        parts += [", ", json.dumps(key), ": ", *json_parts(value)]
    return "".join(["{", *parts[1:], "}"])


def json_parts(value: object) -> Iterator[str]:
    """Texts that join to `json.dumps(value)`."""
    if not isinstance(value, dict) or not _is_long_vector(value):
        yield json.dumps(value)
        return
    opening = "{"
    for name, number in value.items():
        yield f'{opening}{json.dumps(name)}: "'
        yield number
        opening = '", '
    yield '"}'


def _is_long_vector(entries: dict[str, str]) -> bool:
    texts = entries.values()
    return (
        set(map(type, texts)) == {str}
        and sum(map(len, texts)) > _LONG_CHARACTERS * len(texts)
        and all(isinstance(name, str) for name in entries)
        and all(t.isascii() and not t.encode().translate(None, b"-/0123456789") for t in texts)
    )
