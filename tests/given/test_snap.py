from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, sqrt

import exactsh as sh
from tests import tools
from tests.given import rounded
from tests.given.rounded import FRAMES, PAPER, check, printed

PAPER_FRAME = sympy.Matrix(
    [
        [1, Rational(2, 3), -1 / sqrt(6), Rational(-1, 6), Rational(1, 6)],
        [0, sqrt(5) / 3, sqrt(30) / 6, sqrt(5) / 6, -sqrt(5) / 6],
        [0, 0, 0, sqrt(30) / 6, sqrt(30) / 6],
    ]
)


@pytest.mark.parametrize("claim", [(), (["5/3"] * 3,), (None, [1] * 5), (["5/3"] * 3, [1] * 5)])
def test_the_papers_frame_comes_back(claim):
    assert sh.snap_frame(PAPER, *claim).matrix == PAPER_FRAME


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.longdouble, np.complex128])
def test_the_papers_frame_comes_back_from_floats(kind):
    assert sh.snap_frame(np.array(PAPER_FRAME, float).astype(kind)).matrix == PAPER_FRAME


def test_a_rounded_frame_is_not_tight_and_says_what_to_call():
    text = "[1.0000 -0.5000 -0.5000; 0 0.8660 -0.8660]"
    with pytest.warns(UserWarning, match="snap_frame"):
        assert not sh.Frame(text).is_tight
    assert sh.snap_frame(text)[1, 1] == sqrt(3) / 2


@pytest.mark.parametrize("name", FRAMES)
def test_doubles(name):
    A, spectrum, diagonal = FRAMES[name]()
    check(sh.snap_frame(A), A, 1e-9, spectrum, diagonal)
    check(sh.snap(G := A.conj().T @ A), G, 1e-9, spectrum, diagonal)


@pytest.mark.parametrize("name", FRAMES)
def test_four_places(name):
    A, spectrum, diagonal = FRAMES[name]()
    check(sh.snap_frame(printed(A, 4)), A.round(4), 1e-4, spectrum, diagonal)


@pytest.mark.parametrize("power", [-8, 8])
@pytest.mark.parametrize("name", ["generic", "Top Kill", "a basis twice"])
def test_scales(name, power):
    A, spectrum, diagonal = FRAMES[name]()
    A, square = A * 10.0**power, Fraction(100) ** power
    claim = ([x * square for x in part] for part in (spectrum, diagonal))
    check(sh.snap_frame(A), A, 10.0 ** (power - 9), *claim)


def test_a_negative_spectrum():
    Q = rounded.unitary(5, is_complex=True)
    A = Q * [3, 0, -1, -1, -2.5] @ Q.conj().T
    check(sh.snap(A), A, 2e-9, [3, -1, -1, Fraction(-5, 2)])


@pytest.mark.parametrize("spectrum", [np.arange(1, 10) / 5, [4, 2, 0, 0, 0, 0]])
def test_a_correlation_matrix_from_scipy(spectrum):
    A = tools.module("scipy.stats").random_correlation.rvs(spectrum, random_state=1)
    exact = [Fraction(str(x)) for x in spectrum]
    check(sh.snap(A, spectrum, np.ones(len(A))), A, 1e-9, exact, [1] * len(A))


@given(rounded.tables(), st.integers(0, 99), st.booleans(), st.integers(2, 8))
def test_a_rounded_frame_snaps_back(steps, seed, is_complex, places):
    A = steps.frame(steps.random_choices(seed, "complex" if is_complex else "real")).to_numpy()
    F = sh.snap_frame(printed(A.round(places), places), steps.spectrum, steps.diagonal)
    check(F, A.round(places), 10.0**-places, steps.spectrum, steps.diagonal)


@pytest.mark.parametrize("frame", [True, False])
def test_a_result_is_an_ordinary_matrix(frame, tmp_path):
    A = rounded.generic(6, 3)
    A = A if frame else A.T @ A
    X = (sh.snap_frame if frame else sh.snap)(A)
    assert X.verify() and r"\begin" in X.latex(decimals=4)
    sh.save(X, tmp_path / "x.json")
    assert sh.load(tmp_path / "x.json") == X
    G = A.T @ A if frame else A
    for n, row in enumerate(X.eigensteps.inner, 1):
        assert np.allclose(np.linalg.eigvalsh(G[:n, :n])[::-1], np.array(row, float), atol=1e-8)


