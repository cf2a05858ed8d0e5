import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Matrix

import exactsh as sh
from tests.oracle import R, agree, chooser, is_zero, problems, realises

STEPS = sh.untf(5, 3).top_kill()
TURN = [["3/5", "-4/5"], ["4/5", "3/5"]]


def test_freedom():
    shown = [str(group) for group in STEPS.freedom()]
    assert shown[::4] == ["<U(3) at (0, 1)>", "<U(2)xU(1) at (4, 1), (4, 3)>"]
    assert r"\underset{(4, 3)}{U(1)}" in STEPS.freedom()[4]._repr_latex_()
    assert STEPS.freedom()[4].blocks == {(4, 1): 2, (4, 3): 1}


def test_the_starting_unitary_turns_the_whole_frame():
    U = Matrix([[0, I, 0], [R(3, 5), 0, R(4, 5)], [R(-4, 5), 0, R(3, 5)]])
    assert is_zero(STEPS.frame(sh.Choices(start=U)).matrix - U * STEPS.frame().matrix)


def test_one_phase_can_be_set_alone():
    G = STEPS.self_adjoint({(1, 1): "(1 + I)/sqrt(2)"})
    assert G[0, 1] == sympy.sqrt(2) / 3 + sympy.sqrt(2) * I / 3
    assert realises(G.matrix, STEPS) and "each choice is a unitary" in str(G.verify())


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({(1, 1): 2}, "modulus is not 1"),
        ({(1, 2): [[1, 1], [0, 1]]}, "not unitary"),
        ({(1, 2): [[1, 0]]}, "square"),
        ({(2, 1): TURN}, "is 2x2, but that eigenspace takes a 1x1"),
        ({(0, 1): TURN}, "takes a 3x3"),
        ({(1, 2): TURN, (1, 3): -1}, "choice of its own"),
        ({(5, 1): -1}, "outside the table"),
        ({(1, 4): -1}, "outside the table"),
        ({1: -1}, r"pair \(n, m\)"),
        ([1, -1], "dictionary"),
    ],
)
def test_bad_choices(choices, message):
    with pytest.raises(sh.InputError, match=message):
        STEPS.frame(choices)


def test_choices_are_a_mapping_that_compares_by_value():
    choices = sh.Choices({(1, 2): TURN, (2, 1): 1})
    assert choices[1, 2][0, 0] == R(3, 5) and list(choices) == [(1, 2), (2, 1)]
    assert choices == sh.Choices({(1, 2): TURN}) != sh.Choices()
    assert sh.Choices({**choices, (3, 1): -1})[3, 1] == Matrix([-1])


@given(problems(most=4), st.randoms(), st.sampled_from(["real", "complex"]))
def test_random_choices_keep_the_eigensteps(data, random, field):
    steps = sh.Problem(*data).eigensteps(chooser(random))
    seed = random.randrange(1000)
    choices = steps.random_choices(seed, field)
    assert choices == steps.random_choices(seed, field)
    for U in choices.values():
        assert is_zero(U.H * U - sympy.eye(U.rows))
        assert all(part.is_Rational for x in U for part in x.as_real_imag())
        assert field == "complex" or not U.has(I)
    G = steps.self_adjoint(choices)
    assert G.verify() and realises(G.matrix, steps) and agree(G.evalf(30), G.matrix, 25)


def test_random_choices_are_not_confined_to_a_special_family():
    starts = [STEPS.random_choices(seed)[0, 1] for seed in range(30)]
    assert {U.det() for U in starts} == {1, -1}
    # The orthogonal group satisfies no linear equation in its entries.
    assert Matrix([[1, *U] for U in starts]).rank() == 10
    phases = {STEPS.random_choices(seed, "complex")[2, 1][0] for seed in range(30)}
    assert len({(z.as_real_imag()[0] > 0, z.as_real_imag()[1] > 0) for z in phases}) == 4


def test_random_choices_fit_a_table_with_parameters():
    table = sh.Problem("a, 2 - a, 0, 0", ["1/2"] * 4).polytope().table
    assert table.self_adjoint(table.random_choices(1)).verify()
    table = sh.Problem("a, 2 - a", ["1/2"] * 4).polytope().table
    assert table.self_adjoint(table.random_choices(1)).verify()
    assert table.frame(table.random_choices(1)).verify()


def test_a_key_of_another_kind_is_just_absent():
    choices = sh.Choices({(1, 1): -1})
    assert (1, 1) in choices and 3 not in choices and choices.get("x") is None
