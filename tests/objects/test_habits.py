"""Our objects, used as people use those of sympy and numpy."""

import numpy as np
import pytest
import sympy

import exactsh as sh
from tests.oracle import R

a, x, y = sympy.symbols("a x y")
PROBLEM = sh.untf(5, 3)
STEPS, P = PROBLEM.top_kill(), PROBLEM.polytope()
F = STEPS.frame()
THINGS = [
    *(PROBLEM, P, P.derivation(), P.table, P.table.frame(), STEPS, STEPS.freedom()[1]),
    *(STEPS.random_choices(1), F, F.gram(), F.verify(), sh.decompose([[2, 1], [1, 2]])),
]


def test_sympy_and_numpy_take_the_exact_entries():
    for matrix in (F, F.gram(), P.table.frame(), sh.Frame([[1, "I"]])):
        assert sympy.Matrix(matrix) == sympy.ImmutableMatrix(matrix) == matrix.matrix
        array = np.array(matrix)
        assert array.dtype == object and array.tolist() == np.array(matrix.matrix).tolist()


def test_floats_need_no_expansion():
    large = sh.untf(40, 17).eigensteps().frame()
    array = np.array(large, dtype=float)
    assert np.allclose(array @ array.T, 40 / 17 * np.eye(17))
    assert np.asarray(F, dtype=np.complex64).dtype == np.complex64
    with pytest.raises(sh.TooLargeError):
        np.array(large)


def test_no_imaginary_part_is_dropped():
    with pytest.raises(TypeError, match="dtype=complex"):
        np.array(sh.Frame([[1, "I"]]), dtype=float)
    assert np.array(sh.Frame([[1, "I"]]), dtype=complex).tolist() == [[1, 1j]]


@pytest.mark.parametrize("thing", THINGS, ids=lambda thing: type(thing).__name__)
def test_sympy_prints_every_object(thing):
    formula = sympy.latex(thing)
    assert "$" not in formula and "object at" not in formula
    assert sympy.latex([thing, x]).startswith(rf"\left[ {formula}")
    first = sympy.pretty(thing, wrap_line=False).splitlines()[0].strip()
    assert first in sympy.pretty([thing, x], wrap_line=False)
    assert (str(thing) + repr(thing)).isascii()


def test_a_matrix_prints_as_its_entries():
    assert sympy.latex([F]) == sympy.latex([F.matrix])
    assert sympy.pretty({1: F}) == sympy.pretty({1: F.matrix})


def test_a_matrix_knows_where_it_came_from():
    choices = STEPS.random_choices(2, "complex")
    for built in (STEPS.frame(choices), STEPS.self_adjoint(choices), STEPS.frame(choices).gram()):
        assert (built.eigensteps, built.choices, built.M, built.N) == (STEPS, choices, 3, 5)
    assert F.naimark_complement().eigensteps == STEPS.naimark_complement()


@pytest.mark.parametrize(
    ("kind", "call"), [(sh.Frame, "decompose_frame"), (sh.SelfAdjoint, "decompose")]
)
def test_given_entries_point_to_the_way_back(kind, call):
    given = kind([[2, 1], [1, 2]])
    assert (given.M, given.N, given.subs()) == (2, 2, given)
    for name in ("eigensteps", "choices"):
        with pytest.raises(sh.InputError, match=rf"exactsh\.{call}\("):
            getattr(given, name)


def test_subs_agrees_with_the_entries_inside_and_is_right_on_the_boundary():
    choices = P.table.random_choices(3)
    family, inside = P.table.frame(choices), {x: R(1, 4), y: R(1, 2)}
    assert (family.subs(inside).matrix - family.matrix.subs(inside)).expand().is_zero_matrix
    for vertex in P.vertices():
        member = family.subs(zip(P.symbols, vertex))
        A = member.to_numpy()
        assert member.eigensteps == P.at(vertex) and member.verify()
        assert np.allclose(A @ A.T, 5 / 3 * np.eye(3)) and np.allclose((A * A).sum(axis=0), 1)
        assert member.matrix[:, 0] == family.matrix[:, 0]  # the starting unitary is kept


