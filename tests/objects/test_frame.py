from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import combinations

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, sqrt

import exactsh as sh
from tests.oracle import ICOSAHEDRAL, R, agree, chooser, has_spectrum, is_zero, problems, realises


def test_the_papers_frame():
    F = sh.untf(5, 3).top_kill().frame()
    assert F.matrix == Matrix(
        [
            [1, R(2, 3), -sqrt(6) / 6, -R(1, 6), R(1, 6)],
            [0, sqrt(5) / 3, sqrt(30) / 6, sqrt(5) / 6, -sqrt(5) / 6],
            [0, 0, 0, sqrt(30) / 6, sqrt(30) / 6],
        ]
    )
    assert isinstance(F.matrix, sympy.ImmutableMatrix) and F.matrix[2, 0] is sympy.S.Zero


def test_the_frame_at_an_interior_point():
    F = sh.untf(5, 3).polytope().at(x="1/4", y="1/2").frame()
    a, b, c = sqrt(91) / 24, sqrt(273) / 72, sqrt(105) / 36
    assert F.matrix == Matrix(
        [
            [1, R(1, 2), -R(1, 12), sqrt(3) / 8 - a, sqrt(3) / 8 + a],
            [0, sqrt(3) / 2, 13 * sqrt(3) / 36, b - R(11, 24), -b - R(11, 24)],
            [0, 0, sqrt(195) / 18, sqrt(65) / 12 + c, sqrt(65) / 12 - c],
        ]
    )


@given(problems(most=4, low=0), st.randoms())
def test_a_frame_has_its_outer_eigensteps(data, random):
    steps = sh.Problem(*data).eigensteps(chooser(random))
    frame = steps.frame()
    assert frame.verify()
    entries = Matrix(*frame.shape, lambda i, j: frame[i, j])
    F = frame.matrix
    assert entries == F and (F.T * F).expand() == frame.gram().matrix
    for n in range(1, steps.N + 1):
        assert has_spectrum((F[:, :n] * F[:, :n].T).expand(), steps.outer[n])


@given(problems(most=4), st.randoms())
def test_a_self_adjoint_matrix_has_its_inner_eigensteps(data, random):
    steps = sh.Problem(*data).eigensteps(chooser(random))
    G = steps.self_adjoint()
    entries = Matrix(*G.shape, lambda i, j: G[i, j])
    assert G.verify() and realises(G.matrix, steps) and entries == G.matrix


@given(problems(most=6), st.randoms())
def test_entries_are_what_a_user_would_type(data, random):
    def retyped(value):
        return value.func(*map(retyped, value.args)) if value.args else value

    steps = sh.Problem(*data).eigensteps(chooser(random))
    for entry in steps.self_adjoint(steps.random_choices(1, "complex")).matrix[0, :]:
        assert retyped(entry) == entry and hash(retyped(entry)) == hash(entry)


@given(problems(most=6), st.randoms(), st.sampled_from([1, 15, 60]))
def test_digits_are_certain(data, random, digits):
    G = sh.Problem(*data).eigensteps(chooser(random)).self_adjoint()
    for found, exact in zip(G.evalf(digits), G.matrix):
        assert abs(R(found) - exact).n(digits + 9) <= abs(exact).n(20) * R(10) ** (1 - digits)
    assert np.allclose(G.to_numpy(), np.array(G.matrix.n(30), float), rtol=1e-15, atol=0)


def test_tiny_entries_keep_their_digits():
    tiny = R(1, 10**200)
    G = sh.Problem([1 + tiny, 1 - tiny], [1, 1]).top_kill().self_adjoint()
    assert abs(G.evalf(10)[0, 1] / tiny - 1) < 1e-9


def test_a_large_interior_frame_is_proved_and_evaluated_but_not_expanded():
    F = sh.untf(40, 16).eigensteps().frame()
    array = F.to_numpy()
    assert F.verify() and np.allclose(array @ array.T, 2.5 * np.eye(16), rtol=0, atol=1e-13)
    with pytest.raises(sh.TooLargeError, match=r"Top Kill.*evalf.*verify.*limit="):
        _ = F.matrix
    assert F[0, 0] == 1 and len(str(F)) < 2000 and len(F._repr_latex_()) < 3000


