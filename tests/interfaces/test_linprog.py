import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
import sympy
from gmpy2 import mpq

from exactlp import InputError, check, linprog

PROBLEM = {
    "c": [-1, 4, 2],
    "A_ub": [[-3, 1, 0], [1, 2, 1]],
    "b_ub": [6, 4],
    "A_eq": [[1, 0, -3]],
    "b_eq": [1],
    "bounds": [(None, None), (-3, None), (0, 2)],
}


@pytest.mark.parametrize("seed", range(25))
def test_every_field_agrees_with_scipy(seed):
    draw = np.random.default_rng(seed)

    def data(*shape):
        return draw.integers(-999, 1000, shape) / 100

    bounds = [(0, None), (-1.5, 2), (None, 3), (None, None)]
    problem = (data(4), data(4, 4), abs(data(4)), data(1, 4), data(1), bounds)
    ours, theirs = linprog(*problem), scipy.optimize.linprog(*problem, options={"presolve": False})
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    assert check(ours.certificate)
    if not theirs.success:
        assert ours.x is ours.fun is None
        return
    pairs = [(ours[field], theirs[field]) for field in ("fun", "x", "slack", "con")]
    for group in ("ineqlin", "eqlin", "lower", "upper"):
        pairs += [(ours[group][part], theirs[group][part]) for part in ("residual", "marginals")]
    for exact, rounded in pairs:
        np.testing.assert_allclose(np.array(exact, dtype=float), rounded, atol=1e-7)


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        lambda rows: np.array(rows, dtype=np.float32),
        lambda rows: np.array(rows, dtype=object),
        lambda rows: tuple(map(np.array, rows)),
        lambda rows: [[str(value) for value in row] for row in rows],
        scipy.sparse.csr_matrix,
        scipy.sparse.coo_array,
        sympy.Matrix,
    ],
)
def test_matrices_of_every_kind(form):
    result = linprog(**PROBLEM | {name: form(PROBLEM[name]) for name in ("A_ub", "A_eq")})
    assert (result.fun, result.x) == (-15, [7, -3, 2])


def test_repeated_sparse_entries_are_summed_exactly():
    matrix = scipy.sparse.coo_array(([0.1, 0.2], ([0, 0], [0, 0])))
    assert linprog([-1], matrix, [1]).x == [mpq(10, 3)]


def test_narrow_floats_mean_what_they_print_as():
    assert linprog([-1], np.float32([[0.1]]), np.float32([0.3])).x == [3]


@pytest.mark.parametrize(
    ("bounds", "x"),
    [
        (None, [0, 0]),
        ([], [0, 0]),
        ((1, 2), [1, 1]),
        ([(Fraction(1, 3), None)], [mpq(1, 3)] * 2),
        (np.array([[1, np.inf], [2, 3]]), [1, 2]),
        (scipy.optimize.Bounds([1, 2], np.inf), [1, 2]),
    ],
)
def test_bounds_of_every_kind(bounds, x):
    assert linprog([1, 1], bounds=bounds).x == x


def test_integrality_is_honoured():
    assert linprog([-1, -1], [[2, 2]], [3], integrality=1).fun == -1
    assert linprog([-2, -1], [[2, 2]], [3], integrality=[1, 0]).x == [1, mpq(1, 2)]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"b_ub": [1]}, "A_ub has 2 rows, but b_ub has 1"),
        ({"b_eq": None}, "A_eq has 1 rows, but b_eq has 0"),
        ({"A_eq": [[1, 2]]}, "row 0 of A_eq has 2 values, but c has 3"),
        ({"A_eq": [1, 2, 3]}, "two dimensions"),
        ({"A_eq": scipy.sparse.eye(1)}, "shape"),
        ({"c": [[1, 2], [3, 4]]}, "one dimension"),
        ({"c": [1, 2, np.nan]}, "not a finite number"),
        ({"bounds": [(0, 1), (0, 1)]}, "bounds must be"),
        ({"bounds": 5}, "bounds must be"),
        ({"integrality": [0, 2, 0]}, "semi-continuous"),
        ({"integrality": [[1, [0], 0]]}, "integrality must be"),
        ({"method": "newton"}, "method must be"),
    ],
)
def test_bad_arguments(change, message):
    with pytest.raises(InputError, match=message):
        linprog(**PROBLEM | change)


def test_the_result_pickles_and_prints():
    assert "x: [7, -3, 2]" in repr(pickle.loads(pickle.dumps(linprog(**PROBLEM))))
