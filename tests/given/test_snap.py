import itertools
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


def test_lost_zeros_do_not_coarsen_the_tolerance():
    text = "1.0,0.731,0.412\n0.731,1.0,0.269\n0.412,0.269,1.0"
    assert sh.snap(text).distance(text) <= Rational(1, 1000)


def test_a_diagonal_of_ones_is_not_given_up_for_a_simple_eigenvalue():
    G = sh.snap("1 0.91 0.83\n0.91 1 0.49\n0.83 0.49 1")
    assert G.diagonal == (1, 1, 1) and abs(G.spectrum[-1] + 0.013) < 0.005


@pytest.mark.filterwarnings("ignore:.*looks equiangular")
@given(st.integers(0, 999), st.integers(3, 6), st.integers(1, 4), st.sampled_from([1, 2, 0.5]))
def test_a_printed_correlation_matrix_keeps_its_diagonal(seed, size, places, scale):
    A = np.corrcoef(np.random.default_rng(seed).normal(size=(size, size))) * scale
    A = (A + A.T) / 2
    np.fill_diagonal(A, scale)
    A = A.round(places)
    G = sh.snap("\n".join(",".join(map(repr, row)) for row in A.tolist()))
    check(G, A, 10.0**-places, diagonal=[Fraction(scale)] * size)


def test_the_integers_on_a_diagonal_are_kept():
    assert sh.snap("1 0.91 0.83\n0.91 1 0.49\n0.83 0.49 0.98").diagonal[:2] == (1, 1)


@pytest.mark.parametrize("seed", range(8))
def test_unit_vectors_are_not_given_up_for_a_simple_spectrum(seed):
    noise = np.random.default_rng(seed).normal(size=(3, 5)) / 60
    A = rounded.unit_columns(rounded.generic(5, 3, seed) + noise).round(2)
    check(sh.snap_frame(printed(A, 2)), A, 1e-2, diagonal=[1] * 5)


def test_an_evident_diagonal_yields_to_a_claimed_spectrum():
    assert sum(sh.snap("1.00 0.50\n0.50 1.00", ["1.505", "0.5"]).diagonal) == Rational("2.005")


TETRAHEDRON = rounded.sic([(3 + 3**0.5) ** 0.5, (1 + 1j) * ((3 - 3**0.5) / 2) ** 0.5])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("A", [TETRAHEDRON, rounded.sic([0, 1, -1]), rounded.icosahedron()])
def test_phases_on_the_vectors_do_not_cost_the_angles(A):
    A = A * np.exp(1j * np.arange(A.shape[1]))
    for source in (A, printed(A, 4), rounded.unitary(len(A), 1, True) @ A):
        F = sh.snap_frame(source)
        assert F.is_equiangular and F.is_tight and F.distance(source) <= 1e-4
    G = sh.snap(A.conj().T @ A).matrix
    assert len({sympy.expand(x * x.conjugate()) for x in G}) == 2


def test_angles_that_only_digits_show_to_be_equal_get_a_warning():
    A = rounded.unitary(3, 1, True) @ rounded.harmonic(7, [1, 2, 4]) * np.exp(1j * np.arange(7))
    with pytest.warns(UserWarning, match="could not be proved to be equiangular"):
        F = sh.snap_frame(A)
    moduli = abs(F.gram().to_numpy())[np.triu_indices(7, 1)]
    assert np.ptp(moduli) < 1e-15


def test_angles_that_are_lost_get_a_warning():
    A = rounded.sic([0, 1, -np.exp(0.4j)])
    with pytest.warns(UserWarning, match="looks equiangular within 1e-4.*is not equiangular"):
        assert not sh.snap_frame(printed(A, 4)).is_equiangular
    with pytest.warns(UserWarning, match="is not equiangular"):
        sh.snap(A.conj().T @ A)


def test_entries_that_are_not_algebraic():
    text = "[1 1; exp(0.7i) -exp(0.7i)]"
    F = sh.snap_frame(text)
    check(F, np.array([[1, 1], [np.exp(0.7j), -np.exp(0.7j)]]), 1e-9, [2, 2], [2, 2])
    assert F[0, 0] == F[0, 1] == 1 and 0 < F.distance(text) <= 1e-9


def test_sages_algebraic_numbers():
    x = "0.7071067811865475?"
    assert sh.snap_frame(f"[ {x}  {x}]\n[ {x} -{x}]")[1, 1] == -sqrt(2) / 2


@pytest.mark.parametrize("snap", [sh.snap, sh.snap_frame])
@pytest.mark.parametrize("places", [4, 17])
def test_a_large_matrix_is_refused_before_it_is_read(snap, places):
    A = np.random.default_rng(0).normal(size=(1000, 1000))
    A = (A + A.T).round(places)
    A[1, 2] = np.nan  # which only a full reading would find
    with pytest.raises(sh.TooLargeError, match=r"1000x1000 .*not started.*limit=None") as caught:
        snap(A)
    assert isinstance(caught.value, sh.UndecidedError)


def test_the_limit_of_a_snap():
    A = rounded.generic(12, 5)
    with pytest.raises(sh.UndecidedError, match="more than 500 operations"):
        sh.snap_frame(A, limit=500)
    assert sh.snap_frame(A, limit=None).is_tight


def test_simple_entries_need_no_table():
    H = tools.module("scipy.linalg").hadamard(32) / 32**0.5
    assert sh.snap_frame(printed(H, 4), limit=20_000).is_parseval


def test_a_claim_with_irrational_values():
    Q, spectrum = rounded.unitary(3), [sqrt(2), 1, -sqrt(2)]
    A = Q * np.array(spectrum, float) @ Q.T
    check(sh.snap(A, spectrum), A, 1e-9, spectrum)
    with pytest.raises(sh.UndecidedError):
        sh.snap([[0, 1], [1, 0]], ["sqrt(4/3)", "-sqrt(4/3)"], [0, 0], "0.1")


def test_a_wider_tolerance_is_offered_only_if_it_may_help():
    with pytest.raises(sh.InputError, match=r"default tolerance$"):
        sh.snap_frame(PAPER, [3, 1, 1])
    misprinted = PAPER.replace("0.7454", "0.7460")
    with pytest.raises(sh.InputError, match='pass tolerance="1e-3"'):
        sh.snap_frame(misprinted, None, [1] * 5)
    assert sh.snap_frame(misprinted, None, [1] * 5, "1e-3").matrix == PAPER_FRAME


def test_an_endless_claim_is_refused():
    with pytest.raises(sh.TooLargeError):
        sh.snap([[1.0]], itertools.count())


def test_a_problem_stands_for_the_claim():
    problem = sh.untf(5, 3)
    F = sh.snap_frame(problem.polytope().random_frames(1, seed=2)[0], problem)
    assert (F.spectrum, F.diagonal) == (problem.spectrum[:3], problem.diagonal)