def test_the_limit_on_expansion_can_be_changed():
    F = sh.untf(9, 4).eigensteps().frame()
    with pytest.raises(sh.TooLargeError):
        F.expand(limit=10)
    assert agree(F.expand(limit=None), F.evalf(40), 35)


def test_the_report_says_what_was_established():
    text = str(sh.untf(5, 3).top_kill().frame().verify())
    assert text.startswith("Proved: F F* has spectrum (5/3, 5/3, 5/3)") and text.count("ok") == 5


def test_the_questions_that_a_frame_answers():
    F = sh.decompose(ICOSAHEDRAL)
    F = F.eigensteps.frame(F.choices)
    assert (F.is_tight, F.is_parseval, F.is_equal_norm, F.is_equiangular) == (1, 0, 1, 1)
    assert (F.coherence, F.frame_bounds) == (sqrt(5) / 5, (2, 2))
    assert F.frame_operator == 2 * sympy.eye(3)
    F = sh.Frame([[1, 0, 3, 0], [0, 2, "4*I", 0]])
    assert (F.is_tight, F.is_parseval, F.is_equal_norm, F.is_equiangular) == (0, 0, 0, 0)
    assert F.frame_operator == Matrix([[10, -12 * sympy.I], [12 * sympy.I, 20]])
    assert (F.coherence, F.frame_bounds) == (R(4, 5), (2, 28))
    assert sh.Frame(sympy.eye(2)).is_parseval and sh.Frame([[1, 1], [0, 0]]).frame_bounds == (0, 2)
    assert not sh.untf(5, 3).top_kill().frame().is_equiangular


def test_nearly_equiangular_is_not_equiangular():
    point = {"x": R(1, 2) + R(1, 10**80)}
    assert not sh.Problem([3, 1, 0], [R(4, 3)] * 3).top_kill().frame().is_equiangular
    P = sh.Problem([2, point["x"], 1 - point["x"]], [1, 1, 1]).polytope()
    assert not P.at(x=R(1, 2)).frame().is_equiangular
    assert sh.Problem([2, R(1, 2), R(1, 2)], [1, 1, 1]).top_kill().frame().is_equiangular


@given(problems(low=0), st.sampled_from(["real", "complex"]))
def test_coherence(data, field):
    steps = sh.Problem(*data).eigensteps()
    F = steps.frame(steps.random_choices(0, field))
    units = [f / np.linalg.norm(f) for f in F.to_numpy().T if f.any()]
    expected = max((abs(np.vdot(f, g)) for f, g in combinations(units, 2)), default=0)
    assert float(F.coherence) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(
    "p", [sh.untf(5, 3), sh.untf(6, 2), sh.untf(6, 3), sh.Problem([2, 2, 2], [2, 1, 0, 1, 1, 1])]
)
def test_the_naimark_complement_of_a_frame(p, field):
    for steps in (p.top_kill(), p.eigensteps()):
        F = steps.frame(steps.random_choices(5, field))
        H = F.naimark_complement()
        assert H.shape == (p.N - p.M, p.N) and H.verify()
        assert is_zero(F.gram().matrix + H.gram().matrix - p.spectrum[0] * sympy.eye(p.N))


def test_the_naimark_complement_of_a_typed_frame():
    F = Matrix([[1, 0, 1, 1], [0, sqrt(3), 0, 0]])
    H = sh.Frame(F).naimark_complement().matrix
    assert is_zero(F.T * F + H.T * H - 3 * sympy.eye(4))
    with pytest.raises(sh.InputError, match="tight"):
        sh.Frame([[1, 0, 1], [0, 1, 1]]).naimark_complement()


