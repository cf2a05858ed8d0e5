"""Decimals are correctly rounded, and a tie goes away from zero, against Python's `decimal`."""

import re
from decimal import ROUND_HALF_UP, Decimal

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactsh as sh
from exactsh.render.decimals import rounded
from exactsh.step_b import rounding


def numbers(text):
    return re.findall(r"-?[0-9.]+", text)


@given(st.integers(-999, 999), st.integers(0, 3), st.sampled_from([-1, 0, 1]), st.booleans())
def test_at_and_beside_a_tie(whole, places, side, is_irrational):
    tie = Decimal(10 * whole + 5).scaleb(-places - 1)
    entry = f"({10 * whole + 5})/10^{places + 1} + ({side})*10^-400*sqrt({1 + is_irrational})"
    near = tie + side * Decimal("1e-10")
    expected = str(near.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0)
    F = sh.Frame([[entry]])
    assert numbers(F.text(decimals=places)) == [expected]
    assert expected in numbers(F.latex(decimals=places).replace("- ", "-"))
    assert expected in numbers(sh.Eigensteps([[entry]]).text(decimals=places).splitlines()[-1])


def test_ties_in_both_parts():
    assert sh.Frame([["3/20", "7/20"]]).text(decimals=1) == "[0.2, 0.4]"
    assert numbers(sh.Frame([["-3/20 + 7/20*I"]]).text(decimals=1)) == ["-0.2", "0.4"]


@pytest.mark.parametrize("limit", [rounding.EXPANSION, 0])
@pytest.mark.parametrize(("nudge", "digit"), [("0", "4"), ("-10^-90", "3"), ("10^-90", "4")])
def test_ties_in_a_matrix_from_step_b(monkeypatch, limit, nudge, digit):
    monkeypatch.setattr(rounding, "EXPANSION", limit)
    steps = sh.Eigensteps([[1], [f"27/20 + {nudge}", f"13/20 - ({nudge})"]])
    assert numbers(steps.frame().text(decimals=1))[1] == f"0.{digit}"
    assert numbers(steps.self_adjoint().text(decimals=1))[1:3] == [f"0.{digit}"] * 2


@pytest.mark.parametrize(("sign", "expected"), [(1, "1"), (-1, "-1")])
def test_a_disguised_tie(sign, expected):
    c = [sympy.cos(k * sympy.pi / 7) for k in (1, 2, 3)]
    x = sympy.Symbol("x")
    root = sympy.CRootOf(x**3 - 2, 0)
    zeros = root - sympy.cbrt(2), 1 / (1 + sympy.sqrt(2)) + 1 - sympy.sqrt(2)
    for zero in (0, *zeros):
        assert str(rounded(sign * (c[0] - c[1] + c[2]) + zero, 0)) == expected
