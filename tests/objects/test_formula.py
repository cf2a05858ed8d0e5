import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactsh as sh
from exactsh import limits
from exactsh.checks import table_checks
from tests.closed_forms import GIVEN, NAMES, evaluated, family, formula_at, member, specimen

x, y = sympy.symbols("x y")
R = sympy.Rational


def product(factors, point):
    """F, and the eigenvectors before each vector and at the end."""
    pairs = [(evaluated(v, point), evaluated(W, point)) for v, W in factors]
    bases = [np.eye(len(pairs[0][1]))]
    for _, W in pairs:
        bases.append(bases[-1] @ W)
    return np.hstack([U @ v for U, (v, _) in zip(bases, pairs)]), bases


@pytest.mark.parametrize("name", NAMES)
def test_the_formula_is_the_matrix(name):
    point, expected = member(name)
    assert np.allclose(formula_at(specimen(name).formula(), point), expected, rtol=0, atol=1e-14)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in GIVEN])
def test_the_factors_multiply_to_the_matrix(name):
    matrix, (point, expected) = specimen(name), member(name)
    F, bases = product(matrix.factors(), point)
    assert all(np.allclose(U.conj().T @ U, np.eye(len(U))) for U in bases)
    for n, U in enumerate(bases):
        operator = U.conj().T @ F[:, :n] @ F[:, :n].conj().T @ U
        assert np.allclose(operator, np.diag(sorted(np.diag(operator).real, reverse=True)))
    if isinstance(matrix, sh.SelfAdjoint):
        shift = expected[0, 0] - F[:, 0].conj() @ F[:, 0]
        F = F.conj().T @ F + shift * np.eye(matrix.N)
    assert np.allclose(F, expected, rtol=0, atol=1e-13)


def test_the_reference_frame_exactly():
    f, values = family(5, 3).formula(), {x: R(1, 4), y: R(1, 2)}
    for name, value in f.definitions:
        values[name] = value.xreplace(values)
    root = sympy.sqrt
    wanted = [
        root(3) / 8 - root(91) / 24,
        root(273) / 72 - R(11, 24),
        root(65) / 12 + root(105) / 36,
    ]
    assert list(f.matrix.xreplace(values).expand()[:, 3]) == wanted


@given(st.lists(st.integers(-4, 6), min_size=2, max_size=5), st.randoms(), st.booleans())
@settings(max_examples=15, deadline=None, derandomize=True)
def test_tables_with_ties(spectrum, random, complex_):
    mean = R(sum(spectrum), len(spectrum))
    table = sh.Problem(spectrum, [mean] * len(spectrum)).eigensteps(
        lambda n, m, low, high: random.choice([low, high, (low + high) / 2])
    )
    G = table.self_adjoint(table.random_choices(2, "complex" if complex_ else "real"))
    F, _ = product(G.factors(), {})
    shifted = F.conj().T @ F + min(0, *spectrum) * np.eye(len(spectrum))
    assert np.allclose(shifted, G.to_numpy()) and np.allclose(formula_at(G.formula(), {}), shifted)


@pytest.mark.parametrize("name", ["5-in-3", "7-in-3", "9-in-4", "gram", "quartic"])
def test_each_root_is_named_once_and_each_name_is_used(name):
    f = specimen(name).formula()
    values = [value for _, value in f.definitions]
    roots = [value for value in values if value.is_Pow and value.exp == R(1, 2)]
    assert len({root.base.primitive()[1] for root in roots}) == len(roots) > 5
    others = [*(value for value in values if value not in roots), f.matrix]
    powers = (power for value in others for power in value.atoms(sympy.Pow))
    assert all(power.exp.is_Integer or power.base.is_Integer for power in powers)
    used = f.matrix.free_symbols.union(*(value.free_symbols for value in values))
    assert all(name in used for name, _ in f.definitions if not name.name.startswith("alpha"))


@pytest.mark.parametrize("name", ["7-in-3", "13-in-5", "complex gram"])
def test_products_are_in_the_form_that_sympy_gives(name):
    def rebuilt(value):
        return value.func(*map(rebuilt, value.args)) if value.args else value

    matrix = specimen(name)
    values = [value for _, value in matrix.formula().definitions] + list(matrix.factors()[3][1])
    assert all(rebuilt(value) == value for value in values)


def test_sums_of_squares_are_merged():
    f = family(4, 2).formula()
    assert f.matrix[:, 2] == sympy.ImmutableMatrix([0, 1])


