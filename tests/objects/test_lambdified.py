import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

import exactsh as sh
from tests.closed_forms import NAMES, family, member, specimen

FRAME_AT = family(5, 3).lambdify()


@pytest.mark.parametrize("name", NAMES)
def test_it_agrees_with_the_certain_digits(name):
    point, expected = member(name)
    found = specimen(name).lambdify()(*map(float, point.values()))
    assert found.dtype == expected.dtype and np.allclose(found, expected, rtol=0, atol=1e-12)


@pytest.mark.parametrize("names", [None, "z y x"])
def test_the_parameters_come_first_and_then_the_symbols(names):
    problem = sh.Problem("2 + t, 2, 1 - s, 1 + s - t", ["3/2"] * 4)
    P = problem.polytope(names)
    table = problem.subs(s="1/5", t="1/2").eigensteps()
    point = P.coordinates(table)
    values = [float(point[x]) for x in (*problem.parameters, *P.symbols)]
    assert np.allclose(P.table.frame().lambdify()(*values), table.frame().to_numpy())


def test_it_is_nan_exactly_where_the_reference_region_ends():
    i, j = np.meshgrid(np.arange(-3, 25), np.arange(-3, 35))
    inside = (i > 0) & (j > 10) & (j > i) & (j < 20 + i) & (j < 40 - i)
    frames = FRAME_AT(i / 30, j / 30)
    assert frames.shape == (38, 28, 3, 5) and np.isnan(frames[~inside]).all()
    good = frames[inside]
    assert np.allclose(good @ good.swapaxes(1, 2), 5 / 3 * np.eye(3), rtol=0, atol=1e-14)
    assert np.allclose((good**2).sum(axis=1), 1, rtol=0, atol=1e-14)


def test_it_stays_right_close_to_a_corner():
    for step in 10.0 ** -np.arange(3, 15):
        F = FRAME_AT(2 / 3 - 2 * step, 2 / 3 - step)
        assert np.allclose(F @ F.T, 5 / 3 * np.eye(3), rtol=0, atol=1e-14)


@pytest.mark.parametrize("scale", [10**100, Fraction(1, 10**100)])
def test_no_product_overflows(scale):
    P = sh.Problem([Fraction(9, 4) * scale] * 4, [scale] * 9).polytope()
    point = member("9-in-4")[0].values()
    found = P.table.frame().lambdify()(*(float(x * scale) for x in point))
    assert np.allclose(found / float(scale) ** 0.5, member("9-in-4")[1])


def test_assumptions_on_parameters_count():
    table = sh.Problem("a, b", [1, 1]).top_kill()
    frame_at, matrix_at = table.frame().lambdify(), table.self_adjoint().lambdify()
    assert np.isnan(frame_at([0.5, 1, 2, 3])).all()
    assert np.allclose(matrix_at(3), [[1, 2], [2, 1]])
    assert np.array_equal(frame_at(1.1, 0.9), frame_at(a=1.1))
    assert np.isnan(frame_at(1.1, 0.8)).all()


def test_ways_to_give_a_point():
    expected = FRAME_AT(0.25, 0.5)
    assert np.array_equal(FRAME_AT(y=Fraction(1, 2), x=sympy.Rational(1, 4)), expected)
    assert np.array_equal(pickle.loads(pickle.dumps(FRAME_AT))(0.25, y=0.5), expected)
    assert FRAME_AT([], 0.5).shape == (0, 3, 5)
    assert np.isnan(FRAME_AT([np.nan, np.inf, 0.25], [0.5, 0.5, -np.inf])).all()
    assert np.isnan(FRAME_AT(np.ma.array([0.25], mask=True), 0.5)).all()
    point, expected = member("7-in-3")
    keywords = {x.name.replace(";", "_"): value for x, value in point.items()}
    assert np.allclose(specimen("7-in-3").lambdify()(**keywords), expected)


@pytest.mark.parametrize(
    ("values", "keywords", "words"),
    [
        ([(0.25, 0.5)], {}, r"takes 2 values \(x, y\), not 1; .* f\(\*point\)"),
        ([0.25], {"x": 0.5}, "two values"),
        ([0.25], {"z": 0.5}, "no symbol z"),
        ([0.25, 0.5 + 1j], {}, "real number"),
        (["1/4", 0.5], {}, "subs"),
        ([None, 0.5], {}, "real number"),
        ([sympy.Symbol("t"), 0.5], {}, "real number"),
        ([[0.1, 0.2], [0.4, 0.5, 0.6]], {}, "broadcast"),
    ],
)
def test_bad_points(values, keywords, words):
    with pytest.raises(sh.InputError, match=words):
        FRAME_AT(*values, **keywords)


@pytest.mark.parametrize("size", [(5, 3), (6, 3), (7, 3)])
def test_derived_tables_keep_the_order_of_the_symbols(size):
    P, table = sh.untf(*size).polytope(), sh.untf(*size).eigensteps()
    point = [float(P.coordinates(table)[x]) for x in P.symbols]
    for derive in (sh.Eigensteps.reversal, sh.Eigensteps.naimark_complement):
        found = derive(P.table).frame().lambdify()(*point)
        assert np.allclose(found, derive(table).frame().to_numpy())


def test_a_parameter_with_one_value():
    G = sh.Problem("1, a, -1", [0, 0]).top_kill().self_adjoint()
    matrix_at = G.lambdify()
    assert np.allclose([matrix_at(), matrix_at(0)], G.to_numpy()) and np.isnan(matrix_at(1)).all()
