import re

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Matrix, cos, pi, sin, sqrt

import exactsh as sh
from tests.oracle import ICOSAHEDRAL, R, chooser, problems

TINY = R(1, 10**40)


def polygon(n):
    return Matrix([[f(pi * k / n) for k in range(n)] for f in (cos, sin)])


def harmonic(rows, n):
    return Matrix([[sympy.exp(2 * pi * I * j * k / n) for k in range(n)] for j in rows])


def icosahedron():
    phi = sympy.GoldenRatio
    F = Matrix([[0, 0, 1, -1, phi, phi], [1, -1, phi, phi, 0, 0], [phi, phi, 0, 0, 1, -1]])
    return F / sqrt(1 + phi**2)


FRAMES = {
    "unrationalised": Matrix([[1, 1 / (1 + sqrt(2)) - sqrt(2) + 1], [0, sqrt(2) / sqrt(2)]]),
    "nested": Matrix([[(sqrt(5 + 2 * sqrt(6)) - sqrt(3)) / sqrt(2), 0], [0, 1]]),
    "cube roots": Matrix([[sympy.cbrt(2 + sqrt(5)) - sympy.cbrt(sqrt(5) - 2), 0], [0, 1]]),
    "pentagon": polygon(5),
    "heptagon": polygon(7),
    "octagon": polygon(8),
    "17-gon": polygon(17),
    "20-gon": polygon(20),
    "harmonic": harmonic((1, 2, 4), 7) / sqrt(3),
    "icosahedron": icosahedron(),
    "mixed forms": Matrix(
        [[cos(pi / 7), -sqrt((1 - cos(2 * pi / 7)) / 2)], [sin(pi / 7), sin(5 * pi / 14)]]
    ),
}


@pytest.mark.parametrize("name", FRAMES)
def test_published_frames_are_proved_and_a_tiny_error_is_caught(name):
    F = FRAMES[name]
    claim = [R(F.cols, F.rows)] * F.rows, [1] * F.cols
    assert sh.verify_frame(F, *claim)
    for place in ((0, 0), (F.rows - 1, 0), (0, F.cols - 1)):
        wrong = F.copy()
        wrong[place] += TINY
        assert not sh.verify_frame(wrong, *claim)


def test_a_gram_matrix():
    assert sh.verify(ICOSAHEDRAL, [2, 2, 2], [1] * 6)
    wrong = ICOSAHEDRAL.copy()
    wrong[1, 4] = wrong[4, 1] = wrong[1, 4] + TINY
    assert [check.holds for check in sh.verify(wrong, [2, 2, 2], [1] * 6).checks] == [1, 1, 0]


def test_a_spectrum_of_cosines():
    path = Matrix(6, 6, lambda i, j: int(abs(i - j) == 1))
    spectrum = [2 * cos(pi * k / 7) for k in range(1, 7)]
    assert sh.verify(path, spectrum, [0] * 6)
    assert not sh.verify(path, [spectrum[0] + TINY, spectrum[1] - TINY, *spectrum[2:]], [0] * 6)


def test_a_spectrum_that_matches_the_first_power_sums_is_refuted():
    G = sh.Problem([7, 4, 4, 1], [4, 4, 4, 4]).eigensteps().self_adjoint().matrix
    root = 3 / sqrt(2)
    assert not sh.verify(G, [4 + root, 4 + root, 4 - root, 4 - root], [4] * 4)


@given(problems(), st.randoms())
def test_a_true_claim_is_never_refuted(data, random):
    steps = sh.Problem(*data).eigensteps(chooser(random))
    G = steps.self_adjoint(steps.random_choices(2, "complex")).matrix
    assert sh.verify(G, *data)
    assert not sh.verify(G + TINY * sympy.eye(G.rows), data[0], [x + TINY for x in data[1]])


def test_an_expanded_interior_frame():
    p = sh.untf(9, 4)
    F = p.eigensteps(lambda n, m, low, high: (low + high) / 2).frame().matrix
    assert sh.verify_frame(F, p.spectrum, p.diagonal)


