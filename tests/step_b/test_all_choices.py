"""The angles of `all_choices` reach matrices that were found without Step B.

Alternating projections give a matrix in floats. Its table is read off the eigenvalues of its
leading minors, and then the angles and a diagonal unitary are fitted to it by Gauss-Newton.
"""

from itertools import product
from random import Random

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import exactsh as sh
from tests import oracle

CLOSE = 1e-6


def normalised(F):
    return F / np.linalg.norm(F, axis=0)


def nearest_isometry(F):
    U, _, V = np.linalg.svd(F, full_matrices=False)
    return U @ V


def first_orthonormal(count):
    def project(F):
        return normalised(np.hstack([nearest_isometry(F[:, :count]), F[:, count:]]))

    return project


def first_in_a_hyperplane(count):
    def project(F):
        F[-1, :count] = 0
        return normalised(F)

    return project


def gaussian(shape, random, real):
    return random.normal(size=shape) + (0 if real else 1j * random.normal(size=shape))


def tight_frame(N, M, random, project=normalised, real=False):
    """The Gram matrix of a tight frame that `project` leaves alone."""
    F = gaussian((M, N), random, real)
    for _ in range(20_000):
        tight = nearest_isometry(F) * np.sqrt(N / M)
        F = project(tight.copy())
        if abs(F - tight).max() < 1e-14:
            return F.conj().T @ F
    raise AssertionError("the projections did not converge")


def self_adjoint(spectrum, diagonal, random):
    G = gaussian((len(diagonal),) * 2, random, False)
    for _ in range(20_000):
        _, U = np.linalg.eigh(G + G.conj().T)
        G = U * sorted(spectrum) @ U.conj().T
        if abs(np.diag(G) - diagonal).max() < 1e-13:
            return G
        np.fill_diagonal(G, diagonal)
    raise AssertionError("the projections did not converge")


def eigenstep(G, n, m):
    return np.linalg.eigvalsh(G[:n, :n])[n - m]


def table_of(G, problem):
    """An exact table next to that of G, with the same ties."""

    def choose(n, m, low, high):
        value = eigenstep(G, n, m)
        ends = [end for end in (low, high) if abs(end - value) < 1e-9]
        return ends[0] if ends else sympy.Rational(value).limit_denominator(10**7)

    return problem.eigensteps(choose)


def misfit(matrix_at, count, G, random, tries=40):
    """The least max |D* matrix_at(angles) D − G| that is found, over `count` angles and D."""

    def residuals(points):
        d = np.exp(1j * points[:, count:])
        excess = d.conj()[:, :, None] * matrix_at(*points[:, :count].T) * d[:, None, :] - G
        return np.hstack([part.reshape(len(points), -1) for part in (excess.real, excess.imag)])

    size, h, best = count + len(G), 1e-6, np.inf
    for _ in range(tries):
        point = random.uniform(0, 2 * np.pi, size)
        for _ in range(40):
            here, *nearby = residuals(np.vstack([point, point + h * np.eye(size)]))
            best = min(best, abs(here).max())
            if best < CLOSE:
                return best
            point -= np.linalg.lstsq((nearby - here).T / h, here, rcond=1e-4)[0]
    return best


def misfit_of_table(steps, G, random):
    choices = steps.all_choices()
    return misfit(steps.self_adjoint(choices).lambdify(), len(choices.symbols), G, random)


@pytest.mark.parametrize(("N", "M"), [(4, 2), (5, 3), (6, 3), (6, 4)])
def test_the_general_frame_reaches_complex_tight_frames(N, M):
    random, P = np.random.default_rng(N + M), sh.untf(N, M).polytope()
    frame_at, angles = P.frame().lambdify(), P.table.all_choices().symbols
    keys = [tuple(map(int, t.name.removeprefix("theta_").split(";"))) for t in angles]
    assert [P.table[key] for key in keys] == list(P.symbols)
    for _ in range(3):
        G = tight_frame(N, M, random)
        point = [eigenstep(G, *key) for key in keys]

        def gram_at(*thetas, point=point):
            F = frame_at(*point, *thetas)
            return F.conj().swapaxes(-1, -2) @ F

        assert misfit(gram_at, len(angles), G, random) < CLOSE


