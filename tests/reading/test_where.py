import io

import pytest
from sympy import I, Matrix, Rational, Symbol, conjugate, sqrt

import exactsh as sh
from exactsh.numbers.to_sympy import to_matrix, to_sympy
from exactsh.reading.grids import read_matrix
from exactsh.reading.lists import read_sequence
from exactsh.reading.tables import read_table

W = (-1 + sqrt(3) * I) / 2
OMEGA = "omega=exp(2*pi*I/3)"


def value(text, where):
    return to_sympy(read_matrix([[text]], where=where)[0][0])


@pytest.mark.parametrize("name", [r"\omega", "ω", "omega", r"\[Omega]", Symbol("ω")])
@pytest.mark.parametrize(
    "where",
    [OMEGA, r"\omega = e^{2\pi i/3}", "ω := E(3).", {"ω": W}, {Symbol("omega"): W}, [OMEGA, "a=1"]],
)
def test_the_spellings_of_a_name_are_one_name(name, where):
    assert value(name, where) == W


@pytest.mark.parametrize(
    "text",
    [
        *(r"\bar\omega", r"\bar{\omega}", r"\overline{\omega}", r"\omega^*", r"\omega^{\ast}"),
        *("conj(omega)", "Conjugate[ω]", "ω̄", "ω²", r"\omega^{-1}", "1/ω", "ωω", r"\omega\omega"),
        *(r"\bar\omega^4", r"\overline{\omega^{4}}", r"\omega^{*4}", "-1 - ω", "ω(-1 - ω^2)"),
        conjugate(Symbol("omega")),
    ],
)
def test_conjugates_and_powers(text):
    assert value(text, OMEGA) == W.conjugate()


@pytest.mark.parametrize(
    ("text", "where", "meaning"),
    [
        ("b", "a = 2; b = sqrt(a) + a", 2 + sqrt(2)),
        ("b", "b = sqrt(a) and a = 2", sqrt(2)),
        ("b", "a = 2\nb = a\n + 1", 3),
        ("a", r"$a = \frac{1}{\sqrt2} = \sqrt2/2$, \quad i = \sqrt{-1}", sqrt(2) / 2),
        ("ab^2 - iaa", {"a": 2, "b": 3}, 18 - 4 * I),
        (r"\bar{\zeta}_4 + \zeta_{4}^2 + ζ₄ + zeta4", "zeta_4=I", I - 1),
        (r"\varphi^2 - \varphi", "φ=(1+√5)/2", 1),
        (r"\varphi - \phi", r"\phi=1, \varphi=3", 2),
        ("2j + e", "j=3, e=1", 7),
        (r"\zeta^3_4 + \zeta^{2}_{4}", r"\zeta_4 = \exp\{\pi i/2\}", -1 - I),
        (r"\cos\theta + \cos 2\theta + e^{3i\theta}", r"\theta = \pi/3", -1),
        ("sin(t)^2 + cos(2t)", "t = acos(1/3)", Rational(1, 9)),
        (r"\cos 60^\circ + \sin α", "α = 30°", 1),
        (r"\alpha_+ - \alpha_{-} + b_-", r"\alpha_\pm = 1 \pm \sqrt2, b_± = ∓1", 2 * sqrt(2) + 1),
        ("lambda_-a", "lambda_=3, a=1", 2),
        (r"|z|^2 + \lvert z\rvert + \Re(z)", "z -> 3 + 4 I", 33),
    ],
)
def test_definitions(text, where, meaning):
    assert value(text, where) == meaning


@pytest.mark.parametrize(
    ("text", "where", "message"),
    [
        (r"\omega^2", None, r'where="omega=exp\(2\*pi\*I/3\)"'),
        (r"\omega - \bar\omega", None, "where="),
        ("0*x", OMEGA, 'where="x='),
        ("zeta7", None, r"zeta7=exp\(2\*pi\*I/7\)"),
        ("a", "a=b", "symbol b"),
        ("a", "a=pi/3", "transcendental"),
        ("a", "a=b, b=a+1", "defined by itself"),
        ("a", "a=1, a=2", "two values"),
        ("a", "a=1/0", "value of a.*zero"),
        ("a", "a", "no definition"),
        ("a", "a^2=2", "not a name"),
        ("a", 3, "names and values"),
        ("i", "i=2", "imaginary unit"),
        ("pi", "pi=3", "meaning of its own"),
        (r"\phi + \varphi", "phi=2", "both phi and varphi"),
    ],
)
def test_refusals(text, where, message):
    with pytest.raises(sh.InputError, match=message):
        value(text, where)


def test_lists_tables_and_files():
    assert list(map(to_sympy, read_sequence("s^2, s + x", "list", where="s=√2"))) == [
        2,
        sqrt(2) + Symbol("x"),
    ]
    with pytest.raises(sh.InputError, match="where="):
        read_sequence(r"\omega + \bar\omega", "list")
    assert read_table("[[a], [a^2, 0]]", where="a=2")[0] == ((2,), (4, 0))
    pasted = r"\begin{pmatrix}1&1&1\\1&\omega&\omega^2\end{pmatrix}"
    found = sh.read(io.StringIO(pasted), where=OMEGA)
    assert found == Matrix([[1, 1, 1], [1, W, W.conjugate()]])
    assert found == to_matrix(read_matrix(pasted, where=OMEGA))
    problem = sh.read(io.StringIO("spectrum,diagonal\na^2,a\n0,a"), where="a=2")
    assert problem == sh.Problem([4, 0], [2, 2])
    assert sh.read(io.StringIO("a\na^2,0/1"), where="a=2") == sh.Eigensteps([[2], [4, 0]])


@pytest.mark.parametrize("order", [7, 24, 120, 168, 240])
def test_high_powers_of_a_root_of_unity(order):
    powers = [3, order - 4, -order // 2 - 1, 5 * order]
    F = sh.Frame([[f"w^({k})" for k in powers]], where=f"w = exp(2*pi*I/{order})")
    assert sh.Frame([[f"exp(2*pi*I*({k})/{order})" for k in powers]]) == F