@pytest.mark.parametrize(
    ("G", "spectrum", "diagonal", "message"),
    [
        ([[1, 1], [1, 1]], [3, -1], [1, 1], "found 2, claimed 3"),
        ([[1, 1], [1, 1]], [2], [2, 0], "found 1, claimed 2"),
        ([[1, 1], [2, 1]], [2], [1, 1], r"entry \(1, 2\) is 1, .* is 2"),
        ([[1, 1], [1, 1]], [2], [1, 1, 0], "found 2 values, claimed 3"),
        ([[1, 1], [1, 1]], [2, 1, -1], [1, 1], "found 2 eigenvalues, claimed 3"),
        ([[1, 1]], [2], [1, 1], "not square"),
    ],
)
def test_a_failed_report_says_what_fails(G, spectrum, diagonal, message):
    report = sh.verify(G, spectrum, diagonal)
    assert not report and re.search(message, str(report))


@pytest.mark.parametrize(
    "F", [np.eye(2) / 3, [[2**0.5, 1]], Matrix([[0.1, 1]]), [[0.1j, 1]], "0.7071, 0.7071\n1, 0"]
)
def test_floats_cannot_be_checked(F):
    with pytest.raises(sh.InputError, match="exact"):
        sh.verify_frame(F, [1, 1], [1, 1])


def test_a_refutation_hints_at_rounded_decimals():
    with pytest.warns(UserWarning, match="rounded"):
        report = sh.verify_frame("[1 -0.5 -0.5; 0 0.866 -0.866]", "3/2, 3/2", [1] * 3)
    assert 'verify_frame(F, spectrum, diagonal, tolerance="1e-3")' in str(report)
    assert sh.verify_frame("[1 -0.5 -0.5; 0 0.866 -0.866]", "3/2, 3/2", [1] * 3, tolerance="1e-3")
    assert "rounded" not in str(sh.verify_frame("[1 -0.5 -0.5; 0 1 -1]", "3/2, 3/2", [1] * 3))


def test_a_tolerance():
    assert sh.verify([[1, 0.3334], [0.3333, 1]], "4/3, 2/3", [1, 1], tolerance="1e-4")
    assert not sh.verify([[1, 0.34], [0.34, 1]], "4/3, 2/3", [1, 1], tolerance="1e-4")
    with pytest.raises(sh.InputError, match="not both"):
        sh.verify([["x"]], "x", "x", assuming="x > 0", tolerance="1e-4")


def test_exponents_that_could_be_multiplicities():
    triangle = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    with pytest.raises(sh.InputError, match="multiplicities"):
        sh.verify(triangle, "2^1, (-1)^2", [0] * 3)
    assert sh.verify(triangle, {2: 1, -1: 2}, [0] * 3)


def test_a_claim_is_real():
    with pytest.raises(sh.InputError, match=r"entry 1 of the spectrum.* not real"):
        sh.verify([[1]], ["I"], [1])


def test_a_problem_stands_for_the_claim():
    problem = sh.untf(5, 3)
    F = problem.top_kill().frame()
    report = sh.verify_frame(F.matrix, problem)
    assert report and report == sh.verify_frame(F.matrix, ["5/3"] * 3, [1] * 5)
    assert sh.verify(F.gram().matrix, problem) and not sh.verify_frame(2 * F.matrix, problem)
    assert sh.verify_frame(F.to_numpy().round(4), problem, tolerance="1e-4")
    with pytest.raises(sh.InputError, match="its own diagonal"):
        sh.verify_frame(F, problem, [1] * 5)
    with pytest.raises(sh.InputError, match=r"Frame\(F\).verify"):
        sh.verify_frame(F, problem.spectrum)


def test_a_problem_with_parameters_brings_its_conditions():
    problem = sh.Problem("a, 2 - a", [1, 1])
    report = sh.verify_frame([[1, "a - 1"], [0, "sqrt(a)*sqrt(2 - a)"]], problem, assuming="0<a<2")
    assert report and "0 < a" in report.statement
    report = sh.verify([[1, "abs(a - 1)"], ["a - 1", 1]], problem)
    assert report and "a >= 1" in report.statement
