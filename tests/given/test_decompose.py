from random import Random

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Matrix, sqrt

import exactsh as sh
from tests.oracle import ICOSAHEDRAL, agree, chooser, is_zero, problems

ENTRIES = {"real": [0, 0, 1, -1, 2], "complex": [0, 0, 1, -1, I, 1 - 2 * I]}


@st.composite
def matrices(draw, square=False):
    rows = draw(st.integers(1, 4))
    columns = rows if square else draw(st.integers(1, 5))
    entries = st.sampled_from(ENTRIES[draw(st.sampled_from(list(ENTRIES)))])
    return Matrix(rows, columns, [draw(entries) for _ in range(rows * columns)])


def is_quadratic(steps):
    return not any(x.has(sympy.CRootOf) for row in steps.inner for x in row)


def check_round_trip(matrix, frame):
    d = (sh.decompose_frame if frame else sh.decompose)(matrix)
    rebuilt = (d.eigensteps.frame if frame else d.eigensteps.self_adjoint)(d.choices)
    assert rebuilt.verify() and agree(rebuilt.evalf(50), matrix, 45)
    assert rebuilt.matrix == Matrix(matrix).expand()
    return d


@given(matrices(square=True))
def test_self_adjoint_matrices_come_back(A):
    check_round_trip(A + A.H, frame=False)


@given(matrices())
def test_frames_come_back(F):
    check_round_trip(F, frame=True)


@given(problems(most=4), st.randoms(), st.sampled_from(list(ENTRIES)))
def test_our_own_matrices_come_back_with_their_table(data, random, field):
    steps = sh.Problem(*data).eigensteps(chooser(random))
    choices = steps.random_choices(random.randrange(99), field)
    assert check_round_trip(steps.self_adjoint(choices).matrix, frame=False).eigensteps == steps
    if min(data[0]) >= 0:
        assert check_round_trip(steps.frame(choices).matrix, frame=True).eigensteps == steps


@pytest.mark.parametrize(
    "G",
    [
        sympy.zeros(3),
        sympy.eye(3),
        sympy.ones(5),
        -sympy.ones(4) + sympy.eye(4),
        sympy.diag(Matrix([[2, 1], [1, 2]]), 0, Matrix([[2, I], [-I, 2]])),
        Matrix([[1, 0, 0, 1], [0, 1, 0, -2], [0, 0, 1, 2 * I], [1, -2, -2 * I, 0]]),
    ],
)
def test_degenerate_matrices_come_back_exactly(G):
    assert is_quadratic(check_round_trip(G, frame=False).eigensteps)


def test_the_icosahedral_frame():
    s = 1 / sqrt(5)
    d = check_round_trip(ICOSAHEDRAL, frame=False)
    assert d.eigensteps.inner == (
        (1,),
        (1 + s, 1 - s),
        (1 + 2 * s, 1 - s, 1 - s),
        (2, 1 + s, 1 - s, 0),
        (2, 2, 1, 0, 0),
        (2, 2, 2, 0, 0, 0),
    )
    phi = (1 + sqrt(5)) / 2
    F = Matrix([[0, 0, 1, -1, phi, phi], [1, -1, phi, phi, 0, 0], [phi, phi, 0, 0, 1, -1]])
    check_round_trip(F, frame=True)


@pytest.mark.parametrize("field", ENTRIES)
def test_a_random_six_by_six_matrix(field):
    random = Random(6)
    unit = I if field == "complex" else 0
    A = Matrix(6, 6, lambda i, j: random.randint(-5, 5) + unit * random.randint(-5, 5))
    G = A + A.H
    last = check_round_trip(G, frame=False).eigensteps.inner[-1]
    assert all(x.has(sympy.CRootOf) for x in last)
    assert list(last[::-1]) == G.charpoly("x").as_expr().expand().as_poly().real_roots()


def test_lists_and_integer_arrays():
    rows = [[2, 1], [1, -3]]
    assert sh.decompose(np.array(rows)) == sh.decompose(rows) == sh.decompose(Matrix(rows))


def test_a_frame_of_roots_of_unity():
    F = Matrix(2, 3, lambda j, k: sympy.exp(2 * sympy.pi * I * j * k / 3))
    d = sh.decompose_frame(F)
    assert is_zero(d.eigensteps.frame(d.choices).matrix - F.expand(complex=True))


@pytest.mark.parametrize(
    ("G", "message"),
    [
        ([[1, 2], [3, 1]], r"entry \(1, 2\) is 2"),
        ([[1, 2]], "not square"),
        ([[I]], "not self-adjoint"),
        (np.eye(2) / 3, "rounded|float"),
        ([[1, 2, 3], [2]], "row 2"),
    ],
)
def test_what_cannot_be_decomposed(G, message):
    with pytest.raises(sh.InputError, match=message):
        sh.decompose(G)


def test_eigensteps_of_a_matrix_with_several_roots_are_proved_and_saved(tmp_path):
    G = "[sqrt(2) sqrt(3) 1; sqrt(3) sqrt(5) sqrt(2); 1 sqrt(2) 1]"
    d = sh.decompose(G)
    spectrum, diagonal = d.eigensteps.spectrum, d.eigensteps.diagonal
    assert d.eigensteps.self_adjoint(d.choices).verify() and sh.verify(G, spectrum, diagonal)
    assert not sh.verify(G, [spectrum[0], *spectrum[:2]], diagonal)
    sh.save(d, tmp_path / "d.json")
    assert sh.load(tmp_path / "d.json") == d
