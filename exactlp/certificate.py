"""The solver's side of the certificate format, which certificates/FORMAT.md specifies."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from operator import itemgetter
from typing import Any, TypeAlias

from gmpy2 import divexact, mpq, mpz

from exactlp.core.evaluation import reduced_costs_by_rows
from exactlp.core.files import FilePath, write_atomically
from exactlp.core.json_text import json_parts
from exactlp.core.limits import paced
from exactlp.core.memory import paused_collector
from exactlp.core.sparse import modest_multiple
from exactlp.model import Model, add_unchecked

#: The JSON object of a certificate.
Certificate: TypeAlias = dict[str, Any]

_LONG_BITS = 1024
_VARIABLE_FIELDS = itemgetter("name", "lower", "upper", "integer")
_ROW_FIELDS = itemgetter("name", "lower", "upper", "coefficients")


def build(
    model: Model | dict[str, Any], status: str, *, relaxed: bool = False, **evidence: Any
) -> Certificate:
    """A certificate that has not been checked. The evidence must be JSON, and the model may be."""
    return {
        "format": "exactlp-certificate",
        "version": 1,
        "status": status,
        **({"relaxed": True} if relaxed else {}),
        **evidence,
        "model": model if isinstance(model, dict) else encode_model(model),
    }


def encode_vector(
    vector: Mapping[str, mpq],
    shared: Mapping[mpz, mpz] | None = None,
    tick: Callable[[], None] | None = None,
) -> dict[str, str]:
    """Long entries are written over a common denominator, so that the checker reads it only once.

    `shared` may give one for each denominator, block by block, which suits the longest entries.
    """
    denominators = {value.denominator for value in vector.values() if value}
    longest = max(denominators, default=mpz(1)).bit_length()
    if longest < _LONG_BITS:
        return {name: str(value) if value else "0" for name, value in paced(vector.items(), tick)}
    multiples = shared or {}
    if (not shared or longest < 3 * _LONG_BITS) and (one := modest_multiple(denominators, 2)):
        multiples = dict.fromkeys(denominators, one)
    texts = _Memo(str)

    def text(value: mpq) -> str:
        own = value.denominator
        common = multiples.get(own)
        if common is None or 3 * own.bit_length() < common.bit_length():
            return str(value)
        return f"{value.numerator * divexact(common, own)!s}/{texts[common]}"

    return dict(zip(vector, map(_Memo(text).__getitem__, paced(vector.values(), tick))))


def lowest_terms_texts(vector: Mapping[str, mpq]) -> dict[str, str]:
    """`str` of each entry. Long ones share few denominators, so those are converted once."""
    texts = _Memo(str)

    def text(value: mpq) -> str:
        q = value.denominator
        return str(value) if q.bit_length() < _LONG_BITS else f"{value.numerator!s}/{texts[q]}"

    return {name: text(value) if value else "0" for name, value in vector.items()}


def encode_model(model: Model, tick: Callable[[], None] | None = None) -> dict[str, Any]:
    texts = _Memo(str)
    return {
        "name": str(model.name),
        "sense": model.sense,
        "objective": {name: texts[value] for name, value in paced(model.objective.items(), tick)},
        "constant": str(model.constant),
        "variables": [
            {
                "name": name,
                "lower": texts[variable.lower],
                "upper": texts[variable.upper],
                "integer": bool(variable.integer),
            }
            for name, variable in paced(model.variables.items(), tick)
        ],
        "rows": [
            {
                "name": name,
                "lower": texts[row.lower],
                "upper": texts[row.upper],
                "coefficients": texts.each(row.coefficients),
            }
            for name, row in paced(model.rows.items(), tick)
        ],
    }


class _Memo(dict[Any, Any]):
    """Models repeat few numbers many times, so each is converted and stored once. None stays."""

    def __init__(self, convert: Callable[[Any], Any]) -> None:
        self[None], self._convert = None, convert

    def __missing__(self, key: Any) -> Any:
        value = self[key] = self._convert(key)
        return value

    def each(self, entries: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self[value] for name, value in entries.items()}


def model_of(certificate: Certificate) -> Model:
    """The model inside a certificate that the checker has accepted."""
    data, numbers = certificate["model"], _Memo(mpq)
    model = Model(data.get("name", ""))
    variables = (
        (name, numbers[lower], numbers[upper], integer)
        for name, lower, upper, integer in map(_VARIABLE_FIELDS, data["variables"])
    )
    rows = (
        (name, numbers.each(texts), numbers[lower], numbers[upper])
        for name, lower, upper, texts in map(_ROW_FIELDS, data["rows"])
    )
    model.set_objective(data["sense"], numbers[data["constant"]])
    with paused_collector():
        add_unchecked(model, variables=variables, rows=rows, costs=numbers.each(data["objective"]))
    return model


def reduced_costs_of(certificate: Certificate, duals: Mapping[str, mpq]) -> dict[str, mpq]:
    """Those of `model_of(certificate)`, without the time and memory that it takes to build."""
    data, numbers = certificate["model"], _Memo(mpq)
    variables = map(itemgetter("name"), data["variables"])
    rows = {row["name"]: row["coefficients"] for row in data["rows"]}
    with paused_collector():
        costs = numbers.each(data["objective"])
        return reduced_costs_by_rows(variables, costs, duals, lambda i: numbers.each(rows[i]))


def save(certificate: Certificate, path: FilePath) -> None:
    """Write JSON with a line for each field, and for each variable and row of the model."""
    write_atomically(path, "".join([*_layout(certificate, 0), "\n"]))


def _layout(value: Any, depth: int) -> Iterator[str]:
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, dict) and (depth == 0 or isinstance(value.get("rows"), list)):
        for place, (key, item) in enumerate(value.items()):
            yield f"{',' if place else '{'}{indent}{json.dumps(key)}: "
            yield from _layout(item, depth + 1)
        yield indent[:-1] + "}"
    elif isinstance(value, list) and value:
        yield from ("[" + indent, _lines(value, f",{indent}"), indent[:-1] + "]")
    else:
        yield from json_parts(value)


def _lines(items: list[Any], separator: str) -> str:
    if isinstance(items[0], dict) and next(iter(items[0]), None) == "name":
        # One call is far quicker than one for each item. No string holds an unescaped quote.
        return json.dumps(items)[1:-1].replace('}, {"name": ', "}" + separator + '{"name": ')
    return separator.join(map(json.dumps, items))
