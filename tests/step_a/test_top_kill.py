from exactsh.numbers.affine import variable
from exactsh.polyhedra.solver import Solver
from exactsh.step_a.top_kill import _join


def test_cases_with_one_value_are_joined_only_if_their_union_is_convex():
    x, y = map(variable, "xy")
    quadrants = [(x, y), (-x, y), (-x, -y), (x, -y)]
    with Solver() as solver:
        assert _join(solver, quadrants[:2], quadrants[2:]) == [(y,)]
        assert _join(solver, quadrants[:3], quadrants[3:]) == quadrants[:3]
