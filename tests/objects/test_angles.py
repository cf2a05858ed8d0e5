"""Matrices whose choices hold angles do all that a family does."""

import io
import json
import pickle
import subprocess
from functools import cache

import numpy as np
import pytest
import sympy
from sympy import I, Rational, cos, exp, pi, sin, sqrt

import exactsh as sh
from tests import closed_forms, oracle, tools

s, t = sympy.symbols("s t")
ROTATION = [["cos(t)", "-sin(t)"], ["sin(t)", "cos(t)"]]
TWO_BASES = sh.Eigensteps(
    [[1], [1, 1], [1, 1, 1], [2, 1, 1, 0], [2, 2, 1, 0, 0], [2, 2, 2, 0, 0, 0]]
)


def general(N, M):
    return sh.untf(N, M).polytope().frame()


MAKERS = {
    "4-in-2": lambda: general(4, 2),
    "5-in-3": lambda: general(5, 3),
    "6-in-3": lambda: general(6, 3),
    "gram": lambda: general(5, 3).gram(),
    "large gram": lambda: sh.untf(6, 3).eigensteps().self_adjoint({(2, 2): "exp(I*t)"}),
    "negative": lambda: sh.Problem([2, 0, -1], [0, 1, 0]).polytope().self_adjoint(),
    "parameters": lambda: sh.Problem("a, b, 3 - a - b", [1, 1, 1]).polytope().frame(),
    "rotations": lambda: TWO_BASES.frame(TWO_BASES.all_choices()),
    "start": lambda: sh.untf(4, 2).polytope().table.frame(sh.Choices(start=ROTATION)),
    "multiples": lambda: (
        sh.untf(5, 3).eigensteps().frame({(2, 2): "exp(I*(t/2 - s + pi/3))", (3, 2): "exp(-2*I*t)"})
    ),
    "euler": lambda: sh.untf(4, 2).eigensteps().frame({(2, 1): cos(t) - I * sin(t)}),
    "irrational": lambda: (
        sh.Problem("1 + sqrt(2)/2, 1, 1 - sqrt(2)/2", [1, 1, 1])
        .eigensteps()
        .frame({(2, 2): "exp(2*pi*I/7)*exp(I*t)"})
    ),
}


@cache
def specimen(name):
    """A family, values for its variables, and its member there by numbers alone."""
    family = MAKERS[name]()
    domain = family.formula()._parts.domain
    point = {x: Rational(str(value)) for x, value in domain.point.items()}
    point |= {angle: pi * (k + 1) / 3 for k, angle in enumerate(family.choices.symbols)}
    steps = family.eigensteps.subs({x: v for x, v in point.items() if x not in domain.angles})
    numbers = {key: block.subs(point) for key, block in family.choices.items()}
    build = steps.frame if isinstance(family, sh.Frame) else steps.self_adjoint
    return family, point, build(numbers).to_numpy()


every_specimen = pytest.mark.parametrize("name", MAKERS)


@every_specimen
def test_each_way_to_the_matrix_gives_the_same(name):
    family, point, wanted = specimen(name)
    floats = [float(point[x]) for x in family.formula()._parts.variables]
    assert family.verify()
    assert np.allclose(family.subs(point).to_numpy(), wanted)
    assert np.allclose(family.lambdify()(*floats), wanted)
    assert np.allclose(closed_forms.formula_at(family.formula(), point), wanted)
    if name != "6-in-3":
        assert np.allclose(closed_forms.evaluated(family.matrix, point), wanted)
        assert family[1, 2] == MAKERS[name]()[1, 2] and family.latex() and str(family)


@pytest.mark.parametrize("name", ["5-in-3", "rotations", "start", "multiples", "euler"])
def test_factors(name):
    family, point, wanted = specimen(name)
    U = np.eye(family.M)
    for n, (v, W) in enumerate(family.factors()):
        assert np.allclose((U @ closed_forms.evaluated(v, point))[:, 0], wanted[:, n])
        U = U @ closed_forms.evaluated(W, point)


@every_specimen
def test_the_python_program(name, capsys):
    exec(specimen(name)[0].formula().code("python"), {})
    assert capsys.readouterr().out.startswith("Verified")


@pytest.mark.parametrize("name", ["5-in-3", "6-in-3", "rotations"])
def test_the_python_program_notices_a_wrong_angle(name):
    code = specimen(name)[0].formula().code("python")
    wrong = code.replace("exp(I*", "exp(", 1)
    with pytest.raises(AssertionError, match="FAILED"):
        exec(wrong, {})


