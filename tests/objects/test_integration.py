"""Integrals and volumes, against known values, sympy over the cells, and values of parameters."""

from itertools import combinations, product

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Piecewise, sqrt

import exactsh as sh
from tests.oracle import R, over_cells, problems

a, b, c, x, y = sympy.symbols("a b c x y")
P53 = sh.untf(5, 3).polytope()
FAMILIES = [
    ("a, b, 3 - a - b", [1, 1, 1]),
    ("a, 2, 3 - a, 0, 0", [1] * 5),
    ("a, b, 1, 3 - a - b", [1, 1, 1, 1]),
    ([4, 2, 1, 0], "a, b, 1, 6 - a - b"),
    ("a, b, 0, 0", "c, 1, 1, 1"),  # the traces determine one parameter
    ("a, a, 0, -b", [1, 0, 2, 1]),
    ("a, 0, 0, -a", [0] * 4),  # which has no greatest value
]


def mean(P, f):
    return P.integrate(f) / P.volume()


def polynomial(symbols, random):
    def term():
        factors = random.choices([1, *symbols], k=3)
        return sympy.prod(factors) * R(random.randint(-4, 4), random.randint(1, 3))

    return term() + term() + term()


@pytest.mark.parametrize(("N", "M", "value"), [(5, 3, "28/45"), (6, 3, "3/5"), (8, 4, "37/56")])
def test_reference_means(N, M, value):
    P = sh.untf(N, M).polytope()
    assert mean(P, P.table[2, 2]) == R(value)


@pytest.mark.parametrize(("N", "M"), [(3, 2), (5, 2), (5, 3), (7, 3), (7, 4), (8, 3), (8, 4)])
def test_the_mean_squared_inner_product_meets_the_welch_bound(N, M):
    P = sh.untf(N, M).polytope()
    assert mean(P, (1 - P.table[2, 2]) ** 2) == (R(N, M) - 1) / (N - 1)


@given(problems(most=4), st.randoms())
def test_sympy_finds_the_same_over_the_cells(data, random):
    P = sh.Problem(*data).polytope()
    f = polynomial(P.symbols, random)
    assert P.integrate(f) == over_cells(P, f)


@given(problems(most=5))
def test_each_row_has_its_trace_as_its_mean(data):
    """Entry by entry, so that the integrals do not cancel before they are taken."""
    P = sh.Problem(*data).polytope()
    n = (P.N + 1) // 2
    assert sum(mean(P, entry) for entry in P.table.inner[n - 1]) == sum(data[1][:n])


@pytest.mark.parametrize(
    "data",
    [
        ([2 + sqrt(2), 2, 2 - sqrt(2)], [1, 2, 2, 1]),
        ([3, sqrt(3), 1, 0], [1, sqrt(2), sqrt(3), 3 - sqrt(2)]),
    ],
)
def test_irrational_data_and_coefficients(data):
    P = sh.Problem(*data).polytope()
    f = sqrt(5) * P.symbols[0] ** 2 + I * P.symbols[-1] + sqrt(2)
    assert sympy.expand(P.integrate(f) - over_cells(P, f)) == 0


def test_the_integrand_in_every_form():
    forms = ["x^2 y", "x**2*y", "xyx", x**2 * y, sympy.Poly(x**2 * y), "y(x - 1)(x + 1) + y"]
    assert {P53.integrate(f) for f in forms} == {over_cells(P53, x**2 * y)}
    assert (P53.integrate(0), P53.integrate("x - x"), P53.integrate("0.5")) == (0, 0, R(5, 36))
    P = sh.untf(6, 3).polytope()
    assert mean(P, "lambda_2_2") == R(3, 5)


@pytest.mark.parametrize(
    ("f", "message"),
    [
        ("1/x", "polynomial"),
        (sqrt(x), "polynomial"),
        (2**x, "polynomial"),
        ("cos(x)", "polynomial"),
        (sympy.Max(x, y), "polynomial"),
        (x * a, "no symbol a"),
        ([x], "integrand"),
    ],
)
def test_what_is_no_polynomial_in_the_symbols_is_refused(f, message):
    with pytest.raises(sh.InputError, match=message):
        P53.integrate(f)


@pytest.mark.parametrize("name", ["i", "j", "I", "pi"])
def test_a_symbol_is_never_read_as_the_constant_of_its_name(name):
    P = sh.untf(5, 3).polytope([name, "sigma"])
    with pytest.raises(sh.InputError, match="in sympy"):
        P.integrate(f"2{name}")
    assert P.integrate(2 * P.symbols[0]) == P53.integrate("2x")
    assert P.integrate("sigma") == P53.integrate("y")


