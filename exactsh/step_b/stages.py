"""Which eigenvectors each step of Step B touches, for a table of numbers or of affine forms."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from exactsh.numbers.algebraic import Row, Rows, Scalar
from exactsh.step_a.interlacing import to_outer
from exactsh.step_b.factors import carry_over
from exactsh.step_b.recipe import Recipe


class Turn(NamedTuple):
    """A choice: a unitary on the eigenvectors from index `first` on, which lie in `slots`."""

    first: int
    slots: list[int]
    block: Rows


class Stage(NamedTuple):
    """The choices before a vector, and then the eigenvalues a_I that rise to b_J.

    An eigenvector keeps its slot while its index changes, and the u'_J take the slots of the u_I.
    """

    turns: list[Turn]
    I: list[int]
    J: list[int]
    slots: list[int]
    falling: Row
    rising: Row

    @property
    def woven(self) -> Row:
        """b_1 > a_1 > b_2 > a_2 > …, for the eigenvalues that move."""
        return tuple(value for pair in zip(self.rising, self.falling) for value in pair)


def _same(first: Scalar, second: Scalar) -> bool:
    return first is second or first == second


def _moving(a: Row, b: Row) -> tuple[list[int], list[int]]:
    """I and J by equality alone, which affine forms have: in b_1 ≥ a_1 ≥ b_2 ≥ …, ties cancel."""
    left: list[tuple[Row, int]] = []
    for m in range(len(a)):
        for row in (b, a):
            if left and _same(left[-1][0][left[-1][1]], row[m]):
                left.pop()
            else:
                left.append((row, m))
    firsts = []
    for row, m in left:
        while m and _same(row[m - 1], row[m]):
            m -= 1
        firsts.append(m)
    return firsts[1::2], firsts[::2]


def stages(recipe: Recipe) -> list[Stage]:
    """One stage for each vector. For a symbolic table they hold throughout the interior."""
    blocks: dict[int, list[tuple[int, Rows]]] = {}
    for (n, first), block in recipe.blocks.items():
        blocks.setdefault(n, []).append((first, block))
    found, layout = [], list(range(recipe.width))
    for n, (a, b) in enumerate(pairwise(to_outer(recipe.rows, recipe.width, recipe.floor))):
        turns = [Turn(m, layout[m : m + len(block)], block) for m, block in blocks.get(n, ())]
        I, J = _moving(a, b)
        slots = [layout[i] for i in I]
        found.append(Stage(turns, I, J, slots, tuple(a[i] for i in I), tuple(b[j] for j in J)))
        layout = carry_over(layout, I, J, slots)
    return found