@pytest.mark.parametrize(("N", "M"), [(4, 2), (5, 3), (6, 3)])
def test_the_symbolic_family_agrees_with_its_members(N, M):
    P = sh.untf(N, M).polytope()
    family = P.table.frame()
    assert family.verify() and "at every interior point" in str(family.verify())
    for steps in [sh.untf(N, M).eigensteps(), *P.sample(3, seed=1)]:
        point = P.coordinates(steps)
        assert agree(family.matrix.xreplace(point), steps.frame().evalf(40), 35)


def test_the_symbolic_family_has_factored_radicands():
    P = sh.untf(5, 3).polytope()
    F = P.table.frame().matrix
    for root in F.atoms(sympy.Pow):
        factors = (factor.as_base_exp()[0] for factor in sympy.Mul.make_args(root.base))
        assert all(sympy.Poly(factor, *P.symbols).total_degree() <= 1 for factor in factors)
    point = dict(zip(P.symbols, (R(1, 4), R(1, 2))))
    assert is_zero(F.subs(point) - P.at(point).frame().matrix)
    with pytest.raises(sh.InputError, match="subs"):
        P.table.frame().evalf()


def test_a_symbolic_family_with_parameters_and_choices():
    a = sympy.Symbol("a")
    P = sh.Problem([a, 1, 2 - a], [1, 1, 1]).polytope()
    for value in (R(3, 2), 5):
        point = {a: value, P.symbols[0]: R(3, 4)}
        G = P.table.self_adjoint({(2, 1): "I"})
        assert G.verify()
        assert agree(G.matrix.subs(point), P.at(point).self_adjoint({(2, 1): "I"}).matrix, 30)


def test_the_complement_of_a_symbolic_frame():
    P = sh.untf(5, 3).polytope()
    point = dict(zip(P.symbols, (R(1, 4), R(1, 2))))
    complement = P.table.frame().naimark_complement()
    assert complement.verify()
    difference = complement.matrix.subs(point) - P.at(point).frame().naimark_complement().matrix
    assert difference.expand().is_zero_matrix


def test_the_complement_of_a_harmonic_frame_is_equiangular():
    F = sh.Frame([[f"exp(2*pi*I*{j * k}/7)/sqrt(3)" for k in range(7)] for j in (1, 2, 4)])
    complement = F.naimark_complement()
    assert complement.shape == (4, 7) and complement.is_equiangular and complement.is_tight
    both = np.vstack([F.to_numpy(), complement.to_numpy()])
    assert abs(both.conj().T @ both - 7 / 3 * np.eye(7)).max() < 1e-12


def test_digits_are_rounded_once():
    F = sh.Frame([[f"sqrt({k})/2" for k in range(1, 200)]])
    for digits in (1, 5, 15):
        wanted = [Context(digits, ROUND_HALF_UP).plus(Decimal(k).sqrt() / 2) for k in range(1, 200)]
        assert [Decimal(str(x)) for x in F.evalf(digits)] == wanted


@pytest.mark.parametrize("expanded", [False, True])
def test_lists_pick_rows_and_columns(expanded):
    whole = sh.untf(5, 3).eigensteps().frame().matrix

    def frame():
        F = sh.untf(5, 3).eigensteps().frame()
        return F if not expanded or F.matrix else None

    assert frame()[:, [0, 1]] == whole[:, :2] == frame()[:, np.arange(5) < 2]
    assert frame()[[2, 0], (-1, 1)] == whole.extract([2, 0], [4, 1])
    assert frame()[np.int64(1), np.array([3, 3])] == whole.extract([1], [3, 3])
    assert frame()[:, []].shape == (3, 0)
    assert frame().gram()[[0], range(2)] == (whole.T * whole)[0, :2]
    with pytest.raises(IndexError, match="no column 5"):
        frame()[:, [0, 5]]
    with pytest.raises(IndexError, match="5 columns, but 2 booleans"):
        frame()[:, [True, False]]
    with pytest.raises(TypeError, match="a row is given by a whole number, not by a float"):
        frame()[[0.0], 1]