def test_reference_volumes_with_parameters():
    with pytest.warns(UserWarning, match="in that order"):
        found = sh.Problem("a, 3 - a", [1, 1, 1]).polytope().volume()
    assert found == Piecewise(
        (2 * a - 3, (a >= R(3, 2)) & (a <= 2)), (3 - a, (a >= 2) & (a <= 3)), evaluate=False
    )
    found = sh.Problem("a, b, 3 - a - b", [1, 1, 1]).polytope().volume()
    assert {value for value, _ in found.args} == {a + 2 * b - 3, a - b}
    assert found.subs({a: 2, b: R(3, 4)}) == R(1, 2) and found.subs({a: 2, b: R(5, 4)}) == R(3, 4)
    assert found.subs({a: 1, b: 2}) is sympy.nan


@pytest.mark.parametrize("data", FAMILIES)
@settings(max_examples=2)
@given(random=st.randoms(use_true_random=True))
def test_values_of_the_parameters_give_the_same_integral(data, random):
    p = sh.Problem(*data)
    P, compared = p.polytope(), 0
    f = polynomial(P.symbols + P.parameters, random)
    pieces = [P.volume(), P.integrate(f)]
    for cell in P.cells()[:: len(P.cells()) // 4 + 1]:
        point = {}
        for name, ends in list(cell.items())[: len(P.parameters)]:
            low, high = (end.subs(point) for end in ends)
            point[name] = low + min(high - low, 5) * R(random.randint(1, 96), 97)
        Q = p.subs(point).polytope(P.symbols)
        assert [each.subs(point) for each in pieces] == [Q.volume(), Q.integrate(f.subs(point))]
        compared += 1
    assert compared


@pytest.mark.parametrize("data", [FAMILIES[0], FAMILIES[3], ("a, b, 5 - a - b, 0, 0", [1] * 5)])
def test_pieces_differ_and_agree_where_they_meet(data):
    p = sh.Problem(*data)
    P = p.polytope()
    pieces = P.volume().args
    assert all(sympy.expand(f - g) != 0 for (f, _), (g, _) in combinations(pieces, 2))
    shared = 0
    for values in product([R(k, 2) for k in range(8)], repeat=len(P.parameters)):
        point = dict(zip(P.parameters, values))
        found = [f.subs(point) for f, holds in pieces if holds.subs(point)]
        assert bool(found) == bool(p.conditions.subs(point))
        assert len(set(found)) <= 1
        shared += len(found) > 1
    assert shared


def test_the_volume_is_the_density_of_the_diagonal_of_a_random_hermitian_matrix():
    spectrum, generator = [4, 1, 0], np.random.default_rng(0)
    U = np.linalg.qr(generator.normal(size=(40_000, 3, 3, 2)) @ [1, 1j])[0]
    diagonals = np.sort(abs(U) ** 2 @ spectrum)
    volume = sympy.lambdify((a, b), sh.Problem(spectrum, "a, b, 5 - a - b").polytope().volume())
    u, v = np.meshgrid(*[(np.arange(800) + 0.37) / 200] * 2)
    # The factor is 0! 1! 2! over the Vandermonde product, and the diagonal has 3! orders.
    mass = np.nan_to_num(volume(u, v)) * 2 * 6 / (3 * 4 * 1) / 200**2
    for top, middle in product([2.5, 3, 4], [1, 1.5, 4]):
        share = ((diagonals[:, 2] < top) & (diagonals[:, 1] < middle)).mean()
        assert abs(mass[(u < top) & (v < middle)].sum() - share) < 0.015


def test_the_limit_can_be_lifted():
    P = sh.untf(6, 3).polytope()
    with pytest.raises(sh.TooLargeError, match="limit=None"):
        P.integrate(P.table[2, 2], limit=100)
    assert P.integrate(P.table[2, 2], limit=None) == R(1, 20)


def test_a_high_degree_is_integrated_or_refused_before_it_fills_the_memory():
    P = sh.Problem([1, 0, -1], [0, 0, 0]).polytope()
    assert P.integrate(f"x^500 ({sqrt(2)} x)^500") == R(2**250, 1001)
    P = sh.untf(8, 4).polytope()
    for f in (P.table[2, 2] ** 200, sum(P.symbols) ** 100, f"(10^9000 + {P.symbols[0]})^500"):
        with pytest.raises(sh.TooLargeError, match="limit=None"):
            P.integrate(f, limit=30_000_000)
