"""Numbers and lists as papers and algebra systems spell them."""

import pytest
import sympy
from sympy import I, Matrix, Rational, acos, cos, exp, pi, sqrt

import exactsh as sh
from exactsh.reading.lists import read_sequence

W = (-1 + sqrt(3) * I) / 2


def read(value):
    return sh.Frame([[value]]).matrix[0, 0]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        *[(t, sqrt(3) * I) for t in ("√3j", "√3i", "sqrt3j", r"\sqrt3j", "√3im", r"i\,\sqrt3")],
        *[(t, W) for t in (r"e^{i 2\pi/3}", r"e^{i2\pi/3}", r"e^{j2\pi/3}", "e^(2πi/3)", "E(3)")],
        *[(t, W) for t in (r"{\rm e}^{{\rm i}\pi 2/3}", r"\mathrm{e}^{\frac{2\pi}{3}\mathrm i}")],
        *[(t, W) for t in ("E^((2 I)/3*Pi)", r"\exp(i 2\pi/3)", "-1//2 + sqrt(3)/2*im")],
        *[(t, Rational(1, 2)) for t in (r"{1\over2}", "1//2", "Rational(1, 2)", "5*^-1")],
        *[(t, Rational(1, 2)) for t in (r"\cos{\pi/3}", "cos²(π/4)", r"\cos(\pi)/-2")],
        (r"\cos\frac\pi4\sin\frac\pi4 i", I / 2),
        (r"2\frac{1}{2\sqrt3}", sqrt(3) / 3),
        ("np.sqrt(2) * ER(2)", 2),
        ("Root[-2 + #1^2 & , 1, 0]", -sqrt(2)),
        ("cos(2*arctan(2))", Rational(-3, 5)),
        ("sin(acos(3/5) + asin(3/5))", 1),
        ("2^3^2", 512),
        ("2i^2", -2),
        ("1/2j", -I / 2),
    ],
)
def test_spellings(text, meaning):
    assert read(text) == meaning


@pytest.mark.parametrize(
    "value",
    [
        2 * sympy.re((2 + I) ** Rational(1, 3)),
        2 * cos(acos(Rational(1, 4)) / 3),
        sympy.sin(sympy.atan(3 * sqrt(3)) / 3 + pi / 6),
        cos(acos(Rational(-1, 3)) / 2 - pi),
        I ** Rational(1, 13),
        (2 - I) ** Rational(-2, 5),
        (-3 + sqrt(2) * I) ** Rational(1, 3),
        (-1 - I) ** Rational(2, 7),
        exp(-I * sympy.asin(Rational(1, 3))),
        cos(pi / 7) ** Rational(3, 2),
    ],
    ids=str,
)
def test_algebraic_values_of_sympy_and_their_text(value):
    F = sh.Frame([[value]])
    assert abs((F.evalf(30)[0] - value).n(30)) < 1e-25
    assert sh.Frame([[str(value)]]) == F == sh.Frame(F.latex())


def test_the_trisected_angle_is_a_root_of_its_cubic():
    assert sh.Frame([["2*cos(acos(1/4)/3)"]]) == sh.Frame([["CRootOf(2*x^3 - 6*x - 1, 2)"]])


@pytest.mark.parametrize("form", [lambda v: v, sympy.simplify, sympy.expand_complex])
def test_the_eigenvalues_that_sympy_finds(form):
    A = Matrix([[1, 1, 0], [1, 0, 1], [0, 1, 0]])
    values = [form(v) for v in A.eigenvals()]
    assert sh.verify(A, values, [1, 0, 0])
    assert sh.verify(A, str(values), [1, 0, 0])
    assert not sh.verify(A, [values[0], values[1], values[1]], [1, 0, 0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *[(t, "inside cos or outside") for t in (r"\cos\pi\frac13", r"\cos{2\pi}/7", r"\cos\pi/3")],
        *[(t, "inside cos or outside") for t in (r"\cos\frac\pi3\cdot2", r"\cos\frac13\pi/2")],
        *[(t, "mixed") for t in (r"2\frac{ 1 }{ 2 }", r"2\nicefrac{1}{2}", r"2{\frac12}")],
        *[(t, "mixed") for t in (r"-{2}\,\tfrac12", r"2{1\over2}", r"1+2\cfrac{{1}}{2}")],
        (r"\cos^{-1}(1)", "inverse"),
        (r"0.\overline{3}", "repeating"),
        (r"\bar1", "minus sign"),
        ("1/2//3", "not expected"),
        ("E(1/2)", "positive integer"),
        ("acos(1/4)", "transcendental"),
        ("cos(acos(2)/3)", "real angle"),
    ],
)
def test_two_readings_or_none(text, message):
    with pytest.raises(sh.InputError, match=message):
        read(text)


def test_an_odd_root_of_a_negative_number_is_real_and_warns():
    with pytest.warns(UserWarning, match="real root"):
        assert read(r"\sqrt[3]{-8}") == -2


@pytest.mark.parametrize("text", ["2^1, (-1)^2", "2, -1²", r"\{[2]^{1}, [-1]^{(2)}\}", "0**3"])
def test_exponents_that_could_be_multiplicities(text):
    with pytest.raises(sh.InputError, match="powers or multiplicities"):
        read_sequence(text, "spectrum", size=3)
    assert len(read_sequence(text, "spectrum", size=4)) < 3


@pytest.mark.parametrize("spectrum", [{2: 1, -1: 2}, {"2": 1, "(-1)": 2}, "{-1: 2, 2: 1}"])
def test_a_dictionary_gives_multiplicities(spectrum):
    assert sh.verify("[0 1 1; 1 0 1; 1 1 0]", spectrum, [0] * 3)
    with pytest.raises(sh.InputError, match="must be a list"):
        sh.Problem([0], {0: 2})
