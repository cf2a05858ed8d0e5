"""Frames and self-adjoint matrices that are given by entries with symbols."""

import pickle

import numpy as np
import pytest
import sympy

import exactsh as sh
from tests.checks.test_angle_claims import HADAMARD, NINE, t
from tests.oracle import R

x, z = sympy.symbols("x z")
MUBS = "[1 0 1/sqrt(2) 1/sqrt(2); 0 1 exp(I*t)/sqrt(2) -exp(I*t)/sqrt(2)]"


def test_the_nine_equiangular_vectors():
    F = sh.Frame(NINE, assuming=True)
    assert F.is_tight and F.is_equiangular and F.is_equal_norm and not F.is_parseval
    assert (F.coherence, F.frame_bounds, F.diagonal) == (R(1, 2), (3, 3), (1,) * 9)
    assert F.gram().spectrum == (3, 3, 3, 0, 0, 0, 0, 0, 0) and F.matrix.shape == (3, 9)
    assert "the coherence is 1/2" in str(F.verify())


@pytest.mark.parametrize(
    ("entries", "assuming", "tight", "equal_norm", "equiangular"),
    [
        (HADAMARD, True, True, True, True),
        (MUBS, True, True, True, False),
        ("[1 cos(t); 0 sin(t)]", True, False, True, True),
        ("[1 cos(t); 0 sin(t)]", "t = pi/2 or t = -pi/2", True, True, True),
        ("[x 0; 0 x]", "x > 0", True, True, True),
        ("[x 0; 0 x]", "x >= 0", False, True, True),  # the zero frame is not tight
        ("[x 0; 0 x]", "x^2 = 2 or x^2 = 0", False, True, True),
        ("[x 0; 0 1]", "x^2 = 1", True, True, True),
        ("[x 0; 0 1]", "x^2 = 1 or x = 1000/999", False, False, False),
        ("[1/(1+sqrt(x))-1/2]", "x >= 0", False, True, True),  # zero just at a pole of ours
        ("[1 1; z -z]", "|z| = 1", True, True, True),
    ],
)
def test_a_property_holds_only_if_it_holds_at_every_point(
    entries, assuming, tight, equal_norm, equiangular
):
    F = sh.Frame(entries, assuming=assuming)
    assert (F.is_tight, F.is_equal_norm, F.is_equiangular) == (tight, equal_norm, equiangular)


def test_values_that_vary():
    F = sh.Frame("[1 cos(t); 0 sin(t)]", assuming="0 <= t <= pi/2")
    assert F.coherence.subs(t, sympy.pi / 3) == R(1, 2) and F.gram()[0, 1] == sympy.cos(t)
    assert F.frame_operator[0, 1] == sympy.sin(t) * sympy.cos(t)
    with pytest.raises(sh.InputError, match="shown to be constant"):
        _ = F.frame_bounds
    assert "not always tight: it is not at t = " in str(F.verify()) and F.verify()
    assert sh.Frame("[x 0; 0 x]", assuming="x in R, x > 0").frame_bounds == (x**2, x**2)
    assert sh.Frame(MUBS, assuming=True).coherence == sympy.sqrt(2) / 2


def test_a_formula_has_no_pole_of_ours():
    F = sh.Frame("[1/(1+sqrt(x))]", assuming="x >= 0")
    assert F.diagonal[0].subs(x, 1) == R(1, 4) == F.gram().matrix[0].subs(x, 1)


def test_members():
    F = sh.Frame("[x*cos(t) sin(t); 1/x exp(I*t)]", assuming="x > -1, 0 <= t <= pi")
    member = F.subs(x=2, t="acos(1/3)")
    expected = F.matrix.subs({x: 2, t: sympy.acos(R(1, 3))})
    assert np.allclose(member.to_numpy(), np.array(expected.evalf(), complex))
    assert F.subs(x=2).subs(t="acos(1/3)") == member and F.subs(x=2)[1, 0] == R(1, 2)
    assert F.gram().subs(t="acos(1/3)", x=2) == member.gram()
    for values, message in [
        ({"x": -2, "t": 0}, "x > -1 fails"),
        ({"x": 0, "t": 0}, "divides by zero"),
        ({"x": 1, "t": 1}, "not evidently algebraic"),
        ({"x": "I"}, "is not real"),
        ({"x": -3}, "x > -1 fails"),
    ]:
        with pytest.raises(sh.InputError, match=message):
            F.subs(values)


def test_a_self_adjoint_family():
    G = sh.SelfAdjoint("[x sqrt(x-x^2); sqrt(x-x^2) 1-x]", assuming="0 <= x <= 1")
    assert (G.spectrum, G.diagonal) == ((1, 0), (x, 1 - x))
    with pytest.raises(sh.InputError, match="not self-adjoint at z = "):
        sh.SelfAdjoint("[0 z; z 0]", assuming="|z| = 1")