def test_the_distance_is_a_close_upper_bound():
    A = rounded.generic(6, 3).round(4)
    F = sh.snap_frame(A, tolerance="1e-4")
    gap = max(map(abs, F.evalf(40) - sympy.Matrix(A).applyfunc(Rational)))
    assert gap <= F.distance(A) <= min(gap * 1.0001, Rational(1, 10**4))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sh.snap([[1.0, np.nan], [np.nan, 1.0]]), "row 1, column 2"),
        (lambda: sh.snap_frame([[1.0, np.inf]]), "row 1, column 2"),
        (lambda: sh.snap(PAPER), "3x5.*use snap_frame"),
        (lambda: sh.snap_frame(PAPER, None, [1, 1, 1]), "3 values.*transpose"),
        (lambda: sh.snap_frame(PAPER, [2, 1, 1, 1]), "4 values.*3 rows"),
        (lambda: sh.snap([[1.0, 0.5], [0.25, 1.0]]), r"self-adjoint: entry \(1, 2\)"),
        (lambda: sh.snap_frame(PAPER, "a, 2, 3 - a"), "symbol a"),
        (lambda: sh.snap_frame(PAPER, [2, 2, 1]), "eigenvalue 1 is about 1.66"),
        (lambda: sh.snap_frame(PAPER, None, [1, 1, 2, 1, 1]), "column 3 is about 1"),
    ],
)
def test_errors_name_their_cause(call, words):
    with pytest.raises(sh.InputError, match=words):
        call()


@pytest.mark.parametrize("tolerance", [0, -1e-4, "0", float("nan"), float("inf"), "x", True, 1j])
def test_a_tolerance_is_positive(tolerance):
    with pytest.raises(sh.InputError, match="tolerance must be a positive"):
        sh.snap_frame(PAPER, tolerance=tolerance)
    with pytest.raises(sh.InputError, match="tolerance must be a positive"):
        sh.Problem([1.5, 0.5], [1, 1], tolerance=tolerance)


def test_the_claim_tells_simple_entries_from_accidents():
    """To four places, √7/6 is also 1 − √5/4."""
    A = rounded.harmonic(7, [1, 2, 4])
    assert abs(sympy.im(sh.snap(printed(A.conj().T @ A, 4))[0, 1])) == sqrt(7) / 6


def test_simple_entries_with_eigenvalues_of_a_huge_degree_are_passed_over():
    A = np.sqrt(np.add.outer(np.arange(40) ** 2, np.arange(40) ** 2) % 7 + 1)
    A += np.diag(np.arange(40))
    G = sh.snap(A)
    check(G, A, 4e-8)
    assert all(x.is_Rational for x in G.spectrum)


@pytest.mark.parametrize("spectrum", [[1.6667] * 3, "1.6667 1.6667 1.6666", [5 / 3] * 3])
def test_a_rounded_claim_moves_only_if_it_has_no_solution(spectrum):
    found = sh.snap_frame(PAPER, spectrum, [1] * 5, tolerance="1e-3").spectrum
    assert found[0] == (Rational("1.6667") if isinstance(spectrum, str) else Rational(5, 3))


def test_short_floats_get_advice_that_works():
    A = rounded.generic(6, 3).round(4)
    with pytest.warns(UserWarning, match='pass tolerance="1e-4"'):
        assert not sh.snap_frame(A).is_tight
    with pytest.raises(sh.InputError, match='pass tolerance="1e-4"'):
        sh.snap_frame(A, [2, 2, 2])
    assert sh.snap_frame(A, tolerance="1e-4").is_tight


def test_extreme_tolerances():
    A = rounded.generic(5, 2)
    check(sh.snap_frame(A, ["5/2"] * 2, [1] * 5, "1e400"), A, 2, [Fraction(5, 2)] * 2, [1] * 5)
    assert sh.snap_frame(A, tolerance="1e-100").distance(A) <= Rational(1, 10**100)


def test_more_eigenvalues_than_vectors():
    with pytest.raises(sh.MajorizationError, match="2 vectors cannot have 3"):
        sh.snap_frame(np.eye(3, 2), [1, 1, 1], tolerance=2)


@pytest.mark.parametrize("factor", [Fraction(1, 50), 30, 900])
def test_scales_that_are_not_taken_out(factor):
    A = rounded.generic(7, 3) * float(factor)
    claim = [Fraction(7, 3) * factor**2] * 3, [factor**2] * 7
    check(sh.snap_frame(printed(A, 5), *claim), A.round(5), 1e-5, *claim)


def test_a_matlab_printout_with_a_common_factor():
    A = rounded.generic(7, 3).round(4)
    F = sh.snap_frame("F =\n\n   1.0e+03 *\n\n" + printed(A, 4))
    check(F, 1000 * A, 0.1)
    assert F.is_tight


def test_a_table_is_not_irrational_by_accident():
    for seed in range(8):
        G = sh.snap(np.corrcoef(np.random.default_rng(seed).normal(size=(5, 20))))
        assert all(x.is_Rational for row in G.eigensteps.inner for x in row)
