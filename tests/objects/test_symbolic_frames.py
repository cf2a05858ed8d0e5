"""What a family of frames says of itself holds for each of its members."""

import numpy as np
import pytest
from sympy import Rational

import exactsh as sh

QUESTIONS = ["is_tight", "is_parseval", "is_equal_norm", "is_equiangular"]
FAMILIES = [
    ("a, 2 - a", "1, 1", ["5/4", "3/2"]),
    ("a, a", "2*a/3, 2*a/3, 2*a/3", [1, 2]),
    ("-a, -a", "-2*a/3, -2*a/3, -2*a/3", [-1, -2]),
    ("a, a", "a/2, a/2, a/2, a/2", [1, 2]),
    ("a, a", "a, 1, a - 1", [2, 3]),
    ("a, 0", "a/2, a/2", [1, 2]),
    ("1 + 2*a, 1 - a, 1 - a", "1, 1, 1", ["1/3", "1/2"]),
    ("1 + 3*a, 1 - a, 1 - a, 1 - a", "1, 1, 1, 1", ["1/3", "1/2"]),
    ("2, 2", "1 + a, 1, 1, 1 - a", ["1/3", "1/2"]),
]


@pytest.mark.parametrize(("spectrum", "diagonal", "values"), FAMILIES)
def test_a_family_agrees_with_the_entries_of_its_members(spectrum, diagonal, values):
    F = sh.Problem(spectrum, diagonal).top_kill().frame()
    (a,) = F.matrix.free_symbols
    members = {value: sh.Frame(F.matrix.subs(a, Rational(value))) for value in values}
    for question in QUESTIONS:
        assert getattr(F, question) == all(getattr(H, question) for H in members.values())
    for value, H in members.items():
        assert tuple(bound.subs(a, Rational(value)) for bound in F.frame_bounds) == H.frame_bounds
        assert (F.frame_operator.subs(a, Rational(value)) - H.frame_operator).n().norm() < 1e-12
        if F.is_tight and F.N > F.M:
            complement = F.naimark_complement().matrix.subs(a, Rational(value))
            assert sh.Frame(complement.col_join(H.matrix)).frame_bounds == H.frame_bounds


def test_a_family_with_a_phase_is_equiangular():
    steps = sh.Problem("1 + 2*a, 1 - a, 1 - a", [1, 1, 1]).top_kill()
    assert steps.frame({(1, 1): "exp(2*pi*I/7)"}).is_equiangular


def test_a_large_family_is_refuted_by_its_first_vectors():
    assert not sh.untf(8, 3).polytope().table.frame().is_equiangular


def test_the_coherence_of_a_family_asks_for_a_member():
    F = sh.Problem("a, 2 - a", [1, 1]).top_kill().frame()
    with pytest.raises(sh.InputError, match=r"subs\(\)"):
        _ = F.coherence
    assert F.subs(a="3/2").coherence == Rational(1, 2)


@pytest.mark.parametrize("question", [*QUESTIONS, "frame_bounds"])
def test_symbols_that_are_tied_are_not_taken_to_differ(question):
    tied = sh.Eigensteps([["a"], ["b", "a"], ["b", "a", "b"]])  # the table forces a = b
    solved = sh.Eigensteps([["b"], ["b", "b"], ["b", "b", "b"]])
    assert getattr(tied.frame(), question) == getattr(solved.frame(), question)


def test_a_table_whose_symbols_are_tied_has_the_frame_of_its_face():
    P = sh.untf(6, 3).polytope()
    tied, face = P.table.subs(lambda_2_2=1), P.subs(lambda_2_2=1)
    assert tied[3, 2].is_Symbol and tied.frame().eigensteps == face.table
    assert tied.frame().verify() and tied.self_adjoint().verify()
    assert tied.freedom() == face.table.freedom() and tied.all_choices() == face.table.all_choices()
    assert tied.frame(tied.random_choices(1)).verify()
    assert P.table.frame().subs(lambda_2_2=1).verify()
    point = {"lambda_4_3": "1/2", "lambda_3_3": "1/4"}
    assert tied.frame().subs(point, lambda_3_2=1) == tied.frame().subs(point)
    assert tied.frame().subs(point) == face.at(point).frame()
    with pytest.raises(sh.InputError, match="breaks the condition lambda_3;2 = 1"):
        tied.frame().subs(lambda_3_2=0)


def test_ties_may_leave_no_symbol_and_be_irrational():
    P = sh.Problem("2 + sqrt(2)/2, 1, 1 - sqrt(2)/2, 0", [1] * 4).polytope()
    for table in (sh.untf(5, 3).polytope().table.subs(y=1), P.table.subs(x="1 - sqrt(2)/2")):
        assert table.frame().verify()


def test_equal_objects_have_one_hash():
    first, second = (
        sh.Problem(["1 + 2^(1/3)"], [m, 1]).top_kill().naimark_complement()
        for m in ("16^(1/3)/2", "2^(1/3)")
    )
    for pair in ((first, second), (first.frame(), second.frame())):
        assert pair[0] == pair[1] and len(set(pair)) == 1


@pytest.mark.parametrize(
    ("spectrum", "diagonal"),
    [
        ("1 + sqrt(2)/2, 1, 1 - sqrt(2)/2", "1, 1, 1"),
        ("2 + sqrt(2), 2 - sqrt(2)", "1, 1, 1, 1"),
        ("sqrt(3) + sqrt(2), 0, -sqrt(2)", "sqrt(3)/3, sqrt(3)/3, sqrt(3)/3"),
        # The traces agree only because cos(π/7) − cos(2π/7) + cos(3π/7) = 1/2.
        ("1 + cos(pi/7), 1 - cos(2*pi/7), 1/2 + cos(3*pi/7)", "1, 1, 1"),
    ],
)
def test_a_family_with_irrational_data(spectrum, diagonal):
    problem = sh.Problem(spectrum, diagonal)
    P = problem.polytope()
    G, point = P.table.self_adjoint(), P.coordinates(problem.eigensteps())
    assert G.verify()
    A = np.array(G.matrix.subs(point).evalf(), dtype=float)
    assert np.allclose(np.linalg.eigvalsh(A)[::-1], [float(x) for x in P.table.inner[-1]])
    assert np.allclose(A.diagonal(), [float(x) for x in P.diagonal])
    assert np.allclose(A, G.subs(point).to_numpy())


def test_what_a_family_with_irrational_data_refuses():
    F = sh.Problem("2 + sqrt(2), 2 - sqrt(2)", [1] * 4).polytope().table.frame()
    with pytest.raises(sh.InputError, match="subs"):
        _ = F.is_equiangular
    G = sh.Eigensteps([[0], ["sqrt(2)*t", "-sqrt(2)*t"]]).self_adjoint()
    for call in (G.verify, G.formula, G.lambdify, G.factors, G.expand):
        with pytest.raises(sh.InputError, match="rational coefficients"):
            call()
    assert G.subs(t=1)[0, 1] ** 2 == 2


def test_a_typed_table_with_irrational_constants_is_checked():
    with pytest.raises(sh.EigenstepError, match="no values of the symbols"):
        sh.Eigensteps([["t"], ["sqrt(2)", "sqrt(3)"]])
    negative = sh.Eigensteps([["t"], ["-sqrt(2)", "t - 1"]])
    assert negative.outer[0] == (negative[2, 2],) * 2
    with pytest.raises(sh.InputError, match="negative eigenvalue"):
        negative.frame()