def test_a_claim_takes_the_familys_own_domain():
    F = sh.Frame("[sqrt(x) sqrt(1-x)]", assuming="0 <= x <= 1")
    assert sh.verify_frame(F, [1], "x, 1 - x").statement.endswith("0 <= x, x <= 1")
    assert "for all real x" in sh.verify(F.gram(), [1], "x, 1 - x").statement
    assert sh.verify_frame(F, [1], [0, 1], assuming="x = 0") and sh.Frame(F) == F


def test_symbols_need_assuming_and_the_error_says_so():
    with pytest.raises(sh.InputError, match="assuming=True"):
        sh.Frame("[1 x]")
    assert sh.Frame("[1 2]", assuming="x > 0") == sh.Frame("[1 2]")


@pytest.mark.parametrize("member", ["evalf", "to_numpy", "formula", "factors", "lambdify", "plot"])
def test_what_needs_numbers_or_a_table_says_so(member):
    with pytest.raises(sh.InputError, match="a family given by its entries"):
        getattr(sh.Frame("[1 x; 0 1]", assuming=True), member)()


def test_it_is_shown_as_it_was_written():
    F = sh.Frame("[1 exp(I*t); x^2/x 0]", assuming="x > 0")
    assert "e^{i t}" in F.latex() and "e^{i t}" in F._repr_latex_() and "exp(I*t)" in str(F)
    assert repr(F) == "<Frame 2x2, given by its entries, for all real t, x with x > 0>"
    assert sh.Frame("[1 exp(I*t); x^2/x 0]", assuming="x > 1") != F


@pytest.mark.parametrize(
    "make",
    [
        lambda: sh.Frame(NINE, assuming="0 < t < pi/3 or t = pi"),
        lambda: sh.Frame("[cbrt(x) cos(2*pi*t)/abs(z)]", assuming="x < 0, z in C, t in R").gram(),
        lambda: sh.Frame([[sympy.Symbol("p", positive=True), x]], assuming="p < 1").subs(x=1),
    ],
)
def test_it_is_saved_and_pickled_whole(make, tmp_path):
    F = make()
    sh.save(F, tmp_path / "family.json")
    for copy in (sh.load(tmp_path / "family.json"), pickle.loads(pickle.dumps(F))):
        assert copy == F and hash(copy) == hash(F) and copy.diagonal == F.diagonal


def test_a_family_from_its_vectors():
    F = sh.Frame.from_vectors([[1, 0], [0, 1], ["cos(t)", "sin(t)"]], assuming=True)
    assert F.shape == (2, 3) and F.frame_bounds == (1, 2)


def test_parseval_is_proved_where_no_member_is_algebraic():
    assert sh.Frame("[c*exp(I*t) s]", assuming="c^2 + s^2 = 1, t = 1").is_parseval
    assert not sh.Frame("[c*exp(I*t) s]", assuming="c^2 + s^2 = 4").is_parseval


@pytest.mark.parametrize(
    ("entry", "value", "number"), [("cos(pi*t)", "1/3", R(1, 2)), ("cos(t)", "acos(1/3)", R(1, 3))]
)
def test_a_value_for_one_angle_goes_into_the_entries(entry, value, number):
    F = sh.Frame([[entry, "x"]], assuming="0 < t < 2 and (t > 5 or x > 0)").subs(t=value)
    assert F.matrix.tolist() == [[number, x]] and "all real x with (x > 0)" in repr(F)


def test_values_that_no_member_has():
    n = sympy.Symbol("n", integer=True)
    with pytest.raises(sh.InputError, match="declared"):
        sh.Frame([[n, x]], assuming=True).subs(n="1/2")
    with pytest.raises(sh.InputError, match="fails at y = -1"):
        sh.Frame("[x y]", assuming="x*sqrt(y)^2 < 1").subs(y=-1)
    with pytest.raises(sh.InputError, match="transcendental"):
        sh.Frame("[x y]", assuming=True).subs(y="acos(1/3)")


def test_the_symbols_keep_their_kinds():
    F = sh.Frame("[x 1; 1 -x]", assuming=True)
    assert sh.verify_frame(F, ["x*conj(x) + 1"] * 2, ["x*conj(x) + 1"] * 2)
    assert not sh.Frame("[1 z*w; z -1]", assuming="abs(z*w) = 1").subs(w=1).is_tight


def test_the_two_odd_roots_are_shown_apart():
    latex = sh.Frame([["cbrt(x)", "x^(1/3)"]], assuming="x < 0").latex()
    assert latex.count(r"\sqrt[3]{x}") == 1 and "^{1/3}" in latex
