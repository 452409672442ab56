"""Models and solution vectors from nested lists, or NumPy, SciPy, pandas or sympy arrays."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any

from gmpy2 import mpq

from exactlp.errors import InputError, excerpt
from exactlp.model import Model, add_unchecked, number_reader
from exactlp.rational import ZERO, Floats, Number, NumberReader

#: Reads a solver's floats. They are expected to be long, so they bring no warning.
read_float = NumberReader("decimal")


def model_from_arrays(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    integrality: Any = None,
    *,
    floats: Floats | None = None,
) -> Model:
    """The model of `linprog`'s arguments: variables x0, x1, ...; rows ub0, ... and eq0, ..."""
    model = Model(floats=floats)
    read = number_reader(model)
    costs = flat_list(c, "c")
    names = [f"x{j}" for j in range(len(costs))]
    kinds = _broadcast(flat_list(0 if integrality is None else integrality, "integrality"), names)
    if len(kinds) != len(names) or kinds.count(0) + kinds.count(1) != len(kinds):
        raise InputError(
            f"integrality must be 0 (continuous) or 1 (integer), once or {len(names)} times; "
            "semi-continuous variables are not supported"
        )
    pairs = _bound_pairs(bounds, names)
    variables = [(name, low, high, bool(k)) for name, (low, high), k in zip(names, pairs, kinds)]
    add_unchecked(model, variables=variables, costs=dict(zip(names, read.many(costs))))
    for kind, matrix, vector in (("ub", A_ub, b_ub), ("eq", A_eq, b_eq)):
        rows = matrix_rows(matrix, names, f"A_{kind}", read)
        rhs = [] if vector is None else flat_list(vector, f"b_{kind}")
        if len(rows) != len(rhs):
            raise InputError(f"A_{kind} has {len(rows)} rows, but b_{kind} has {len(rhs)} values")
        named = [
            (f"{kind}{i}", row, b if kind == "eq" else None, b)
            for i, (row, b) in enumerate(zip(rows, read.many(rhs)))
        ]
        add_unchecked(model, rows=named)
    return model


def matrix_rows(
    matrix: Any, names: Sequence[str], label: str, read: NumberReader
) -> list[dict[str, mpq]]:
    """Each row of a dense or sparse matrix, keyed by the columns' names."""
    if matrix is None:
        return []
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        if len(entries.shape) != 2 or entries.shape[1] != len(names):
            raise InputError(
                f"{label} has the shape {entries.shape}, but c has {len(names)} values"
            )
        rows: list[dict[str, mpq]] = [{} for _ in range(entries.shape[0])]
        for i, j, value in zip(entries.row.tolist(), entries.col.tolist(), _listed(entries.data)):
            # Repeated entries stand for their sum, which is taken exactly.
            rows[i][names[j]] = rows[i].get(names[j], ZERO) + read(value)
        return rows
    listed = _listed(matrix)
    lines: list[Any] = list(map(_listed, listed)) if isinstance(listed, list) else [None]
    for i, line in enumerate(lines):
        if not isinstance(line, list):
            raise InputError(
                f"{label} must have two dimensions", fix="write it as [[1, 2], [3, 4]]"
            )
        if len(line) != len(names):
            raise InputError(f"row {i} of {label} has {len(line)} values, but c has {len(names)}")
    # `zip` ends with the names, and leaves the other entries for the next row.
    numbers = iter(read.many(list(chain.from_iterable(lines))))
    return [dict(zip(names, numbers)) for _ in lines]


def flat_list(vector: Any, label: str) -> list[Number]:
    """A scalar, a vector, or a matrix of one row or column, as a list."""
    values = _listed(vector)
    if not isinstance(values, list):
        return [values]
    if not values or not isinstance(first := _listed(values[0]), list):
        return values
    lines = [flat_list(line, label) for line in values]
    if len(values) > 1 and (len(first) != 1 or any(len(line) != 1 for line in lines)):
        raise InputError(f"{label} must have one dimension")
    return [value for line in lines for value in line]


def by_name(names: Collection[str], values: Iterable[Any], label: str) -> dict[str, mpq]:
    """A solver's vector as exact numbers, under the names of the variables or rows."""
    numbers = [read_float(value) for value in values]
    if len(numbers) != len(names):
        raise InputError(
            f"the result has {len(numbers)} {label}, but the problem needs {len(names)}",
            fix="give the problem that was solved",
        )
    return dict(zip(names, numbers))


def _listed(value: Any) -> Any:
    """A list for anything like an array, and a scalar as it is."""
    if type(value) is list:
        return value
    if hasattr(value, "toarray"):
        value = value.toarray()
    elif hasattr(value, "to_numpy"):
        value = value.to_numpy()
    dtype = getattr(value, "dtype", None)
    if dtype is not None and dtype.kind == "f" and dtype.itemsize != 8:
        # `tolist` would widen these to doubles, which print with other digits.
        return list(value.__array__()) if value.ndim else value
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, (tuple, range)) else value


def _bound_pairs(bounds: Any, names: Sequence[str]) -> list[Any]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        lower, upper = (_broadcast(flat_list(b, "bounds"), names) for b in (bounds.lb, bounds.ub))
        pairs = [list(pair) for pair in zip(lower, upper)] if len(lower) == len(upper) else []
    else:
        listed = [] if bounds is None else _listed(bounds)
        pairs = [_listed(pair) for pair in listed] if isinstance(listed, list) else [[]]
        if pairs and not any(isinstance(pair, list) for pair in pairs):
            pairs = [pairs]
        pairs = _broadcast(pairs or [[0, None]], names)
    if len(pairs) != len(names) or any(not isinstance(p, list) or len(p) != 2 for p in pairs):
        raise InputError(
            f"bounds must be one (lower, upper) pair or {len(names)} of them, "
            f"not {excerpt(repr(bounds))}"
        )
    return pairs


def _broadcast(values: list[Any], names: Sequence[str]) -> list[Any]:
    return values * len(names) if len(values) == 1 else values
