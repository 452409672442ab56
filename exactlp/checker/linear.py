"""The rules for linear programs.

For any multipliers y, every x satisfies the identity

    c x = y (A x) + d x,    where d = c - A'y.

If x is feasible, each A_i x lies within its sides and each x_j within its bounds, so each term on
the right has a worst value, and their sum bounds c x. A feasible point that reaches this bound is
optimal. With c = 0 the left side is 0, so a positive lower bound shows that no x is feasible. A
feasible point and a direction that no side or bound ever stops, along which the objective
improves, show that there is no optimum.
"""

from fractions import Fraction
from typing import Any

from .fields import Rejected, quote, record, show
from .model import Bounds, Model
from .pacing import paced
from .sums import Blocks, Exact, Ratio, Vector, add, nonzero_sums


def feasible_objective(model: Model, x: Vector | Blocks) -> Fraction:
    """The objective's value at the point, which must be feasible."""
    scale = model.scale
    for name, bounds in paced(model.bounds.items()):
        p, q = x.entry(name)
        _require_within("variable", name, p * scale, q, bounds, scale)
        if name in model.integers and p % q:
            raise Rejected(f"integer variable {quote(name)} is {show(p, q)}")
    for name, row in paced(model.rows.items()):
        p, q = x.activity(row, model.numbers)
        _require_within("row", name, p, q, model.sides[name], scale)
    p, q = _cost(model, x)
    return Fraction(p + model.constant * q, q * scale)


def implied_bound(model: Model, duals: Vector | Blocks) -> Fraction:
    """The value that, by these row multipliers, no feasible point's objective can beat."""
    scale, sign, numbers = model.scale, model.sign, model.numbers
    terms: list[Ratio] = [(model.constant * scale, 1)]
    # Each part of y, over its own denominator q, gives a part of d. The first takes the costs.
    reduced: list[Vector] = []
    for y, q in paced(duals.parts()):
        d = {} if reduced else {name: c * q for name, c in model.cost.items()}
        from_rows: Exact = 0
        for name, multiplier in paced(y.items()):
            if multiplier:
                from_rows += _worst("row", name, multiplier, q, model.sides[name], sign)
                for variable, text in model.rows[name].items():
                    d[variable] = d.get(variable, 0) - multiplier * numbers[text]
        terms.append((from_rows * scale, q))
        reduced.append(Vector(d, q))
    for name, p, q in nonzero_sums(reduced):
        if worst := _worst("variable", name, p, q, model.bounds[name], sign, scale):
            terms.append((worst, q))
    p, q = add(terms)
    return Fraction(p, q * scale**2)


def require_contradiction(model: Model, farkas: Vector | Blocks) -> None:
    bound = implied_bound(model._replace(cost={}, constant=0, sign=1), farkas)
    if bound <= 0:
        raise Rejected(f"the multipliers give 0 >= {show(bound)}, which is no contradiction")


def require_crossing(model: Model, value: Any) -> None:
    crossing = record(value, "'crossing'", {"kind", "name"})
    kind, name = crossing["kind"], crossing["name"]
    if kind not in ("row", "variable"):
        raise Rejected(f"'crossing' has the kind {quote(kind)}, not 'row' or 'variable'")
    candidates = model.sides if kind == "row" else model.bounds
    if not isinstance(name, str) or name not in candidates:
        raise Rejected(f"'crossing' has the unknown name {quote(name)}")
    lower, upper = candidates[name]
    if lower is None or upper is None or lower <= upper:
        raise Rejected(f"the bounds of {kind} {quote(name)} do not cross")


def require_improving_ray(model: Model, ray: Vector | Blocks) -> None:
    # The data are rational, so a multiple of the ray is integer and keeps integer points integer.
    for name, bounds in paced(model.bounds.items()):
        _require_open("variable", name, *ray.entry(name), bounds)
    for name, row in paced(model.rows.items()):
        p, q = ray.activity(row, model.numbers)
        _require_open("row", name, p, q * model.scale, model.sides[name])
    p, q = _cost(model, ray)
    if model.sign * p >= 0:
        change = show(p, q * model.scale)
        raise Rejected(f"the ray changes the objective by {change}: no improvement")


def _cost(model: Model, x: Vector | Blocks) -> Ratio:
    terms = zip(paced(model.cost.values()), map(x.entry, model.cost))
    return add((c * p, q) for c, (p, q) in terms if p)


def _worst(
    kind: str, name: str, p: Exact, q: int, bounds: Bounds, sign: int, scale: int = 1
) -> Exact:
    """The least (`sign` 1) or greatest (`sign` -1) value of `p t` for t within bounds."""
    uses_lower = (p > 0) == (sign > 0)
    bound = bounds[0] if uses_lower else bounds[1]
    if bound is None:
        raise Rejected(
            f"{kind} {quote(name)} has the {'multiplier' if kind == 'row' else 'reduced cost'} "
            f"{show(p, q * scale)}, but no {'lower' if uses_lower else 'upper'} bound to use"
        )
    return p * bound


def _require_within(kind: str, name: str, p: Exact, q: int, bounds: Bounds, scale: int) -> None:
    lower, upper = bounds
    if lower is not None and p < lower * q:
        amount = show(lower * q - p, q * scale)
        raise Rejected(f"{kind} {quote(name)} is below its lower bound by {amount}")
    if upper is not None and p > upper * q:
        amount = show(p - upper * q, q * scale)
        raise Rejected(f"{kind} {quote(name)} is above its upper bound by {amount}")


def _require_open(kind: str, name: str, p: Exact, q: int, bounds: Bounds) -> None:
    if p and (bounds[0] if p < 0 else bounds[1]) is not None:
        raise Rejected(
            f"the ray moves {kind} {quote(name)} by {show(p, q)}, "
            f"towards its {'lower' if p < 0 else 'upper'} bound"
        )
