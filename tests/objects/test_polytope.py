import subprocess
from itertools import combinations

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, Max, Min, sqrt

import exactsh as sh
from tests import tools
from tests.oracle import R, chooser, is_table, problems, rows_at, within

x, y = sympy.symbols("x y")
T = R(1, 3)
P53 = sh.untf(5, 3).polytope()
SHAPES = [  # problem, dimension, facets, vertices
    (sh.untf(5, 3), 2, 5, 5),
    (sh.untf(6, 3), 4, 10, 7),
    (sh.untf(7, 3), 6, 15, 81),
    (sh.untf(8, 4), 9, 22, 76),
    (sh.untf(9, 4), 12, 29, 3612),
    (sh.untf(10, 4), 15, 36, 11466),
    (sh.untf(10, 5), 16, 38, 4508),
    (sh.untf(12, 3), 16, 40, 23111),
    (sh.untf(20, 8), 77, 170, None),
    (sh.Problem([4, 3, 1], [2, 2, 2, 1, 1]), 5, 12, 12),
    (sh.Problem([6, 4, 2, 0], [3, 3, 3, 3]), 3, 10, 10),
]


def test_five_in_three_reads_like_the_paper():
    assert P53.symbols == (x, y)
    assert P53.table.inner == (
        (1,),
        (2 - y, y),
        (5 * T, 4 * T - x, x),
        (5 * T, 5 * T, 2 * T, 0),
        (5 * T, 5 * T, 5 * T, 0, 0),
    )
    assert P53.bounds == {x: (0, 2 * T), y: (Max(T, x), Min(2 * T + x, 4 * T - x))}
    assert P53.candidates(2, 2) == ((x, T), (4 * T - x, 2 * T + x, 1))
    assert P53.cells() == [{x: (0, T), y: (T, 2 * T + x)}, {x: (T, 2 * T), y: (x, 4 * T - x)}]
    assert set(P53.vertices()) == {(0, T), (0, 2 * T), (T, 1), (2 * T, 2 * T), (T, T)}
    assert P53.coordinates(sh.untf(5, 3).top_kill()) == {x: 0, y: T}
    assert set(P53.facets()) == {x >= 0, y >= T, y >= x, y <= x + 2 * T, y <= 4 * T - x}


@pytest.mark.parametrize(("p", "dimension", "facets", "vertices"), SHAPES, ids=repr)
def test_reference_shapes(p, dimension, facets, vertices):
    P = p.polytope()
    assert (P.dimension, len(P.facets())) == (dimension, facets)
    assert vertices is None or len(set(P.vertices())) == vertices


@pytest.mark.parametrize(("N", "M"), [(4, 2), (11, 9), (13, 5), (60, 25)])
def test_the_dimension_is_that_of_haga_and_pegel(N, M):
    P = sh.untf(N, M).polytope()
    assert P.dimension == (M - 1) * (N - M - 1) == len(P.symbols)


def test_the_table_needs_no_linear_program():
    code = "import exactsh, sys; exactsh.untf(9, 4).polytope().table; print('z3' in sys.modules)"
    assert tools.python("-c", code).stdout == "False\n"


@given(problems(), st.randoms())
def test_every_description_agrees_with_the_definition(data, random):
    p = sh.Problem(*data)
    P = p.polytope()
    cells, (A, b) = P.cells(), P.inequalities()
    for _ in range(6):
        steps = p.eigensteps(chooser(random))
        point = P.coordinates(steps)
        assert P.at(point) == steps and steps in P
        point = {s: value + R(random.choice([0, 0, 0, -1, 1]), 5) for s, value in point.items()}
        valid = is_table(rows_at(P.table, point), *data)
        assert bool(P.region.subs(point)) == within(P.bounds, point) == valid == (point in P)
        assert any(within(cell, point) for cell in cells) == valid
        assert sum(within(cell, point, strictly=True) for cell in cells) <= 1
        assert all(facet.subs(point) for facet in P.facets()) == valid
        assert all(e >= 0 for e in b - A * Matrix(P.dimension, 1, list(point.values()))) == valid


@given(problems(most=4))
def test_vertices_and_facets_by_brute_force(data):
    P = sh.Problem(*data).polytope()
    (A, b), d, found = P.inequalities(), P.dimension, set()
    for rows in map(list, combinations(range(A.rows), d)):
        if d and A[rows, :].det():
            point = A[rows, :].solve(b[rows, :])
            found |= {tuple(point)} if all(e >= 0 for e in b - A * point) else set()
    assert P.vertices() == (sorted(found) or [()])
    for k in range(A.rows):
        on_it = [[1, *v] for v in found if (A[k, :] * Matrix(v))[0] == b[k]]
        assert Matrix(on_it).rank() == d


