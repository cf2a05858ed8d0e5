from itertools import product

import pytest
import sympy
from sympy import Max, Min

import exactsh as sh
from tests.oracle import R, rows_at, within

a, b, x = sympy.symbols("a b x")
FAMILIES = [
    ([a, b, 3 - a - b], [1, 1, 1]),
    ([a, 4 - a], [1, 1, 1, 1]),
    ([3, 1, 0], [a, b, 4 - a - b]),
    ([a, b, 4 - a - b], [0, 2, 1, 1]),
    ([a, 1, -a], [b, 0, 1 - b]),
    ([a, b], [1, 1, 1]),
    ([a, a, a], [1, 1, 1, 1, b]),
]


def test_the_reference_family():
    P = sh.Problem([a, b, 3 - a - b], [1, 1, 1]).polytope()
    assert P.table.inner[1] == (2 - x, x)
    assert P.bounds[x] == (Max(3 - a - b, 2 - a), Min(b, 2 - b))
    assert {cell[x] for cell in P.cells()} == {(3 - a - b, b), (2 - a, 2 - b)}
    entry = sh.Problem([a, b, 3 - a - b], [1, 1, 1]).top_kill()[2, 2]
    assert isinstance(entry, sympy.Piecewise) and {e for e, _ in entry.args} == {2 - a, 3 - a - b}


@pytest.mark.parametrize(("spectrum", "diagonal"), FAMILIES, ids=str)
def test_specialising_before_or_after_agrees(spectrum, diagonal):
    p = sh.Problem(spectrum, diagonal)
    P, top_kill, solved = p.polytope(), p.top_kill(), 0
    cells = P.cells()
    for values in product([R(k, 2) for k in range(-1, 9)], repeat=len(p.parameters)):
        values = dict(zip(p.parameters, values))
        lam, mu = ([sympy.S(e).subs(values) for e in s] for s in (spectrum, diagonal))
        listed = [(lam + [0] * (len(mu) - len(lam)), spectrum), (mu, diagonal)]
        ordered = all(
            s == sorted(s, reverse=True) for s, given in listed if sympy.Tuple(*given).free_symbols
        )
        feasible = ordered and sh.majorizes(lam, mu)
        assert bool(p.conditions.subs(values)) == feasible
        if not feasible:
            with pytest.raises(sh.MajorizationError):
                p.subs(values)
            continue
        solved += 1
        q = sh.Problem(lam, mu)
        assert p.subs(values) == q and top_kill.subs(values) == q.top_kill()
        assert rows_at(top_kill, values) == q.top_kill().inner
        Q = q.polytope()
        for vertex in Q.vertices():
            steps = Q.at(vertex)
            point = P.coordinates(steps)
            assert P.at(point) == steps and P.region.subs(point)
            assert any(within(cell, point) for cell in cells)
            for symbol, shift in product(P.symbols, (R(1, 7), -R(1, 7))):
                moved = point | {symbol: point[symbol] + shift}
                try:
                    valid = sh.Eigensteps(rows_at(P.table, moved)) in Q
                except sh.EigenstepError:
                    valid = False
                assert bool(P.region.subs(moved)) == valid == within(P.bounds, moved)
                assert any(within(cell, moved) for cell in cells) == valid
    assert solved


def test_conditions_are_irredundant():
    conditions = sh.Problem([a, b, 3 - a - b], [1, 1, 1]).conditions
    assert set(conditions.args) == {b <= a, b >= R(3, 2) - a / 2}


@pytest.mark.parametrize("entry", [a * b, a**2, 1 / a, sympy.sqrt(a), sympy.sin(a), "a*a"])
def test_what_is_not_affine_is_refused(entry):
    with pytest.raises(sh.InputError, match="not affine"):
        sh.Problem([entry, 1], [1, 1])


def test_a_family_with_no_solution():
    with pytest.raises(sh.MajorizationError, match="no values"):
        sh.Problem([a, a], [a + 1, a - 1])


def test_queries_that_need_numbers_say_so():
    p = sh.Problem([a, b, 3 - a - b], [1, 1, 1])
    for query in (p.eigensteps, p.polytope().vertices, p.polytope().volume, p.top_kill().frame):
        with pytest.raises(sh.InputError, match="subs"):
            query()


def test_the_zeros_of_a_short_spectrum_go_where_they_can():
    p = sh.Problem("a, -a", [0, 0, 0])
    assert p.conditions == (p.parameters[0] >= 0)
    assert (
        p.top_kill().subs(a=1) == p.subs(a=1).top_kill() == sh.Problem([1, -1], [0] * 3).top_kill()
    )


@pytest.mark.parametrize("spectrum", ["a, -a", "a, 0, -a", "a, b, -a - b"])
def test_a_symbolic_least_eigenvalue_that_is_never_positive_pads_the_outer_rows(spectrum):
    p = sh.Problem(spectrum, [0] * (spectrum.count(",") + 1))
    steps = p.polytope().table
    assert steps.outer[0] == (p.spectrum[-1],) * p.N
    assert sh.Eigensteps.from_outer(steps.outer) == steps
    assert steps.self_adjoint(steps.random_choices(1)).verify()
    assert p.top_kill().outer[0] == steps.outer[0]
