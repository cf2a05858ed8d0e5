"""The numbers and matrices of other libraries, and our own."""

import numbers

import flint
import mpmath
import pytest
from sympy import Matrix, sqrt

import exactsh as sh


@numbers.Rational.register
class SageRational:
    """As in Sage, the parts are methods."""

    def __init__(self, top, bottom=1):
        self.numerator, self.denominator = lambda: top, lambda: bottom


class SageMatrix:
    def __init__(self, rows):
        self._entries, self.nrows, self.ncols = rows, lambda: len(rows), lambda: len(rows[0])

    def __getitem__(self, key):
        return self._entries[key[0]][key[1]]


def test_the_numbers_of_sage():
    assert sh.untf(SageRational(3), SageRational(2)) == sh.untf(3, 2)
    assert sh.Problem([SageRational(3, 2)] * 2, [1, 1, 1]) == sh.untf(3, 2)
    with pytest.raises(sh.InputError, match="whole number"):
        sh.untf(SageRational(3, 2), 1)


@pytest.mark.parametrize(
    "matrix",
    [
        SageMatrix([[SageRational(1), 2, 3], [4, 5, 6]]),
        flint.fmpz_mat([[1, 2, 3], [4, 5, 6]]),
        mpmath.matrix([[1, 2, 3], [4, 5, 6]]),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_the_matrices_of_other_libraries(matrix):
    assert sh.Frame(matrix).matrix == Matrix([[1, 2, 3], [4, 5, 6]])


def test_our_own_matrices_stand_for_their_entries():
    F = sh.untf(3, 2).top_kill().frame()
    assert sh.Frame(F).matrix[1, 1] == sqrt(3) / 2
    assert sh.SelfAdjoint(F.gram()).matrix == F.matrix.T * F.matrix
    with pytest.raises(sh.InputError, match="symbol"):
        sh.Frame(sh.untf(5, 3).polytope().table.frame())