@pytest.mark.parametrize("spectrum", ["a, 2 - a", "a, 2 - a, 0, 0"])
@pytest.mark.parametrize("value", [R(3, 2), 2, 3])
def test_subs_where_the_least_eigenvalue_may_have_either_sign(spectrum, value):
    steps = sh.Problem(spectrum, [1, 1]).top_kill()
    G = steps.self_adjoint(steps.random_choices(1, "complex"))
    assert (G.subs(a, value).matrix - G.matrix.subs(a, value)).expand().is_zero_matrix


def test_every_subs_takes_the_forms_of_sympy():
    problem = sh.Problem("1 + a, 1 - a", [1, 1])
    for thing in (problem, problem.top_kill(), problem.top_kill().frame()):
        assert thing.subs(a, 0) == thing.subs("a", 0) == thing.subs([(a, 0)]) == thing.subs(a=0)
        for bad in [(a,), ([(a, 0), (a, 1)],), (2 * a, 1), ([a], [1])]:
            with pytest.raises(sh.InputError):
                thing.subs(*bad)


def test_the_outer_table_as_a_matrix():
    exact = sympy.Matrix(STEPS.outer).T
    assert sympy.Matrix(STEPS) == exact and exact.shape == (3, 6)
    assert STEPS.to_numpy().tolist() == np.array(exact, dtype=float).tolist()
    assert np.array(STEPS, dtype=float).tolist() == STEPS.to_numpy().tolist()
    assert max(abs(STEPS.evalf(30) - exact)) < 1e-29
    with pytest.raises(sh.InputError, match="subs"):
        P.table.to_numpy()


def test_what_only_a_sympy_matrix_has_points_to_it():
    for name in ("T", "H", "det", "rank", "tolist"):
        with pytest.raises(AttributeError, match=rf"\.matrix\.{name}"):
            getattr(F, name)
    for operation in (lambda: F * F, lambda: F @ F, lambda: 2 * F, lambda: -F, lambda: F + F):
        with pytest.raises(TypeError, match=r"\.matrix"):
            operation()
    assert not hasattr(F, "nothing")


def test_a_matrix_too_large_to_write_out_prints_its_corner():
    assert r"\approx" in sympy.latex(sh.untf(40, 17).eigensteps().frame())


def test_named_constants_serve_wherever_numbers_are_read():
    where, s = "s = sqrt(2), w = I", sympy.sqrt(2)
    lists, rows = ("1 + s, 1 - s", "s, 2 - s"), [["s"], ["1 + s", "1 - s"]]
    assert sh.Problem(*lists, where=where) == sh.Problem([1 + s, 1 - s], [s, 2 - s])
    assert sh.majorizes(*lists, where=where) and sh.schur_horn(*lists, where=where)[0, 0] == s
    assert sh.Eigensteps(rows, spectrum=lists[0], diagonal=lists[1], where=where)[1, 1] == s
    assert sh.Eigensteps.from_outer([[0], ["s"]], where=where)[1, 1] == s
    assert sh.SelfAdjoint([[0, "w"], ["-w", 0]], where=where).spectrum == (1, -1)
    assert sh.Choices({(1, 1): "w"}, where=where) == sh.Choices({(1, 1): sympy.I})


def test_exponents_are_not_taken_for_multiplicities():
    with pytest.raises(sh.InputError, match="multiplicit"):
        sh.Problem("2^1, (-1)^2", [0, 0, 0])
    assert sh.Problem({2: 1, -1: 2}, [0, 0, 0]).spectrum == (2, -1, -1)


@pytest.mark.parametrize(
    "key", [np.s_[:, :3], np.s_[1:, 2], np.s_[0, 3::-2], np.s_[:, -2:], np.s_[:, :0]]
)
def test_slices_are_those_of_the_matrix(key):
    assert P.at(x="1/4", y="1/2").frame()[key] == P.at(x="1/4", y="1/2").frame().matrix[key]


def test_the_first_vectors_of_a_large_frame_are_written_out():
    start = sh.untf(40, 17).eigensteps().frame()[:, :3]
    assert [sympy.expand(x) for x in (start.T * start).diagonal()] == [1, 1, 1]
