from itertools import accumulate

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import GoldenRatio, Matrix, pi, sqrt

import exactsh as sh
from tests.oracle import R, chooser, has_spectrum, is_table, padded, problems, realises

EDGES = {
    "N = 1": ([3], [3]),
    "N = 1, zero": ([0], [0]),
    "N = 1, negative": ([-2], [-2]),
    "M = 1": ([6], [1, 3, 2]),
    "M = N": ([4, 2, 1], [2, 3, 2]),
    "M > N": ([3, 0, 1, 0, 0], [2, 2]),
    "zeros": ([2, 1], [0, 1, 0, 1, 1]),
    "all zero": ([0, 0], [0, 0, 0]),
    "scalar": ([2, 2, 2], [2, 2, 2]),
    "negative": ([4, 1, -2], [0, 2, 1]),
    "short and negative": ([3, -3], [1, 0, -1, 0]),
    "long and negative": ([3, 0, 0, -1], [1, 1]),
}
small = st.lists(st.integers(-3, 4), min_size=1, max_size=4)


@given(small, small)
def test_majorization_is_the_definition(spectrum, diagonal):
    diagonal[-1] += sum(spectrum) - sum(diagonal)
    if sum(map(bool, spectrum)) > len(diagonal):
        expected = False
    else:
        sums = accumulate(padded(spectrum, len(diagonal)))
        expected = all(a >= b for a, b in zip(sums, accumulate(sorted(diagonal, reverse=True))))
    assert sh.majorizes(spectrum, diagonal) is expected
    assert not sh.majorizes(spectrum, [*diagonal[:-1], diagonal[-1] + 1])


@pytest.mark.parametrize(
    ("spectrum", "diagonal", "message"),
    [
        ([3, 1, 1], [2, R(5, 2), R(1, 2)], "partial sum 2 of the spectrum is 4, .* 9/2"),
        ([3, 1], [1, 1, 1], "spectrum sums to 4 and the diagonal to 3"),
        ([1, 1, 1], [2, 1], "3 nonzero eigenvalues"),
        (["1.667"] * 3, [1] * 5, "a gap of 1/1000.*5/3 for 1.667"),
    ],
)
def test_an_infeasible_problem_says_why(spectrum, diagonal, message):
    with pytest.raises(sh.MajorizationError, match=message):
        sh.Problem(spectrum, diagonal)


def test_the_errors_form_the_documented_tree():
    assert issubclass(sh.MajorizationError, sh.InputError)
    assert issubclass(sh.EigenstepError, sh.InputError)
    assert sh.InputError.__bases__ == (sh.ExactshError, ValueError)
    assert sh.TooLargeError.__bases__ == (sh.ExactshError,)


@pytest.mark.parametrize("arguments", [(3, 5), (0, 1), (5, -1), ("5/2", 1), (True, 1)])
def test_untf_refuses(arguments):
    with pytest.raises(sh.InputError):
        sh.untf(*arguments)


@given(problems(most=7), st.randoms())
def test_every_way_to_a_table_meets_the_definition(data, random):
    p = sh.Problem(*data)
    for steps in (p.top_kill(), p.eigensteps(), p.eigensteps(chooser(random))):
        assert is_table(steps.inner, *data)
        assert all(x.is_Rational for row in steps.inner for x in row)
    assert p.eigensteps(lambda n, m, low, high: low) == p.top_kill()


@given(problems(most=7), st.randoms())
def test_the_interior_table_has_only_the_ties_of_every_table(data, random):
    def ties(rows):
        places = ((n, m) for n in range(len(rows) - 1) for m in range(n + 1))
        return {(n, m, k) for n, m in places for k in (0, 1) if rows[n][m] == rows[n + 1][m + k]}

    p = sh.Problem(*data)
    middle = p.eigensteps(lambda n, m, low, high: (low + high) / 2)
    assert ties(p.eigensteps().inner) == ties(middle.inner)
    assert ties(middle.inner) <= ties(p.eigensteps(chooser(random)).inner)


def test_the_interior_table_has_small_denominators():
    steps = sh.untf(100, 40).eigensteps()
    assert max(x.q for row in steps.inner for x in row) < 2**12


@pytest.mark.parametrize("name", EDGES)
def test_edge_cases_from_problem_to_matrix(name):
    spectrum, diagonal = EDGES[name]
    p = sh.Problem(spectrum, diagonal)
    for steps in (p.top_kill(), p.eigensteps()):
        assert is_table(steps.inner, spectrum, diagonal)
        assert sh.Eigensteps.from_outer(steps.outer) == steps == sh.Eigensteps(steps.inner)
        G = steps.self_adjoint()
        assert G.verify() and realises(G.matrix, steps)
        assert list(G.matrix.diagonal()) == diagonal
        if min(spectrum) >= 0:
            F = steps.frame()
            assert F.shape == (len(spectrum), len(diagonal)) and F.verify()
            assert (F.matrix.T * F.matrix).expand() == G.matrix


def test_choose_is_asked_only_where_there_is_a_choice():
    asked = []
    sh.untf(5, 3).eigensteps(lambda *question: asked.append(question) or question[2])
    assert asked == [(3, 3, 0, R(2, 3)), (2, 2, R(1, 3), R(2, 3))]


@pytest.mark.parametrize("answer", [1, "-1/10", "z"])
def test_a_choice_outside_its_interval_gets_the_interval(answer):
    with pytest.raises(sh.EigenstepError, match=r"lambda_\{3;3\} = .*\[0, 2/3\]"):
        sh.untf(5, 3).eigensteps(lambda *_: answer)


