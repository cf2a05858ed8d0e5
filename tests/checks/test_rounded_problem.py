"""A problem within a tolerance is found whenever there is one."""

import pytest
from sympy import Rational, sqrt

import exactsh as sh


@pytest.mark.parametrize("tolerance", [1, "1/6", "0.15892"])
def test_irrational_values_move_if_they_must(tolerance):
    problem = sh.Problem(["sqrt(2)"], ["sqrt(3)"], tolerance=tolerance)
    (value,) = problem.spectrum
    assert problem.diagonal == (value,)
    assert max(abs(value - sqrt(2)), abs(value - sqrt(3))) <= Rational(tolerance)


def test_the_only_solution_may_be_irrational():
    assert sh.Problem(["sqrt(2)"], ["sqrt(2) + 2"], tolerance=1).spectrum == (1 + sqrt(2),)


def test_irrational_values_stay_if_they_can():
    assert sh.Problem(["sqrt(2)", 1.0], ["sqrt(2)", 1.01], tolerance=1).spectrum == (sqrt(2), 1)


def test_no_problem_is_near_enough():
    with pytest.raises(sh.MajorizationError, match=r"no problem within 0\.1589 .*traces differ"):
        sh.Problem(["sqrt(2)"], ["sqrt(3)"], tolerance="0.1589")
