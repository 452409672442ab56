"""A model's numbers at a point, and under row multipliers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from gmpy2 import mpq, mpz

from exactlp.core.lowest_terms import divided
from exactlp.core.sparse import Key, long_dot, modest_multiple, over_one_denominator
from exactlp.model import Model
from exactlp.rational import ZERO

# With duals this long, sums in integers take a fraction of the time of sums in rationals.
_LONG_BITS = 2000


def objective_value(model: Model, x: Mapping[str, mpq]) -> mpq:
    """`c x + c0`."""
    costs = model.objective
    return long_dot(costs.values(), map(x.__getitem__, costs)) + model.constant


def subtract_rows(costs: dict[Key, Any], rows: Iterable[tuple[Any, Mapping[Key, Any]]]) -> None:
    """`costs -= A'y` for the pairs (y_i, row i), in rationals or in integers. Zeros are kept."""
    get = costs.get
    for y, row in rows:
        if y:
            for j, a in row.items():
                costs[j] = get(j, 0) - y * a


def reduced_costs(
    model: Model, duals: Mapping[str, mpq], costs: Mapping[str, mpq] | None = None
) -> dict[str, mpq]:
    """`c - A'y` for every variable. A row with no dual has 0; `costs` replace the model's."""
    costs, rows = model.objective if costs is None else costs, model.rows
    return reduced_costs_by_rows(model.variables, costs, duals, lambda i: rows[i].coefficients)


def reduced_costs_by_rows(
    variables: Iterable[str],
    costs: Mapping[str, mpq],
    duals: Mapping[str, mpq],
    row_of: Callable[[str], Mapping[str, mpq]],
) -> dict[str, mpq]:
    """The same without a `Model`. Only the rows with a nonzero dual are asked for."""
    numerators, denominator = over_one_denominator(list(duals.values()))
    rows = [(y, row_of(name)) for name, y in zip(duals, numerators) if y]
    if denominator.bit_length() > _LONG_BITS and (scale := _scale([costs, *(a for _, a in rows)])):
        totals = dict.fromkeys(variables, mpz(0))
        totals.update(_times(costs, scale * denominator))
        subtract_rows(totals, ((y.numerator, _times(row, scale)) for y, row in rows))
        sums = {name: mpq(total, scale) for name, total in totals.items()}
    else:
        sums = dict.fromkeys(variables, ZERO)
        sums.update((name, cost * denominator) for name, cost in costs.items())
        subtract_rows(sums, rows)
    return sums if denominator == 1 else dict(zip(sums, divided(list(sums.values()), denominator)))


def _scale(lines: list[Mapping[str, mpq]]) -> mpz | None:
    """What makes all these numbers integers, if that leaves them short."""
    return modest_multiple({a.denominator for line in lines for a in line.values()} | {mpz(1)}, 4)


def _times(line: Mapping[str, mpq], scale: mpz) -> dict[str, mpz]:
    return {name: (a * scale).numerator for name, a in line.items()}


def dual_bound(model: Model, duals: Mapping[str, mpq]) -> mpq:
    """The bound on the objective that dual feasible multipliers give, by weak duality."""
    total, is_min = model.constant, model.sense == "min"
    for items, rates in ((model.rows, duals), (model.variables, reduced_costs(model, duals))):
        for name, rate in rates.items():
            item = items[name]
            total += rate * ((item.lower if (rate > 0) == is_min else item.upper) or ZERO)
    return total