@given(problems(most=4))
def test_each_term_of_a_bound_wins_somewhere(data):
    P = sh.Problem(*data).polytope()
    for symbol, ends in P.bounds.items():
        for side, end in enumerate(ends):
            terms = set(end.args) if isinstance(end, (Max, Min)) else {end}
            assert terms <= {cell[symbol][side] for cell in P.cells()}


def integral(P, integrand=1):
    def over(cell):
        return sympy.integrate(integrand, *((s, *cell[s]) for s in reversed(cell))) if cell else 1

    return sum(map(over, P.cells()))


def test_integrating_over_the_cells():
    assert integral(P53) == R(5, 18)
    assert (integral(P53, x) * R(18, 5), integral(P53, y) * R(18, 5)) == (R(13, 45), R(28, 45))
    assert integral(sh.untf(6, 3).polytope()) == R(1, 12)


@given(problems(most=4))
def test_the_cells_add_up_to_the_volume(data):
    P = sh.Problem(*data).polytope()
    assert integral(P) == P.volume()


def test_a_single_point_works_everywhere():
    p = sh.untf(3, 2)
    P = p.polytope()
    assert (P.dimension, P.symbols, P.bounds, P.region) == (0, (), {}, sympy.true)
    assert (P.cells(), P.facets(), P.vertices()) == ([{}], [], [()])
    assert P.at() == P.table == p.top_kill() == P.sample(1)[0] and P.coordinates(P.table) == {}
    assert (P.volume(), P.count(2), P.count(1)) == (1, 1, 0)
    assert "single point" in P.text() and "forced" in P.derivation().text() and "begin" in P.ine()


def test_points_in_every_form():
    steps = P53.at(x=0, y="1/3")
    assert steps == P53.at({x: 0, y: "1/3"}) == P53.at({"x": 0}, y=T) == P53.at((0, T))
    assert P53.at(x=sqrt(2) / 4, y="1/2")[3, 3] == sqrt(2) / 4
    assert sh.untf(6, 3).top_kill() not in P53


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"x": 0, "y": 1}, r"breaks the bound y <= x \+ 2/3"),
        ({"x": -1, "y": 1}, "breaks the bound x >= 0"),
        ({"x": 0}, "no value is given for y"),
        ({"x": 0, "z": 1}, "no symbol z"),
    ],
)
def test_a_bad_point_is_named(point, message):
    with pytest.raises(sh.InputError, match=message):
        P53.at(point)


def test_names():
    P = sh.untf(6, 3).polytope()
    assert r"\lambda_{4;3}" in P.table.latex() and P.symbols[0].name == "lambda_4;3"
    assert P.at(lambda_4_3=0, lambda_3_3=0, lambda_3_2=1, lambda_2_2=0) == sh.untf(6, 3).top_kill()
    assert sh.untf(5, 3).polytope("s t").table[3, 3] == sympy.Symbol("s")
    P = sh.Problem([x, y, 3 - x - y], [1, 1, 1]).polytope()
    assert not {x, y} & set(P.symbols)
    for names in ("s", "s s", [1, 2]):
        with pytest.raises(sh.InputError):
            sh.untf(5, 3).polytope(names)


def test_the_derivation_shows_candidates_winners_and_interval():
    assert (
        "lambda_{2;2} = y\n"
        "    A = max{x, 1/3}\n"
        "    B = min{4/3 - x, x + 2/3, 1} = min{4/3 - x, x + 2/3}\n"
        "    free: max{x, 1/3} <= y <= min{4/3 - x, x + 2/3}"
    ) in P53.derivation().text()


@pytest.mark.parametrize("p", [sh.untf(5, 3), sh.untf(7, 3), sh.Problem([4, 1, -2], [0, 2, 1])])
def test_lrs_reads_the_export(p):
    P = p.polytope()
    run = subprocess.run([tools.program("lrs")], input=P.ine(), capture_output=True, text=True)
    rows = [line.split() for line in run.stdout.splitlines() if line.startswith(" 1 ")]
    assert sorted(tuple(map(R, row[1:])) for row in rows) == P.vertices()


@pytest.mark.parametrize("query", ["cells", "vertices"])
def test_limits_can_be_lifted(query):
    method = getattr(sh.untf(6, 3).polytope(), query)
    with pytest.raises(sh.TooLargeError, match="limit="):
        method(limit=3)
    assert len(method(limit=None)) > 3


def test_queries_that_need_rational_data_say_so():
    P = sh.Problem([1 + sqrt(2), 1, 1 - sqrt(2)], [1, 1, 1]).polytope()
    assert P.dimension == 1 and P.at(x=0).self_adjoint().verify()
    for query in (P.ine, P.count, P.ehrhart):
        with pytest.raises(sh.InputError, match="rational data"):
            query()


def test_the_limit_on_vertices_also_bounds_the_work(monkeypatch):
    monkeypatch.setattr("exactsh.polyhedra.vertices._WORK_PER_VERTEX", 1)
    with pytest.raises(sh.TooLargeError, match="vertices"):
        sh.untf(9, 4).polytope().vertices()
