from collections import Counter

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactsh as sh
from tests.oracle import R, integer_tables, is_table, problems

VOLUMES = [
    (sh.untf(5, 3), R(5, 18)),
    (sh.untf(6, 3), R(1, 12)),
    (sh.untf(7, 3), R(413, 17496)),
    (sh.untf(8, 4), R(1, 3240)),
    (sh.untf(9, 4), R(69369379, 2899102924800)),
    (sh.untf(10, 4), R(40608251, 20404701757440)),
    (sh.untf(10, 5), R(5959, 249080832000)),
    (sh.untf(12, 3), R(328477, 3170119680)),
    (sh.Problem([4, 3, 1], [2, 2, 2, 1, 1]), R(11, 60)),
    (sh.Problem([6, 4, 2, 0], [3, 3, 3, 3]), 4),
]


@pytest.mark.parametrize(("p", "volume"), VOLUMES, ids=repr)
def test_reference_volumes(p, volume):
    assert p.polytope().volume() == volume


def test_reference_counts():
    assert sh.Problem([4, 3, 1], [2, 2, 2, 1, 1]).polytope().count() == 13
    assert sh.Problem([6, 4, 2, 0], [3, 3, 3, 3]).polytope().count() == 15
    assert sh.untf(9, 4).polytope().count(8) == 25_486_846
    assert sh.untf(5, 3).polytope().count(2) == 0


@given(problems(most=5, denominators=[1]))
def test_counts_by_brute_force(data):
    P = sh.Problem(*data).polytope()
    assert P.count() == sum(1 for _ in integer_tables(*data))


@given(problems(most=5, denominators=[1]))
def test_the_counting_polynomial(data):
    P, t = sh.Problem(*data).polytope(), sympy.Symbol("t")
    polynomial = sympy.Poly(P.ehrhart(t), t)
    assert (polynomial.degree(), polynomial.LC()) == (P.dimension, P.volume())
    assert [polynomial(k) for k in (1, 2, 7)] == [P.count(k) for k in (1, 2, 7)]


def test_counts_do_not_overflow():
    # With weight (1, ..., 1) the tables are standard tableaux: here, a Catalan number.
    assert sh.Problem([60, 60], [1] * 120).polytope().count() == sympy.catalan(60)
    t = 10**30
    assert sh.untf(5, 3).polytope().count(3 * t) == (5 * t * t + 5 * t + 2) // 2


def test_large_denominators_do_not_slow_the_volume():
    P = sh.Problem(["3.1416", "2.7183", "1.1401"], [1] * 7).polytope()
    scaled = sh.Problem([31416, 27183, 11401], [10**4] * 7).polytope()
    assert P.volume(limit=10**7) * 10 ** (4 * P.dimension) == scaled.volume()


def test_the_cheaper_method_is_taken():
    P = sh.Problem([6, 4, 4, 3, 2], ["3.000001", 3, "4.999999", 3, 5]).polytope()
    assert P.volume() == R(1249999, 3 * 10**31)


@pytest.mark.parametrize("query", ["volume", "count", "ehrhart"])
def test_work_that_is_out_of_reach_is_refused(query):
    with pytest.raises(sh.TooLargeError, match="limit="):
        getattr(sh.Problem([60] * 25, [25] * 60).polytope(), query)()


def test_the_counting_polynomial_needs_integers():
    with pytest.raises(sh.InputError, match="integer data"):
        sh.untf(5, 3).polytope().ehrhart()


@given(problems(most=6), st.sampled_from(["auto", "chain"]))
def test_samples_are_tables_and_are_seeded(data, method):
    P = sh.Problem(*data).polytope()
    tables = P.sample(3, seed=1, method=method)
    assert len(tables) == 3 and all(is_table(steps.inner, *data) for steps in tables)
    assert tables == P.sample(3, seed=1, method=method)
    assert (tables != P.sample(3, seed=2, method=method)) == (P.dimension > 0)


@pytest.mark.parametrize(
    "data", [([4, 3, 1], [1, 2, 2, 1, 2]), ([4, 2, 0, -2], [1, 1, 1, 1]), ([3, 1, 0], [1, 0, 2, 1])]
)
def test_grid_samples_are_uniform_on_the_tables(data):
    tables = set(integer_tables(*data))
    draws = sh.Problem(*data).polytope().sample(200 * len(tables), seed=3, denominator=1)
    counts = Counter(steps.inner for steps in draws)
    assert set(counts) == tables
    assert sum((k - 200) ** 2 / 200 for k in counts.values()) < 3 * len(tables) + 6


def points(P, count, **options):
    samples = P.sample(count, seed=7, **options)
    return np.array([[float(x) for row in steps.inner for x in row] for steps in samples])


@pytest.mark.parametrize("method", ["grid", "chain"])
@pytest.mark.parametrize("p", [sh.untf(5, 3), sh.Problem([3, -2, -2, 2], [0, 1, -1, 1])], ids=repr)
def test_samples_have_the_exact_moments(p, method):
    P = p.polytope()
    entries = [x for row in P.table.inner for x in row]
    found = points(P, 4000, method=method)
    limits = [[(s, *cell[s]) for s in reversed(cell)] for cell in P.cells()]
    for symbol in P.symbols:
        for power in (1, 2):
            exact = sum(sympy.integrate(symbol**power, *each) for each in limits) / P.volume()
            values = found[:, entries.index(symbol)] ** power
            assert abs(values.mean() - exact) < 4 * values.std() / 4000**0.5


@pytest.mark.parametrize(
    ("p", "denominator"), [(sh.untf(7, 3), 3 * 40), (sh.Problem([9, 2], [1, 3, 1, 2, 2, 2]), 256)]
)
def test_the_chain_agrees_with_the_exact_sampler(p, denominator):
    P = p.polytope()
    exact, chain = points(P, 3000, denominator=denominator), points(P, 3000, method="chain")
    for first, second in zip(np.sort(exact, axis=0).T, np.sort(chain, axis=0).T):
        distance = abs(
            np.searchsorted(first, first, "right") - np.searchsorted(second, first, "right")
        )
        assert distance.max() / 3000 < 0.07  # Kolmogorov-Smirnov, with room for the grid's step


@pytest.mark.parametrize(
    "data", [([5, 3, 3, 2, 1, 0], [4, 4, 3, 1, 1, 1]), ([0, 4, 1, -2, 1], [0, 3, 2, 0, -1])]
)
def test_a_thin_polytope_is_sampled_though_its_cost_is_underestimated(data):
    P = sh.Problem(*data).polytope()
    assert all(steps in P for steps in P.sample(3, seed=1, limit=None))


def test_the_volume_for_many_vectors_in_the_plane():
    """It is −f″(0)/2, for the density f of a sum of N variables uniform on [−1/2, 1/2]."""

    def closed_form(N):
        terms = ((-1) ** k * sympy.binomial(N, k) * (R(N, 2) - k) ** (N - 3) for k in range(N // 2))
        return -sum(terms) / sympy.factorial(N - 3) / 2

    for N in (6, 8, 600):
        assert sh.untf(N, 2).polytope().volume() == closed_form(N)
