import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Matrix, Rational, cos, exp, pi, sqrt

import exactsh as sh

W = sympy.Symbol("omega")
ENTRIES = [
    *(0, 1, -12, Rational(1, 2), Rational(-1, 2), Rational(100, 3), 1 - I, -I / 2),
    *(
        sqrt(2) / 2,
        -sqrt(30) / 6,
        (1 + sqrt(5)) / 2,
        1 - sqrt(5) / 2,
        -sqrt(3) * I / 2,
        2 * sqrt(3),
    ),
    *(
        sqrt(2 + sqrt(2)),
        1 / (1 + sqrt(2)),
        sqrt(sqrt(5) / 8 + Rational(5, 8)),
        1 / sqrt(2 + sqrt(3)),
    ),
    *(sympy.cbrt(2), 2 ** Rational(2, 3), sympy.root(-1, 3), sympy.root(3, 11), (1 + sqrt(2)) ** 2),
    *(exp(2 * pi * I / 3), exp(-I * pi / 4) / 2, cos(pi / 7) ** 2, -2 * cos(2 * pi / 7)),
    *(W**2, W.conjugate(), W.conjugate() ** 2 / 3, sqrt(2) * (Rational(1, 2) + I / 3)),
]


def check(matrix, **options):
    text = sympy.pretty(matrix, **options)
    assert sh.Frame(text, where="omega=E(3)") == sh.Frame(matrix, where="omega=E(3)"), text


@pytest.mark.parametrize("unicode", [True, False])
@pytest.mark.parametrize("columns", [30, 1000])
def test_every_kind_of_entry(unicode, columns):
    check(Matrix(4, 8, [*ENTRIES, 2]), use_unicode=unicode, num_columns=columns)


@settings(max_examples=60)
@given(st.integers(1, 3), st.integers(1, 3), st.booleans(), st.data())
def test_any_shape(height, width, unicode, data):
    entries = [data.draw(st.sampled_from(ENTRIES)) for _ in range(height * width)]
    check(Matrix(height, width, entries), use_unicode=unicode, num_columns=40)


def test_lines_that_do_not_line_up():
    with pytest.raises(sh.InputError, match=r"print\(A\)"):
        sh.Frame("⎡√2  1⎤\n⎢── ⎥\n⎣2   1⎦")