def test_the_size_is_polynomial():
    def size(N, M):
        f = family(N, M).formula()
        return sum(len(list(sympy.preorder_traversal(value))) for _, value in f.definitions)

    assert size(14, 6) < 2**4 * size(7, 3)
    with pytest.raises(sh.TooLargeError, match=r"formula\(\)"):
        sh.untf(20, 8).eigensteps().frame().expand(limit=1000)


def test_the_text_is_short_and_whole():
    for name, most in (("5-in-3", 25), ("7-in-3", 100)):
        f = specimen(name).formula()
        lines = f.text().splitlines()
        assert len(lines) <= most and max(map(len, lines)) <= 100 and str(f) == f.text()
        assert all(f.text().count(f" {symbol} =") == 1 for symbol, _ in f.definitions)
    assert str(specimen("13-in-5").formula()).startswith("<Formula of a 5x13 Frame>")


def test_the_region_names_every_assumption():
    table = sh.Problem("a, 2 - a", [1, 1]).top_kill()
    assert "    1 < a < 2.\n" in table.frame().formula().text()
    assert "    1 < a.\n" in table.self_adjoint().formula().text()
    assert "b = 2 - a,   1 < a < 2." in specimen("solved").formula().text()
    assert "0 < x,   max{1/3, x} < y < min{x + 2/3, 4/3 - x}." in str(family(5, 3).formula())


def test_a_family_with_no_interior_is_refused(monkeypatch):
    monkeypatch.setattr(table_checks, "FACETS", 0)  # as if it were too large to solve for its ties
    F = sh.Eigensteps([["1"], ["1 + x", "-x"], [2, 1, 0]]).frame()
    for method in (F.formula, F.factors, F.lambdify):
        with pytest.raises(sh.InputError, match="strict"):
            method()
    assert "symbolic" in F._repr_latex_()


def test_given_entries():
    F = specimen("given frame")
    assert (F.formula().definitions, F.formula().matrix) == ([], F.matrix)
    assert np.array_equal(F.lambdify()(), F.to_numpy())
    with pytest.raises(sh.InputError, match="decompose_frame"):
        F.factors()
    d = sh.decompose_frame(F)
    assert np.allclose(product(d.eigensteps.frame(d.choices).factors(), {})[0], F.to_numpy())


def test_the_limit_on_factors_can_be_lifted():
    F = specimen("7-in-3")
    with pytest.raises(sh.TooLargeError, match=r"limit=None"):
        F.factors(limit=10)
    assert F.factors(limit=None) == F.factors()


def test_a_formula_is_a_value():
    f = family(5, 3).formula()
    f.definitions.clear()
    copy = pickle.loads(pickle.dumps(f))
    assert copy == f != family(5, 3).gram().formula() and hash(copy) == hash(f)
    assert copy.definitions == f.definitions != []
    with pytest.raises(sh.InputError, match='"matlab"'):
        f.code("octave")


def test_a_long_formula_is_refused_with_advice_that_works(monkeypatch, tmp_path):
    F = sh.untf(13, 5).eigensteps().frame()
    monkeypatch.setattr(limits, "FORMULA", 300)
    for method in (sh.Formula.text, sh.Formula.latex):
        with pytest.raises(sh.TooLargeError, match=r"code\(\) is shorter"):
            method(F.formula())
    assert F.formula().code()
    monkeypatch.setattr(limits, "FORMULA", 10)
    for method in (sh.Formula.text, sh.Formula.latex, sh.Formula.code):
        with pytest.raises(
            sh.TooLargeError, match=r"terms, though the matrix itself can be proved"
        ):
            method(F.formula())
        with sh.unlimited():
            assert method(F.formula())
    sh.save(F, tmp_path / "F.json")
    assert sh.load(tmp_path / "F.json").verify()


def test_a_large_family_needs_linear_programs_only_for_its_region(monkeypatch):
    monkeypatch.setattr("exactsh.step_a.inequalities.FACETS", 5)
    problem = sh.untf(7, 3)
    P = problem.polytope()
    F, point = P.table.frame(), P.coordinates(problem.eigensteps())
    assert F.verify() and F.lambdify() and F.factors()
    with pytest.raises(sh.TooLargeError, match=r"6 symbols.*subs\(\).*unlimited"):
        F.formula().code()
    assert F.subs(point).formula().code()
    with sh.unlimited():
        assert F.formula().code()
