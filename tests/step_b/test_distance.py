"""The proved distance to a given matrix."""

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import exactsh as sh
from exactsh.reading.rounded import read_rounded
from exactsh.step_b.distance import distance


def bound(X, A):
    return distance(X._source, read_rounded(A).values)


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("places", [2, 12, 17])
def test_the_bound_is_above_the_distance_and_close_to_it(field, places):
    steps = sh.untf(5, 3).eigensteps()
    F = steps.frame(steps.random_choices(1, field))
    for X in (F, F.gram(), sh.Frame(F.matrix[:, :3])):
        A = X.to_numpy().round(places)
        exact = [[sympy.Rational(z.real) + sympy.I * sympy.Rational(z.imag) for z in r] for r in A]
        true = max(abs(x.expand()) for x in X.evalf(60) - sympy.Matrix(exact))
        assert true <= sympy.Rational(str(bound(X, A))) <= true * 1.0001


def test_a_distance_that_is_a_short_decimal_is_given_exactly():
    assert bound(sh.Frame("[1 sqrt(2)]"), "[0.9999 sqrt(2)]") == mpq(1, 10**4)
    assert bound(sh.Frame("[1 sqrt(2)]"), "[1 sqrt(2)]") == 0


def test_a_matrix_is_very_near_itself():
    F = sh.untf(5, 3).top_kill().frame()
    assert bound(F, F.matrix) < mpq(1, 10**40)


def test_shapes_must_agree():
    with pytest.raises(sh.InputError, match="differ in shape: 1x2 and 2x1"):
        bound(sh.Frame("[1 2]"), np.ones((2, 1)))


def test_the_error_in_the_given_entries_is_added():
    source = sh.Frame("[1 2]")._source
    assert distance(source, ((mpq(1), mpq(3)),), error=mpq(1, 2)) == mpq(3, 2)


def test_the_diagonal_counts():
    G = sh.untf(3, 2).top_kill().self_adjoint()
    assert bound(G, G.matrix + sympy.diag(0, 1, 0)) == 1


def test_a_gap_below_every_ball_is_not_given_as_zero():
    F, gap = sh.untf(3, 2).top_kill().frame(), sympy.sqrt(2) / 10**400
    A = F.matrix + sympy.Matrix([[0, 0, 0], [0, gap, 0]])
    assert sympy.Rational(str(bound(F, A))) >= gap
    assert bound(sh.Frame("[1/2 + sqrt(2)/10^400]"), "[0]") > mpq(1, 2)
