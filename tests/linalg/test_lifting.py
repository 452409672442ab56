import random

import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from exactlp.core.limits import LimitReached, Monitor
from exactlp.linalg.lifting import Lifter
from exactlp.linalg.reconstruction import NoConvergence, common_fractions
from tests.linalg.matrices import random_columns, times, transpose


def as_sparse(numerators, denominator=1):
    return {k: mpq(value) / denominator for k, value in enumerate(numerators) if value}


@pytest.mark.parametrize("digits", [1, 8, 20, 70])
@pytest.mark.parametrize("rhs_digits", [0, 5, 60, 400])
def test_both_solves_are_exact(digits, rhs_digits):
    draw, size = random.Random(digits + rhs_digits), 25
    columns = random_columns(draw, size, digits=digits)
    rows = transpose(columns)
    lifter = Lifter(list(rows.values()), Monitor())
    b = [mpq(draw.randrange(10**rhs_digits), draw.randint(1, 50)) for _ in range(size)]
    assert times(columns, as_sparse(*lifter.solve(b))) == as_sparse(b)
    assert times(rows, as_sparse(*lifter.solve_transposed(b))) == as_sparse(b)


@pytest.mark.parametrize(
    "table",
    [
        [[1, 2], [2, 4]],
        [[1, 0], [1, 0]],
        [[3, 7, 10], [11, 13, 24], [17, 19, 36]],
        [[mpq(1, i + j + 1) for j in range(16)] for i in range(16)],
        [[10**400, 1], [1, 1]],
    ],
    ids=["singular", "empty column", "singular but for rounding", "Hilbert", "beyond doubles"],
)
def test_it_notices_when_floats_cannot_help(table):
    with pytest.raises(NoConvergence):
        Lifter(list(map(as_sparse, table)), Monitor()).solve([mpq(1)] * len(table))


def test_a_singular_matrix_is_refused_even_if_the_right_hand_side_is_in_its_range():
    table = [["15/2", 10, 3], ["-5/3", -3, "-2/3"], [0, 1, 0]]
    with pytest.raises(NoConvergence):
        Lifter([as_sparse(map(mpq, row)) for row in table], Monitor()).solve([mpq(0)] * 3)


@given(st.lists(st.fractions(max_denominator=10**6), max_size=6), st.integers(-8, 8))
def test_fractions_come_back_from_their_digits(fractions, error):
    digits = [mpz(value * 2**400) + error for value in fractions]
    numerators, denominator = common_fractions(digits, 400, 4, mpz(1), lambda: None)
    assert [mpq(p, denominator) for p in numerators] == fractions


def test_a_large_matrix_is_factorised_under_the_monitor():
    draw, size = random.Random(1), 80
    rows = [{j: mpq(draw.randint(1, 9)) for j in range(size)} for _ in range(size)]
    with pytest.raises(LimitReached):
        Lifter(rows, Monitor(time_limit=mpq(0)))
    b = [mpq(1)] * size
    y = as_sparse(*Lifter(rows, Monitor()).solve_transposed(b))
    assert times(dict(enumerate(rows)), y) == as_sparse(b)
    with pytest.raises(NoConvergence):
        Lifter([*rows[1:], rows[1]], Monitor())


@pytest.mark.parametrize("exponent", [-12, 12])
def test_a_column_far_smaller_or_larger_than_the_others_is_lifted(exponent):
    draw = random.Random(exponent)
    columns = random_columns(draw, 25, digits=2)
    columns[3] = {i: value * mpq(10) ** exponent for i, value in columns[3].items()}
    rows = transpose(columns)
    lifter = Lifter(list(rows.values()), Monitor())
    b = [mpq(draw.randint(-(10**90), 10**90)) for _ in rows]
    assert times(columns, as_sparse(*lifter.solve(b))) == as_sparse(b)
    assert times(rows, as_sparse(*lifter.solve_transposed(b))) == as_sparse(b)