def test_the_matlab_programs(tmp_path):
    octave = tools.program("octave-cli", "octave")
    for k, name in enumerate(MAKERS):
        (tmp_path / f"case{k}.m").write_text(specimen(name)[0].formula().code("matlab"), "ascii")
    (tmp_path / "cases.m").write_text("".join(f"clear; case{k};\n" for k in range(len(MAKERS))))
    run = subprocess.run([octave, "-q", "cases.m"], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.count("Verified") == len(MAKERS), run.stdout + run.stderr


def test_the_mathematica_program_spells_the_functions():
    code = specimen("rotations")[0].formula().code("mathematica")
    assert all(x in code for x in ("Exp[I*theta4x3]", "Cos[phi3x2]", "Sin[", "theta4x3 = 11/10;"))


def test_the_general_frame_of_five_vectors_takes_one_page(tmp_path):
    source = general(5, 3).formula().latex(standalone=True)
    assert "Conversely" in source and r"e^{i \theta_{3;3}}" in source
    (tmp_path / "page.tex").write_text(source, "ascii")
    command = [tools.program("pdflatex"), "-interaction=nonstopmode", "page"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "(1 page" in log and "Overfull" not in log


@every_specimen
def test_saving_and_pickling(name):
    family = specimen(name)[0]
    for thing in (family, family.choices):
        file = io.StringIO()
        sh.save(thing, file)
        assert json.loads(file.getvalue())["version"] == 2
        assert sh.load(io.StringIO(file.getvalue())) == thing == pickle.loads(pickle.dumps(thing))


def test_a_saved_angle_keeps_its_assumptions():
    real, file = sympy.Symbol("t", real=True), io.StringIO()
    sh.save(sh.Choices({(1, 1): exp(I * real)}), file)
    assert sh.load(io.StringIO(file.getvalue())).symbols == (real,)


def test_the_overlaps_of_four_vectors_in_the_plane():
    P = sh.untf(4, 2).polytope()
    (x,), (theta,) = P.symbols, P.table.all_choices().symbols
    G = P.frame().gram().matrix
    assert P.table.inner[1] == (2 - x, x) and dict(P.frame().choices) == {
        (2, 2): sympy.Matrix([exp(I * theta)])
    }
    wanted = [(1 - x) ** 2, x * (2 - x) * (1 - cos(theta)) / 2, x * (2 - x) * (1 + cos(theta)) / 2]
    for j, square in enumerate(wanted, 1):
        assert oracle.is_zero(G[0, j] * G[j, 0] - square.rewrite(exp))
    tetrahedron = P.frame().subs(x="1 - 1/sqrt(3)", theta_2_2="pi/2")
    assert tetrahedron.is_equiangular and tetrahedron.coherence == 1 / sqrt(3)
    assert not P.frame().subs(x="1 - 1/sqrt(3)").is_equiangular


def test_the_written_entries_are_tight_for_all_angles():
    F = specimen("rotations")[0].matrix
    conjugate = F.xreplace({I: -I}).T
    assert oracle.is_zero((F * conjugate - 2 * sympy.eye(3)).applyfunc(lambda x: x.rewrite(exp)))


def test_what_a_family_in_angles_says_of_itself():
    steps = sh.untf(3, 2).top_kill()
    F = steps.frame({(1, 1): "exp(I*t)", (0, 1): ROTATION})
    assert F.is_tight and F.is_equiangular and F.frame_bounds == (Rational(3, 2),) * 2
    assert "for all real t" in F.verify().statement
    complement = F.naimark_complement()
    assert oracle.is_zero(complement.gram().matrix + F.gram().matrix - sympy.eye(3) * 3 / 2)
    loose = sh.Eigensteps([[1], ["3/2", "1/2"]]).frame({(1, 1): "exp(I*t)"})
    assert oracle.is_zero(loose.frame_operator - loose.matrix * loose.matrix.xreplace({I: -I}).T)
    longer = sh.complete(loose)
    assert longer.is_tight and longer[:, :2] == loose.matrix
    for ask in (F.evalf, F.to_numpy, lambda: F.coherence, lambda: F.latex(decimals=2)):
        with pytest.raises(sh.InputError, match="subs"):
            ask()


@pytest.mark.parametrize(
    ("value", "wanted"),
    [
        (0, 1),
        ("pi", I),
        ("3*pi", -I),
        (2 * pi / 3, (1 + sqrt(3) * I) / 2),
        ("2*acos(1/3)", (1 + 2 * sqrt(2) * I) / 3),
        ("-acos(7/25)", (4 - 3 * I) / 5),
        ("2*s + pi", I * exp(I * s)),
    ],
)
def test_an_angle_takes_any_value_with_an_algebraic_exponential(value, wanted):
    F = sh.untf(3, 2).top_kill().frame({(1, 1): "exp(I*t/2)"})
    assert oracle.is_zero(2 * F.subs(t=value)[0, 1] - wanted)


@pytest.mark.parametrize("value", [1, np.pi / 2, "0.5", "I*pi", "sqrt(2)*pi", "pi*s", "sqrt(2)*s"])
def test_other_values_are_refused(value):
    with pytest.raises(sh.InputError, match=r"lambdify|not affine"):
        general(4, 2).subs(theta_2_2=value)


def test_values_may_come_in_any_order_and_on_the_boundary():
    F = general(5, 3)
    whole = F.subs(x="1/4", y="1/2", theta_3_3="pi/3", theta_2_2=0)
    assert whole == F.subs(theta_2_2=0, y="1/2").subs("theta_3;3", pi / 3).subs(x="1/4")
    assert F.subs(theta_3_3=0, theta_2_2=0) == F.eigensteps.frame()
    corner = F.subs(x="1/3", y=1)
    assert corner.choices.symbols == F.choices.symbols
    assert sh.verify_frame(corner.subs(theta_3_3="pi/2", theta_2_2="pi/4").matrix, sh.untf(5, 3))
    with pytest.raises(sh.InputError, match="no symbol t; the symbols are: x, y, theta_3;3"):
        F.subs(t=0)


def test_lambdify_broadcasts_over_angles():
    frame_at = general(5, 3).lambdify()
    frames = frame_at(0.25, [[0.5], [0.1]], theta_2_2=np.linspace(0, 6, 4), theta_3_3=1)
    assert frames.shape == (2, 4, 3, 5) and np.isnan(frames[1]).all()
    assert np.allclose(frames[0] @ frames[0].conj().swapaxes(1, 2), np.eye(3) * 5 / 3)
    assert np.isnan(frame_at(0.25, 0.5, np.inf, 0)).all()
    assert specimen("start")[0].lambdify()(0.5, 1).dtype == float


@pytest.mark.parametrize(
    "written",
    [
        "e^{it}",
        r"\cos t + i \sin t",
        "cos(t) + I*sin(t)",
        "exp(I*t/2)^2",
        "1/exp(-I*t)",
        exp(I * t),
    ],
)
def test_ways_to_write_a_phase(written):
    choices = sh.Choices({(1, 1): written})
    assert choices == sh.Choices({(1, 1): "z"}, where="z = exp(I*t)") and choices.symbols == (t,)
    assert choices != sh.Choices({(1, 1): "exp(I*s)"})


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("cos(t)", "not unitary for all real values"),
        ([["cos(t)", "sin(t)"], ["sin(t)", "cos(t)"]], "not unitary for all real values"),
        ([["cos(t)", "-sin(s)"], ["sin(s)", "cos(t)"]], "not unitary for all real values"),
        ("t", r"where=.*exp\(I\*t\)"),
        ("t*exp(I*t)", "only in sums of products"),
        ("exp(t)", "only in sums of products"),
        ("exp(I*t^2)", "only in sums of products"),
        ("exp(2*pi*I*t)", "only in sums of products"),
        ("exp(I*sqrt(2)*t)", "only in sums of products"),
        ("sqrt(exp(I*t))", "only in sums of products"),
        ("cos(t)/cos(t)", "only in sums of products"),
        ("exp(I*(t + 1))", "transcendental"),
        (exp(I * sympy.Symbol("t", imaginary=True)), "an angle is real"),
        (exp(I * t) * exp(I * sympy.Symbol("t", real=True)), "both called t"),
    ],
)
def test_bad_choices(written, message):
    with pytest.raises(sh.InputError, match=message):
        sh.Choices({(0, 1): written})