def test_the_three_by_three_example():
    G = sh.schur_horn(["7/4", "3/4", "1/2"], [1, 1, 1])
    s = sqrt(6) / 8
    assert Matrix([[1, R(1, 2), s], [R(1, 2), 1, s], [s, s, 1]]) == G


@given(problems())
def test_schur_horn(data):
    G = sh.schur_horn(*data)
    assert G == G.T and list(G.diagonal()) == data[1] and has_spectrum(G, data[0])


@pytest.mark.parametrize(
    ("spectrum", "diagonal"),
    [
        ([1 + sqrt(2), 1 - sqrt(2)], [1, 1]),
        ([1 + sqrt(2), 1, 1 - sqrt(2)], [1, sqrt(2), 2 - sqrt(2)]),
        ([GoldenRatio, 1, 2 - GoldenRatio], [1, 1, 1]),
        ([3, 1, 0], [sqrt(2), sqrt(3), 4 - sqrt(2) - sqrt(3)]),
        (["2 + 2^(1/3)", 1, "1 - 2^(1/3)"], [1, 1, 2]),
        (["2*cos(pi/7)", "2*cos(3*pi/7)", "2*cos(5*pi/7)"], [0, 0, 1]),
    ],
)
def test_algebraic_problems(spectrum, diagonal):
    p = sh.Problem(spectrum, diagonal)
    for steps in (p.top_kill(), p.eigensteps()):
        G = steps.self_adjoint()
        assert G.verify()
        found = G.evalf(40).charpoly().as_expr()
        assert all(abs(found.subs(found.free_symbols.pop(), x).n(40)) < 1e-30 for x in p.spectrum)
        assert (G.matrix.evalf(40) - G.evalf(40)).norm() < 1e-35
        assert sh.verify(G.matrix, spectrum, diagonal)


def test_algebraic_comparisons_are_exact():
    tiny = R(1, 10**60)
    assert sh.majorizes([sqrt(2) + sqrt(3), 0], [sqrt(5 + 2 * sqrt(6)), 0])
    assert not sh.majorizes([sqrt(2) + sqrt(3), 0], [sqrt(5 + 2 * sqrt(6)) + tiny, -tiny])


def test_a_transcendental_number_is_refused():
    with pytest.raises(sh.InputError, match="transcendental"):
        sh.Problem([pi, 0], [pi / 2, pi / 2])


def test_traces_that_nearly_agree_point_to_a_tolerance():
    lists = "1.667, 1.667, 1.667", [1] * 5
    with pytest.raises(sh.MajorizationError, match="tolerance="):
        sh.Problem(*lists)
    assert sh.Problem(*lists, tolerance="0.001") == sh.untf(5, 3)
    assert sh.schur_horn(*lists, tolerance=1e-3) == sh.untf(5, 3).top_kill().self_adjoint().matrix


@pytest.mark.parametrize(
    ("spectrum", "diagonal"),
    [
        (["1.667"] * 3, [1] * 5),
        (["sqrt(2)", 1], ["1.4142", 1]),
        ([2, "1.0001"], ["2.0001", 1]),
        (["1500.2", "1499.9"], [1000] * 3),
    ],
)
def test_the_tolerance_that_is_offered_gives_a_solution(spectrum, diagonal):
    with pytest.raises(sh.MajorizationError) as refusal:
        sh.Problem(spectrum, diagonal)
    (remedy,) = refusal.value.remedies
    problem = sh.Problem(spectrum, diagonal, tolerance=remedy.value)
    assert sh.majorizes(problem.spectrum, problem.diagonal)


@pytest.mark.parametrize("lists", [([3, 1], [1, 1]), (["sqrt(2)"], ["sqrt(2 + 10^-9)"])])
def test_no_tolerance_is_offered_where_rounding_is_not_the_cause(lists):
    with pytest.raises(sh.MajorizationError) as refusal:
        sh.Problem(*lists)
    assert not refusal.value.remedies


def test_too_few_vectors_for_a_tight_frame_suggest_the_other_order():
    with pytest.raises(sh.MajorizationError, match=r"at least 5 vectors.*untf\(5, 3\)"):
        sh.untf(3, 5)


def test_majorization_within_a_tolerance():
    products = [a * b for a in (0.6, 0.4) for b in (0.6, 0.4)]
    assert sh.majorizes(products, [0.25] * 4, tolerance=1e-12)
    assert not sh.majorizes([0.25] * 4, products, tolerance=1e-12)
    # The largest values are 0.2 apart, and each may move.
    assert sh.majorizes([1, 1], [1.2, 0.8], tolerance="0.1")
    assert not sh.majorizes([1, 1], [1.2, 0.8], tolerance="0.099")
    assert not sh.majorizes([1, 1, 1], [2, 1], tolerance="0.1")
    with pytest.raises(sh.InputError):
        sh.majorizes("a, 1", [1, 1], tolerance=1)


def test_the_advice_for_a_float_from_choose_works():
    with pytest.raises(sh.InputError, match="keep floats out of choose, as in ") as error:
        sh.untf(5, 3).eigensteps(lambda n, m, low, high: low + 0.37 * (high - low))
    rule = eval("lambda n, m, low, high: " + str(error.value).split("as in ")[-1], {"sympy": sympy})
    assert sh.untf(5, 3).eigensteps(rule)[2, 2] == sympy.Rational(8219, 15000)
