"""Published frames in large fields, against the Welch bound and against floats."""

from itertools import combinations

import mpmath
import numpy as np
import pytest
from sympy import I, Matrix, Rational, cbrt, cos, exp, pi, sqrt

import exactsh as sh
from tests import large_frames as frames

TINY = Rational(1, 10**50)
EQUIANGULAR = {
    "SIC 4": lambda: frames.orbit(frames.fiducial_4()),
    "SIC 5": lambda: frames.orbit(frames.fiducial_5()),
    "SIC 7": lambda: frames.orbit(frames.fiducial_7()),
    "SIC 8": lambda: frames.orbit(frames.fiducial_8()),
    "eleven": frames.eleven,
    "Paley 23": lambda: frames.paley(23),
    "Singer 21": lambda: frames.harmonic(21, (3, 6, 7, 12, 14), cbrt(2) + I * cos(pi / 9)),
    "Singer 40": lambda: frames.harmonic(40, (0, 1, 2, 4, 5, 8, 13, 14, 17, 19, 24, 26, 34)),
}


def welch(M, N):
    return sqrt(Rational(N - M, M * (N - 1)))


def claim(A):
    norm = (A[:, 0].H * A[:, 0])[0].expand()
    return [norm * A.cols / A.rows] * A.rows, [norm] * A.cols


@pytest.mark.parametrize("name", EQUIANGULAR)
def test_an_equiangular_tight_frame_is_proved(name):
    A = EQUIANGULAR[name]()
    F = sh.Frame(A)
    assert F.is_tight and F.is_equiangular and F.coherence == welch(*A.shape)
    assert sh.verify_frame(A, *claim(A))


@pytest.mark.parametrize("name", ["SIC 4", "SIC 7", "eleven", "Paley 23"])
def test_an_entry_that_is_slightly_off_is_found_out(name):
    A = EQUIANGULAR[name]()
    spectrum, diagonal = claim(A)
    A[1, 2] += TINY
    F = sh.Frame(A)
    assert not F.is_tight and not F.is_equiangular and not sh.verify_frame(A, spectrum, diagonal)
    with mpmath.workdps(90):
        B = mpmath.matrix([[mpmath.mpc(*x.as_real_imag()) for x in r] for r in A.n(100).tolist()])
        others = (j for j in range(A.cols) if j != 2)
        norm = mpmath.norm(B[:, 0]) * mpmath.norm(B[:, 2])
        largest = max(abs(mpmath.fdot(B[:, 2], B[:, j], True)) for j in others) / norm
        assert abs(F.coherence.n(90) - largest) < 1e-80 < 1e-55 < largest - welch(*A.shape)


def test_a_slight_turn_keeps_the_norms_and_spoils_the_angles():
    A = frames.orbit(frames.fiducial_7())
    A[1, 2] *= (1 + I * TINY) ** 2 / (1 + TINY**2)
    F = sh.Frame(A)
    assert F.is_equal_norm and not F.is_tight and not F.is_equiangular
    report = sh.verify_frame(A, [7] * 7, [1] * 49)
    assert [check.holds for check in report.checks] == [True, False]


def test_a_fiducial_with_a_root_of_its_own_in_each_part():
    def rooted(part):
        return sqrt((part**2).expand()) * (1 if part.n() > 0 else -1)

    parts = (x.expand().as_real_imag() for x in frames.fiducial_8())
    F = sh.Frame(frames.orbit([rooted(x) + I * rooted(y) for x, y in parts]))
    assert F.is_tight and F.is_equiangular and F.coherence == Rational(1, 3)


@pytest.mark.parametrize("p", [5, 7])
def test_mutually_unbiased_bases(p):
    F = sh.Frame(frames.unbiased(p))
    assert F.frame_bounds == (p + 1, p + 1) and not F.is_equiangular and F.coherence == 1 / sqrt(p)


def test_vectors_of_unequal_norms_tie_for_the_coherence():
    A = frames.paley(7)
    scales = [1, 1 + sqrt(2), cos(pi / 7), 3, cbrt(2), 1 + I, sqrt(1 + sqrt(3))]
    F = sh.Frame(A * Matrix.diag(*scales))
    assert not F.is_equiangular and F.coherence == welch(3, 7)


def test_a_gram_matrix_is_right_and_has_its_spectrum():
    A = frames.orbit(frames.fiducial_4()) / 2
    G, B = sh.Frame(A).gram(), np.array(A.n(), complex)
    assert np.allclose(np.array(G.matrix.n(), complex), B.conj().T @ B, atol=1e-13)
    assert G.spectrum == (4,) * 4 + (0,) * 12 and sh.verify(G.matrix, [4] * 4, [1] * 16)
    wrong = G.matrix.as_mutable()
    wrong[0, 1], wrong[1, 0] = wrong[0, 1] + TINY, wrong[1, 0] + TINY
    assert not sh.verify(wrong, [4] * 4, [1] * 16)


def test_the_coherence_of_a_frame_without_symmetry():
    atoms = [exp(2 * pi * I / 7), sqrt(1 + sqrt(2)), cbrt(3), cos(pi / 16), I * sqrt(5)]
    A = Matrix(3, 6, lambda i, j: atoms[(i + j) % 5] + (i * j + 1) * atoms[(2 * i + j * j) % 5])
    units = [f / np.linalg.norm(f) for f in np.array(A.n(), complex).T]
    expected = max(abs(np.vdot(f, g)) for f, g in combinations(units, 2))
    assert float(sh.Frame(A).coherence) == pytest.approx(expected, abs=1e-12)


def test_the_bounds_of_a_tight_frame_with_a_misprint():
    A = frames.orbit(frames.fiducial_4())
    A[1, 2] += Rational(1, 10)
    F, B = sh.Frame(A), np.array(A.n(), complex)
    expected = np.linalg.eigvalsh(B @ B.conj().T)[::-1]
    assert np.allclose([float(x) for x in F.spectrum], expected, atol=1e-12)
    with pytest.raises(sh.InputError, match="only a tight frame"):
        F.naimark_complement()


@pytest.mark.parametrize("name", ["SIC 4", "eleven"])
def test_the_naimark_complement(name):
    F = sh.Frame(EQUIANGULAR[name]())
    H = F.naimark_complement()
    both = np.vstack([F.to_numpy(), H.to_numpy()])
    assert np.allclose(both.conj().T @ both, float(F.spectrum[0]) * np.eye(F.N), atol=1e-10)
    assert H.is_tight and H.is_equiangular and H.coherence == welch(F.N - F.M, F.N)
