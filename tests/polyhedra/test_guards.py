"""Inputs on which a kernel would answer wrongly without one of its checks."""

from math import isqrt

import pytest
import z3
from gmpy2 import mpq

from exactsh.errors import UndecidedError
from exactsh.limits import UNLIMITED
from exactsh.numbers.affine import substitute, variable
from exactsh.numbers.algebraic import total
from exactsh.numbers.radicals import sqrt
from exactsh.numbers.rational_functions import FunctionField
from exactsh.polyhedra import constants
from exactsh.polyhedra.hull import Hull
from exactsh.polyhedra.pieces import pieces
from exactsh.polyhedra.real_solver import Either, RealSolver, Sign
from exactsh.polyhedra.solver import Solver
from exactsh.polyhedra.vertices import vertices

x, y = map(variable, "xy")
ROOT = sqrt(mpq(2))
BELOW = mpq(isqrt(2 * 10**60), 10**30)  # less than √2, by under 10^-30


@pytest.mark.parametrize("n", [2, 3, 5, 6, 7, 10, 11, 13])
def test_a_point_meets_the_true_constants_wherever_the_stand_in_lies(n):
    """The stand-ins of these roots err in both directions, and by various amounts."""
    root = sqrt(mpq(n))
    for bits in range(29, 37):
        for low, high in ((root, root + mpq(1, 2**bits)), (root - mpq(1, 2**bits), root)):
            rounded = constants.near((low + high) / 2, 60)
            for forms in ([x - low, rounded - x], [x - rounded, high - x]):
                with Solver() as solver:
                    point = solver.point(forms)
                assert all(substitute(form, point) > 0 for form in forms)


def test_a_stand_in_is_near_even_after_cancellation():
    value = ROOT * 10**40 - isqrt(2 * 10**80)
    assert -1 < (constants.near(value, 20) - value) * 2**20 < 1


def test_the_simplices_hold_the_true_numbers():
    values = [ROOT, sqrt(mpq(3)) - ROOT]
    simplex = next(constants.surroundings(values))
    assert all(weight > 0 for weight, _ in simplex)
    assert [total(w * corner[k] for w, corner in simplex) for k in range(2)] == values


def test_a_facet_that_barely_cuts_a_corner_off_is_not_lost_in_rounding():
    square = [x, y, 1 - x, BELOW - y]
    barely = (2 * BELOW + 1 - ROOT) - x - y
    facets = [*square[:3], square[3] * BELOW.denominator, barely]
    cut = ROOT - BELOW
    wanted = [(0, 0), (0, BELOW), (1 - cut, BELOW), (1, 0), (1, BELOW - cut)]
    assert vertices(facets, "xy", UNLIMITED) == wanted


def test_pieces_with_one_value_are_not_joined_across_another():
    domain = Hull({}, [x, y, 2 - x, 2 - y], {"x": 1, "y": 1})
    for count, regions in pieces(domain, [[x - 1, y - 1]], len, UNLIMITED):
        for point, wanted in (({"x": mpq(3, 2), "y": mpq(3, 2)}, 1), ({"x": 0, "y": 0}, 0)):
            inside = any(all(substitute(f, point) >= 0 for f in region) for region in regions)
            assert inside == (count == wanted)


@pytest.fixture
def real():
    field = FunctionField({"t": mpq(1)})
    with RealSolver(field, UNLIMITED) as solver:
        yield solver, field.generators()["t"]


def test_a_quotient_has_the_sign_of_its_denominator_too(real):
    solver, t = real
    assert not solver.can_hold([Sign(1 / t, ">"), Sign(-t, ">")])
    assert not solver.can_hold([Sign(1 / t, ">="), Sign(t, "=")])


def test_a_root_is_nonnegative_and_asks_nothing_where_it_is_not_used(real):
    solver, t = real
    assert not solver.can_hold([Sign(sqrt(t) + 1, "=")])
    assert solver.can_hold([Either([[Sign(sqrt(t), ">")], [Sign(t + 1, "=")]]), Sign(-t, ">")])


def test_an_unknown_about_polynomials_never_passes_for_a_no(real, monkeypatch):
    solver, t = real
    monkeypatch.setattr(z3, "Z3_solver_check", lambda *_: z3.Z3_L_UNDEF)
    with pytest.raises(UndecidedError, match="no answer"):
        solver.can_hold([Sign(t * t - 2, "=")])
