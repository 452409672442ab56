"""The model inside a certificate."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, compress, repeat
from operator import itemgetter
from typing import Any, NamedTuple

from .fields import Rejected, array, looked_up, named, over_one_denominator, quote, record
from .pacing import paced
from .sums import Exact

Bounds = tuple[Exact | None, Exact | None]

_MODEL = frozenset({"sense", "objective", "constant", "variables", "rows"})


class Model(NamedTuple):
    """Optimise `cost x + constant` with each `rows[i] x` within `sides[i]`, `x` within `bounds`.

    Every number is `scale` times its true value, which makes it an integer unless the model's
    denominators have no modest common multiple. `None` is an absent bound.
    """

    scale: int
    sign: int  # 1 to minimise, -1 to maximise
    cost: dict[str, Exact]
    constant: Exact
    #: The coefficients stay the certificate's own texts, and `numbers` has the value of each.
    rows: dict[str, dict[str, str]]
    numbers: dict[str, Exact]
    sides: dict[str, Bounds]
    bounds: dict[str, Bounds]
    integers: frozenset[str]


def read_model(value: Any) -> Model:
    model = record(value, "the model", _MODEL, {"name"})
    if model["sense"] not in ("min", "max"):
        raise Rejected(f"the sense is {quote(model['sense'])}, not 'min' or 'max'")
    if not isinstance(model.get("name", ""), str):
        raise Rejected("the model's name must be a string")
    variables, lower, upper, is_integer = _columns(model["variables"], "variable", "integer")
    rows, row_lower, row_upper, lines = _columns(model["rows"], "row", "coefficients")
    names = set(variables)
    objective = named(model["objective"], "the objective", names)
    for name, terms in zip(paced(rows), lines):
        if not isinstance(terms, dict) or not names.issuperset(terms):
            named(terms, f"row {name[:60]!r}", names)
    if not _all_are(is_integer, bool):
        name = next(name for name, flag in zip(variables, is_integer) if type(flag) is not bool)
        raise Rejected(f"variable {quote(name)}: 'integer' must be true or false")

    texts = [model["constant"], *objective.values()]
    texts += chain.from_iterable(map(dict.values, paced(lines)))
    texts += [text for text in chain(lower, upper, row_lower, row_upper) if text is not None]
    table, scale = over_one_denominator(texts, "the model")

    def bounds(names: list[str], lower: list[Any], upper: list[Any]) -> dict[str, Bounds]:
        # Equal bounds share one pair, to save memory.
        pairs = {(a, b): (table.get(a), table.get(b)) for a, b in set(zip(lower, upper))}
        return dict(zip(names, map(pairs.__getitem__, zip(paced(lower), upper))))

    return Model(
        scale=scale,
        sign=1 if model["sense"] == "min" else -1,
        cost=looked_up(objective, table),
        constant=table[model["constant"]],
        rows=dict(zip(rows, lines)),
        numbers=table,
        sides=bounds(rows, row_lower, row_upper),
        bounds=bounds(variables, lower, upper),
        integers=frozenset(compress(variables, is_integer)),
    )


def _columns(value: Any, kind: str, last_field: str) -> list[list[Any]]:
    """The names of all variables or rows, their lower and upper bounds, and their last field."""
    fields = ("name", "lower", "upper", last_field)
    items = array(value, f"the model's {kind}s")
    if not _all_are(items, dict):
        raise Rejected(f"a {kind} must be an object")
    for keys in dict.fromkeys(map(tuple, paced(items))):
        record(dict.fromkeys(keys), f"a {kind}", set(fields))
    columns = [list(map(itemgetter(field), items)) for field in fields]
    names = columns[0]
    if not _all_are(names, str) or not all(names):
        raise Rejected(f"a {kind}'s name must be a string that is not empty")
    if len(set(names)) < len(names):
        repeated = next(name for name, count in Counter(names).items() if count > 1)
        raise Rejected(f"two {kind}s are named {quote(repeated)}")
    return columns


def _all_are(values: Iterable[Any], kind: type) -> bool:
    return all(map(isinstance, values, repeat(kind)))