def test_real_frames_are_at_the_angles_0_and_pi():
    random, gram_at = np.random.default_rng(0), sh.untf(5, 3).polytope().self_adjoint().lambdify()
    signs = np.array(list(product([1, -1], repeat=5)))
    needed = set()
    for _ in range(30):
        G = tight_frame(5, 3, random, real=True)
        for halves in product([0, 1], repeat=2):
            ours = gram_at(eigenstep(G, 3, 3), eigenstep(G, 2, 2), *np.pi * np.array(halves))
            if abs(signs[:, :, None] * ours * signs[:, None, :] - G).max(axis=(1, 2)).min() < CLOSE:
                needed.add(halves)
                break
        else:
            raise AssertionError("a real frame was not reached")
    assert len(needed) == 4


@pytest.mark.parametrize(
    ("N", "M", "project", "rotations"),
    [
        (5, 3, first_in_a_hyperplane(3), 0),
        (5, 3, first_orthonormal(2), 1),
        (6, 3, first_orthonormal(2), 1),
        (6, 3, first_orthonormal(3), 3),
        (7, 3, first_orthonormal(3), 3),
        (7, 4, first_in_a_hyperplane(4), 0),
    ],
)
def test_a_table_on_the_boundary_reaches_its_frames(N, M, project, rotations):
    random, problem = np.random.default_rng(N), sh.untf(N, M)
    for _ in range(2):
        G = tight_frame(N, M, random, project)
        steps = table_of(G, problem)
        point = problem.polytope().coordinates(steps)
        assert any(
            facet.lhs.subs(point) == facet.rhs.subs(point) for facet in problem.polytope().facets()
        )
        assert sum(t.name.startswith("phi") for t in steps.all_choices().symbols) == rotations
        assert misfit_of_table(steps, G, random) < CLOSE


@pytest.mark.parametrize(
    ("spectrum", "diagonal"),
    [([3, 0, -1, -2], [1, -1, 0, 0]), ([2, 2, 0, -1, -1], [0, 1, 0, 1, 0]), ([5, 2, 1], [2, 4, 2])],
)
def test_matrices_with_ties_signs_and_any_order(spectrum, diagonal):
    random = np.random.default_rng(1)
    G = self_adjoint(spectrum, diagonal, random)
    assert misfit_of_table(table_of(G, sh.Problem(spectrum, diagonal)), G, random) < CLOSE


def test_no_angle_of_an_interior_table_can_be_spared():
    random = np.random.default_rng(2)
    G = tight_frame(5, 3, random)
    steps = table_of(G, sh.untf(5, 3))
    for key in steps.all_choices():
        one_angle = steps.self_adjoint({key: "exp(I*t)"}).lambdify()
        assert misfit(one_angle, 1, G, random, tries=5) > 1e-2


@given(oracle.problems(most=6))
def test_the_interior_has_one_phase_at_the_key_of_each_symbol(problem):
    P = sh.Problem(*problem).polytope()
    choices = P.table.all_choices()
    assert [P.table[key] for key in sorted(choices, reverse=True)] == list(P.symbols)
    assert [t.name for t in choices.symbols] == [
        f"theta_{n};{m}" for n, m in sorted(choices, reverse=True)
    ]


@given(oracle.problems(most=5), st.integers(0, 99))
def test_any_unitaries_in_all_the_eigenspaces_give_nothing_more(problem, seed):
    steps = sh.Problem(*problem).eigensteps(oracle.chooser(Random(seed)))
    assume(steps.all_choices())
    G = steps.self_adjoint(steps.random_choices(seed, "complex")).to_numpy()
    assert misfit_of_table(steps, G, np.random.default_rng(seed)) < CLOSE


def test_angles_take_other_letters_than_the_symbols():
    P = sh.untf(5, 3).polytope(["theta_2_2", "y"])
    assert [t.name for t in P.table.all_choices().symbols] == ["xi_3;3", "xi_2;2"]
    assert P.frame().verify() and "Conversely" in P.frame().formula().text()
