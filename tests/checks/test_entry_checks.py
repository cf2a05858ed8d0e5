"""Each check of a claim about exact entries, with a false claim that only that check catches."""

import pytest

import exactsh as sh
from exactsh.checks import misprints

C = "cos(pi/7)"  # keeps a matrix from being similar to a rational one


@pytest.mark.parametrize(
    ("F", "spectrum", "norms"),
    [
        ("[1 1; 1 -1]", [2, 2], [3, 1]),
        ("[1 1; 1 -1]", [2, 2], [2, 2, 0]),
        ("[1 1; 1 1]", [2, 2], [2, 2]),  # the rows have the right norms
        ("[1 1; 1 1]", [3, 1], [2, 2]),
        ("[1 1; 1 -1]", [2, 1], [2, 2]),  # the frame is tight, but the claim is not
        ("[1 0; 0 2]", ["5/2", "5/2"], [1, 4]),  # the rows are orthogonal
        ("[1 1]", [1, 1], [1, 1]),  # more eigenvalues than rows
    ],
)
def test_false_claims_about_frames(F, spectrum, norms):
    assert not sh.verify_frame(F, spectrum, norms)


@pytest.mark.parametrize(
    ("G", "spectrum", "diagonal"),
    [
        ("[2 1; 0 1]", [2, 1], [2, 1]),  # only not self-adjoint
        ("[1 0 0; 0 1 0]", [1, 1], [1, 1]),
        ("[2 0; 0 1]", [2, 1], [1, 2]),
        ("[0 1; 1 0]", [2, -2], [0, 0]),
        (f"[0 {C}; {C} 0]", [0, 0], [0, 0]),  # one value is claimed, and the first trace agrees
    ],
)
def test_false_claims_about_self_adjoint_matrices(G, spectrum, diagonal):
    assert not sh.verify(G, spectrum, diagonal)


def test_two_claimed_values_take_four_traces():
    """The spectra ±(5, 5) and ±(7, 1) agree in the traces of their first three powers."""
    G = f"[0 7*{C} 0 0; 7*{C} 0 0 0; 0 0 0 {C}; 0 0 {C} 0]"
    report = sh.verify(G, [f"{k}*{C}" for k in (5, 5, -5, -5)], [0] * 4)
    assert not report and "G^4" in str(report)


def test_a_change_of_sign_is_named_only_once_it_is_proved(monkeypatch):
    monkeypatch.setattr(misprints, "suspects", lambda *args: [((0, 0),)])
    assert "changing the sign" not in str(sh.verify_frame("[1 1; 1 2]", ["7/2"] * 2, [2, 5]))
    rounded = sh.verify_frame("[1.0 1.0; 1.0 2.0]", ["7/2"] * 2, [2, 5], tolerance="1e-3")
    assert not rounded and "changing the sign" not in str(rounded)
    rounded = sh.verify_frame("[1.0 1.0; 1.0 2.0]", [6, 1], [2, 5], tolerance="1e-3")
    assert not rounded and "changing the sign" not in str(rounded)
