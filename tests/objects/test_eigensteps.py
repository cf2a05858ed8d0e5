import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import symbols

import exactsh as sh
from tests.oracle import R, chooser, is_table, is_zero, problems, realises

x, y = symbols("x y")
PAPER = [[1], ["5/3", "1/3"], ["5/3", "4/3", 0], ["5/3", "5/3", "2/3", 0], ["5/3"] * 3 + [0, 0]]


def test_top_kill_of_five_in_three():
    steps = sh.untf(5, 3).top_kill()
    assert steps == sh.Eigensteps(PAPER) and (steps.N, steps.M) == (5, 3)
    assert steps.outer[:3] == ((0, 0, 0), (1, 0, 0), (R(5, 3), R(1, 3), 0))
    assert (steps[2, 2], steps[0, 1], steps[1, 3], steps[5, 5]) == (R(1, 3), 0, 0, 0)


@pytest.mark.parametrize("key", [(1, 0), (6, 1), (2, 4), (-1, 1)])
def test_there_is_no_entry_outside_the_table(key):
    with pytest.raises(IndexError):
        sh.Eigensteps(PAPER)[key]


def test_the_dimension_is_the_rank_unless_it_is_given():
    rows = [[1], [2, 0]]
    assert sh.Eigensteps(rows).frame().shape == (1, 2)
    assert sh.Eigensteps(rows, M=3).frame().shape == (3, 2)
    assert sh.Eigensteps(rows, spectrum=[2, 0]).frame().shape == (2, 2)


@pytest.mark.parametrize(
    ("rows", "claims", "message"),
    [
        (
            [[1], ["7/4", "1/4"], ["7/4", "3/4", "1/2"]],
            {},
            r"lambda_\{3;3\} <= lambda_\{2;2\}, but .* = 1/2 and .* = 1/4",
        ),
        ([[3], [2, 0]], {}, r"lambda_\{1;1\} <= lambda_\{2;1\}"),
        ([[1], [2, 0, 0]], {}, "has 2 entries at n = 2, not 3$"),
        ([[3, 1], [2]], {}, "at n = 1, not 2; reverse the rows"),
        ([[0, 0], [1, 0]], {}, "Eigensteps.from_outer"),
        ([[1], [2, 0]], {"diagonal": [1, 2]}, "trace condition fails at n = 2.* 2, .* 3"),
        ([[1], [2, 0]], {"spectrum": [1, 1]}, r"lambda_\{2;1\} = 2 and the spectrum has 1"),
        ([[1], [1, 1]], {"M": 1}, "M is 1"),
        ([[x], [x - 1, 0]], {}, "interlacing"),
        ([[x], [-x - 1, 0]], {}, "no values of the symbols"),
    ],
)
def test_a_typed_table_is_checked(rows, claims, message):
    with pytest.raises(sh.EigenstepError, match=message):
        sh.Eigensteps(rows, **claims)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[1, 0], [2, 0]], "starts with zeros at n = 0"),
        ([[0, 0], [1, 1]], r"lambda_\{1;2\} <= lambda_\{0;1\}"),
        ([[0, 0], [2, 0], [1, 1]], r"lambda_\{1;1\} <= lambda_\{2;1\}"),
        ([[0, 0], [1]], "but 1 at n = 1"),
    ],
)
def test_a_typed_outer_table_is_checked(rows, message):
    with pytest.raises(sh.EigenstepError, match=message):
        sh.Eigensteps.from_outer(rows)


@given(problems(), st.randoms())
def test_a_changed_table_is_accepted_exactly_when_it_meets_the_definition(data, random):
    rows = [list(row) for row in sh.Problem(*data).eigensteps(chooser(random)).inner]
    row, shift = random.choice(rows), R(random.randint(-2, 2), 3)
    row[random.randrange(len(row))] += shift
    row[random.randrange(len(row))] -= shift * random.randint(0, 1)
    try:
        accepted = sh.Eigensteps(rows, spectrum=data[0], diagonal=data[1]) is not None
    except sh.EigenstepError:
        accepted = False
    assert accepted == is_table(rows, *data)


@given(problems(), st.randoms())
def test_inner_and_outer_convert_both_ways(data, random):
    steps = sh.Problem(*data).eigensteps(chooser(random))
    again = sh.Eigensteps.from_outer(steps.outer)
    assert again == steps and again.outer == steps.outer and hash(again) == hash(steps)


def test_a_negative_table_has_no_frame():
    with pytest.raises(sh.InputError, match=r"self_adjoint\(\)"):
        sh.Problem([4, 1, -2], [0, 2, 1]).top_kill().frame()


@pytest.mark.parametrize(("N", "M"), [(3, 2), (4, 1), (5, 3), (5, 2)])
def test_the_symmetries_of_a_tight_table_are_those_of_its_frame(N, M):
    steps = sh.untf(N, M).eigensteps()
    G = steps.self_adjoint().matrix
    assert realises(R(N, M) * G.eye(N) - G, steps.naimark_complement())
    assert realises(G[::-1, ::-1], steps.reversal())
    assert steps.naimark_complement().naimark_complement() == steps == steps.reversal().reversal()
    assert steps.naimark_complement().M == N - M


def test_the_symmetries_of_a_symbolic_table():
    P, point = sh.untf(5, 3).polytope(), {x: R(1, 4), y: R(1, 2)}
    assert P.table.naimark_complement().subs(point) == P.at(point).naimark_complement()
    assert P.table.reversal().subs(point) == P.at(point).reversal()
    assert is_zero(P.table.reversal()[3, 3] - (y - R(1, 3)))


@pytest.mark.parametrize("method", ["naimark_complement", "reversal"])
def test_the_symmetries_need_a_tight_table(method):
    with pytest.raises(sh.InputError, match="tight"):
        getattr(sh.Problem([2, 1], [1, 1, 1]).top_kill(), method)()


def test_substitution_checks_the_definition():
    with pytest.raises(sh.EigenstepError):
        sh.untf(5, 3).polytope().table.subs(x=0, y=1)


@pytest.mark.parametrize("flip", [1, -1])
def test_an_outer_table_with_a_column_for_each_n_is_told_to_turn(flip):
    rows = [[0, 2, 3], [0, 0, 1]]
    with pytest.raises(sh.EigenstepError, match="transpose" if flip == 1 else "m = 1 first"):
        sh.Eigensteps.from_outer(sympy.Matrix(rows[::flip]))
    assert sh.Eigensteps.from_outer(sympy.Matrix(rows).T).inner == ((2,), (3, 1))
