"""What a family of frames says of itself holds for each of its members."""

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
    with pytest.raises(sh.InputError, match="tied"):  # the table forces a = b
        getattr(sh.Eigensteps([["a"], ["b", "a"], ["b", "a", "b"]]).frame(), question)


def test_equal_objects_have_one_hash():
    first, second = (
        sh.Problem(["1 + 2^(1/3)"], [m, 1]).top_kill().naimark_complement()
        for m in ("16^(1/3)/2", "2^(1/3)")
    )
    for pair in ((first, second), (first.frame(), second.frame())):
        assert pair[0] == pair[1] and len(set(pair)) == 1
