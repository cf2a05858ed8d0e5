"""Tables that only one check refuses, or that a careless rounding would."""

import pytest
import sympy
from gmpy2 import mpq

import exactsh as sh
from exactsh.checks.table_checks import may_be_positive
from exactsh.numbers.affine import variable
from exactsh.numbers.radicals import sqrt

x = variable("x")


@pytest.mark.parametrize("n", [2, 3, 5, 6, 7])  # some round up, and some down
def test_rounding_a_constant_never_hides_a_positive_value(n):
    root, tiny = sqrt(mpq(n)), mpq(1, 2**400)
    assert may_be_positive(x - root + tiny, [root - x])
    assert may_be_positive(root + tiny - x, [x - root])
    assert not may_be_positive(x - root - 1, [root - x])
    assert sh.Eigensteps([["x"], [f"sqrt({n})"] * 2]).frame().verify()


def test_an_irrational_coefficient_may_be_positive():
    assert may_be_positive(x * sqrt(mpq(2)), [x])


def test_a_table_that_misses_by_less_than_the_rounding_has_no_frame():
    rows = [["x"], ["x", "x"], ["sqrt(2)", "x", "sqrt(2) + 2^-400"]]
    with pytest.raises(sh.EigenstepError, match="no values of the symbols"):
        sh.Eigensteps(rows).frame()


def test_two_symbols_with_one_name_are_refused():
    first, second = sympy.Symbol("x"), sympy.Symbol("x", positive=True)
    with pytest.raises(sh.InputError, match="two different symbols are both called x"):
        sh.Eigensteps([[first], [second, 0]])


def test_a_diagonal_of_another_length_is_refused():
    with pytest.raises(sh.EigenstepError, match="the diagonal has length 1"):
        sh.Eigensteps([[1], [2, 0]], diagonal=[1])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[0, -1], [1, 0], [2, 0]], "starts with zeros"),
        ([[1, 1], [2, 1], [3, 1]], "starts with zeros"),
        ([[0, 0], [1, "x"], [2, 0]], r"lambda_\{1;2\} must be 0, not x"),
        ([[0, 0], [1, 0], [2, -1]], r"lambda_\{1;2\} <= lambda_\{2;2\}"),
        ([[0], [-1]], r"lambda_\{0;1\} <= lambda_\{1;1\}"),
    ],
)
def test_what_the_inner_rows_do_not_show_of_an_outer_table(rows, message):
    with pytest.raises(sh.EigenstepError, match=message):
        sh.Eigensteps.from_outer(rows)
