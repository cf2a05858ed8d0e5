import re
from itertools import product

import pytest
import sympy

import exactsh as sh
from tests.oracle import R


def assumptions(report):
    listed = report.statement.split("wherever ")[1]
    return [sympy.sympify(part) for part in re.split(", | and ", listed)]


def test_a_frame_assumes_that_its_least_eigenvalue_is_positive():
    steps = sh.Problem("a, 2-a", [1, 1]).top_kill()
    assert "2 - a > 0" in steps.frame().verify().statement
    assert "2 - a > 0" not in steps.self_adjoint().verify().statement


def test_so_does_one_with_many_symbols():
    steps = sh.Problem("a, b, c, 4 - a - b - c", [1] * 4).polytope().table
    assert "-a - b - c + 4 > 0 and each interlacing" in steps.frame().verify().statement
    assert "wherever each interlacing" in steps.self_adjoint().verify().statement


@pytest.mark.parametrize(
    "problem",
    [sh.untf(5, 3), sh.Problem("a, 2-a", [1, 1]), sh.Problem("a, b, 3-a-b", [1, 1, 1])],
    ids=repr,
)
def test_the_claim_holds_wherever_the_named_assumptions_do(problem):
    F = problem.polytope().table.frame()
    region, symbols = sympy.And(*assumptions(F.verify())), list(F.matrix.free_symbols)
    grid = [R(k, 4) for k in (-1, 1, 2, 3, 4, 7, 9, 12)]
    points = [dict(zip(symbols, values)) for values in product(grid, repeat=len(symbols))]
    points += [dict(zip(sorted(symbols, key=str), (R(7, 4), R(3, 4), R(5, 8))))] * (
        F.shape == (3, 3)
    )
    inside = [point for point in points if region.subs(point)]
    assert inside
    for point in inside:
        A = F.matrix.subs(point)
        assert sh.verify_frame(A, [x.subs(point) for x in F.spectrum], F.diagonal)