def test_a_symbol_of_the_table_is_no_angle():
    with pytest.raises(sh.InputError, match="x is a symbol of the table"):
        sh.untf(4, 2).polytope().table.frame({(2, 2): "exp(I*x)"})
    with pytest.raises(sh.InputError, match="x is a symbol of the table"):
        general(4, 2).subs(theta_2_2="x")


def test_a_formula_says_what_it_covers():
    def converse(matrix):
        return " ".join(matrix.formula().text().split()).partition("Conversely, ")[2]

    assert converse(general(5, 3)) == (
        "every such complex frame whose table of eigensteps is interior equals F for some "
        "eigensteps and angles as above, up to a unitary and the phases of the vectors. The real "
        "ones arise at the angles 0 and pi."
    )
    assert "D* G D" in converse(general(5, 3).gram())
    assert "same eigensteps as F" in converse(general(5, 3).subs(x="1/4"))
    assert "angle in an exponent" in converse(specimen("rotations")[0])
    # These lack an angle that matters, or a rotation within an eigenspace.
    for fewer in (general(5, 3).subs(theta_2_2=0), general(5, 3).subs(x="1/3", y=1)):
        assert not converse(fewer)
    assert not converse(general(5, 3).subs(theta_2_2="theta_3_3"))


def test_short_entries_are_plain():
    x, y = sympy.symbols("x y")
    assert general(5, 3).formula().matrix[0, 1] == 1 - y
    assert general(5, 3).gram().formula().matrix[3, 4] == Rational(2, 3) - x
    assert len(general(4, 2).formula().definitions) == 3  # two roots and a phase


def test_a_symbol_named_like_the_imaginary_unit_is_told_from_it():
    text = sh.untf(4, 2).polytope([sympy.Symbol("I")]).frame().formula().text()
    assert "0 < I < 1" in text and "exp(sqrt(-1)*theta_2;2)" in text
