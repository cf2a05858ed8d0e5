"""The one printer and the one line-breaker, against the values that their output reads back as."""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Rational, cos, exp, pi, sqrt

import exactsh as sh
from exactsh.render.latex import fitting, typeset

a, b, t, x = sympy.symbols("a b t x")


@pytest.mark.parametrize(
    ("value", "wanted"),
    [
        (sympy.cbrt(2), r"\sqrt[3]{2}"),
        (3 * 2 ** Rational(2, 3), r"3 \cdot 2^{2/3}"),
        (-((a + b) / x), r"-\frac{a + b}{x}"),
        (1 / sqrt(x), r"\frac{1}{\sqrt{x}}"),
        (x - x**2 + x**3, "x^{3} - x^{2} + x"),
        (1 - a + x - b, "x - a - b + 1"),
        (sqrt(2 + sqrt(2)) / 3, r"\frac{1}{3} \sqrt{2 + \sqrt{2}}"),
        (a * exp(-I * t / 2) / b, r"\frac{a}{b} e^{-i t/2}"),
        (exp(I * t) ** x, r"(e^{i t})^{x}"),
        (a * cos(t) ** 2, r"a \cos^{2} t"),
        (cos(pi / 7), r"\cos(\pi/7)"),
        (sympy.Mul(a, -2, -3, evaluate=False), r"2 \cdot 3 a"),
        (sympy.Pow(-2, x), "(-2)^{x}"),
        (sympy.Pow(Rational(1, 2), x, evaluate=False), r"\left(\frac{1}{2}\right)^{x}"),
    ],
)
def test_values_as_people_write_them(value, wanted):
    assert typeset.expression(value) == wanted


def test_a_matrix_and_its_formula_write_a_number_alike():
    F = sh.Frame([["2^(1/3)", "sqrt(2 + sqrt(2))"]])
    for latex in (F.latex(), F.formula().latex()):
        assert r"\sqrt[3]{2} & \sqrt{2 + \sqrt{2}}" in latex


NUMBERS = st.recursive(
    st.sampled_from(
        [Rational(-2, 3), Rational(7), sqrt(5), sympy.cbrt(4), cos(pi / 7), 2 + sqrt(3)]
    ),
    lambda inner: st.one_of(
        st.tuples(inner, inner).map(lambda pair: pair[0] - pair[1]),
        st.tuples(inner, inner).map(lambda pair: pair[0] * pair[1]),
        inner.map(lambda y: sqrt(1 + y**2)),
        inner.map(lambda y: 1 / (1 + y**2)),
    ),
    max_leaves=4,
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(NUMBERS, st.booleans())
def test_a_number_reads_back_however_it_is_broken(value, display):
    for room in (1000, 45):
        latex = " ".join(fitting.pieces(value, room, display=display))
        found = sh.Frame([[latex]]).to_numpy()[0, 0]
        assert found == pytest.approx(float(value), rel=1e-12, abs=1e-12), latex


def test_a_long_product_of_names_is_broken_between_them():
    names = sympy.symbols("r1:13")
    pieces = fitting.pieces(-sympy.Mul(*names[:6]) / sympy.Mul(*names[6:]), room=40)
    assert pieces[0] == "-r_{1}" and pieces[-1] == "r_{12}^{-1}" and len(pieces) == 12
