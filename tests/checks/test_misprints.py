import re

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import hadamard

import exactsh as sh
from exactsh.checks import misprints
from exactsh.limits import Budget

PAPER = sh.untf(5, 3).top_kill().frame()


def flipped(matrix, *places):
    changed = sympy.Matrix(matrix)
    for place in places:
        changed[place] *= -1
    return changed


def named(report):
    """The changes that a report names, each as its places, counted from 0."""
    remark = " ".join(check.detail for check in report.checks).partition("changing the sign")[2]
    changes = (re.findall(r"\((\d+), (\d+)\)", each) for each in remark.split(" or of "))
    return [[(int(i) - 1, int(j) - 1) for i, j in change] for change in changes if change]


def test_a_flipped_sign_in_the_papers_frame_is_found():
    report = sh.verify_frame(flipped(PAPER.matrix, (1, 2)), PAPER.spectrum, PAPER.diagonal)
    assert [check.holds for check in report.checks] == [True, False]
    detail = report.checks[1].detail
    assert "rows 1 and 2 are not orthogonal, as their inner product is sqrt(5)/3" in detail
    assert named(report) == [[(0, 2)], [(1, 2)]]  # the two differ by the sign of vector 3


def test_a_row_of_the_wrong_norm_is_named():
    detail = sh.verify_frame([[1, 0, 0], [0, 2, 0], [0, 0, 3]], [1] * 3, [1, 4, 9]).checks[1].detail
    assert detail.startswith("row 2 has squared norm 4, not 1; the norm of row 3 is wrong too")
    assert "changing" not in detail


def test_many_pairs_of_rows_are_counted():
    H = hadamard(64)
    H[40, 17] *= -1
    report = sh.verify_frame(H, [64] * 64, [64] * 64)
    assert "nor are row 41 and rows 2, 3, 4, 5 and 58 more" in report.checks[1].detail
    assert named(report) == [[(40, 17)]]
    detail = sh.verify_frame([[1] * 3] * 3, [3] * 3, [3] * 3).checks[1].detail
    assert "nor are rows 1 and 3, or 2 and 3" in detail


@pytest.mark.parametrize(
    ("places", "wanted"),
    [([(0, 2)], [[(0, 2)]]), ([(1, 1)], [[(1, 1)]]), ([(0, 1), (1, 0)], None)],
)
def test_a_sign_of_a_self_adjoint_matrix_is_found(places, wanted):
    G = sympy.Matrix([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
    report = sh.verify(flipped(G, *places), [4, 1, 1], [2, 2, 2])
    pairs = [[(0, 1), (1, 0)], [(0, 2), (2, 0)], [(1, 2), (2, 1)]]
    assert not report and len(report.checks) <= 3 and named(report) == (wanted or pairs)


@pytest.mark.parametrize("scale", [sympy.Integer(10) ** 400, sympy.Rational(1, 10**400)])
def test_the_size_of_the_entries_does_not_matter(scale):
    spectrum, norms = ([x * scale**2 for x in xs] for xs in (PAPER.spectrum, PAPER.diagonal))
    assert [(1, 2)] in named(
        sh.verify_frame(flipped(PAPER.matrix, (1, 2)) * scale, spectrum, norms)
    )


def test_a_change_that_only_floats_accept_is_not_named():
    tiny = sympy.Rational(1, 10**40)
    F = [[1, 1], [1, 1 + tiny]]
    claim = [2, 2], [2, 1 + (1 + tiny) ** 2]
    assert not (report := sh.verify_frame(F, *claim)) and named(report) == []


def test_a_search_that_is_too_dear_leaves_the_refutation(monkeypatch):
    monkeypatch.setattr(misprints, "trial_budget", lambda _: Budget(1, ""))
    report = sh.verify_frame(flipped(PAPER.matrix, (1, 2)), PAPER.spectrum, PAPER.diagonal)
    assert not report and named(report) == []


@settings(max_examples=15)
@given(st.randoms(use_true_random=False), st.booleans())
def test_any_flipped_sign_is_explained_and_each_explanation_is_true(random, frame):
    rows = [
        [random.randint(-3, 3) + random.choice([0, 1]) * sympy.I for _ in range(4)] for _ in "abc"
    ]
    F = sympy.Matrix(rows)
    A = F if frame else (F.H * F).expand()
    exact = sh.Frame(F)
    spectrum, diagonal = exact.spectrum, exact.diagonal
    i, j = random.randrange(A.rows), random.randrange(A.cols)
    wrong = flipped(A, (i, j)) if frame else flipped(A, *{(i, j), (j, i)})
    report = (sh.verify_frame if frame else sh.verify)(wrong, spectrum, diagonal)
    assert bool(report) != bool(named(report))
    for change in named(report):
        B = flipped(wrong, *change)
        H, right = (B * B.H, F * F.H) if frame else (B, A)
        assert H.expand().charpoly() == right.expand().charpoly()


def test_a_sign_in_a_rounded_frame_is_found():
    rounded = PAPER.to_numpy().round(4)
    rounded[1, 2] *= -1
    report = sh.verify_frame(rounded, PAPER.spectrum, PAPER.diagonal, tolerance="1e-4")
    assert not report and named(report) == [[(0, 2)], [(1, 2)]]
    rounded[1, 3] += 0.002
    assert named(sh.verify_frame(rounded, PAPER.spectrum, PAPER.diagonal, tolerance="1e-4")) == []
