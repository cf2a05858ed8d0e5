"""Step B in factored form: Theorem 7 of Cahill, Fickus, Mixon, Poteet and Strawn (1106.0921).

Let a and b be consecutive outer rows. I holds the first index of each value whose multiplicity
falls from a to b, and J the first index of each value whose multiplicity rises. Then

    v_i² = − ∏_{j∈J} (a_i − b_j) / ∏_{k∈I, k≠i} (a_i − a_k)
    w_j² =   ∏_{i∈I} (b_j − a_i) / ∏_{k∈J, k≠j} (b_j − b_k)
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import prod
from typing import Any, TypeVar

from exactsh.numbers.algebraic import Algebraic, Row, Rows, Scalar
from exactsh.numbers.radicals import tidy
from exactsh.numbers.rational_functions import RationalFunction
from exactsh.numbers.signs import span_bound
from exactsh.progress import Progress
from exactsh.step_a.interlacing import to_outer
from exactsh.step_b.grid import grid_squares, on_grid

T = TypeVar("T")

# (n, first index) -> a unitary, by rows, on eigenvectors of outer row n, before vector n + 1.
Blocks = Mapping[tuple[int, int], Rows]

# v² and w² stay formulas in the eigensteps past this many terms in a number, or, for a symbolic
# table, past this many eigenvalues that move in one step.
_MAX_SPAN = 64
_MAX_SYMBOLIC = 4
# Up to this many eigenvalues that move, fractions are as quick as integers on a grid.
FEW = 3


@dataclass(frozen=True)
class Step:
    """One vector's worth of Step B. `squares` is (v², w²), or None if they stay formulas."""

    a: Row
    b: Row
    I: tuple[int, ...]
    J: tuple[int, ...]
    squares: tuple[Row, Row] | None

    @property
    def falling(self) -> Row:
        return tuple(self.a[i] for i in self.I)

    @property
    def rising(self) -> Row:
        return tuple(self.b[j] for j in self.J)


@dataclass(frozen=True)
class Factors:
    """A matrix F in factored form, with what is claimed of F*F + floor·I."""

    steps: tuple[Step, ...]
    blocks: Blocks
    floor: Scalar
    spectrum: Row  # as the last outer row
    diagonal: Row


def outside_kernel(factors: Factors, blocks: Blocks) -> Blocks:
    """The choices that F*F sees. One in the kernel of F* turns all the vectors alike."""
    steps, floor = factors.steps, factors.floor
    return {(n, m): block for (n, m), block in blocks.items() if steps[n].a[m] != floor}


def changes(a: Row, b: Row) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The index sets I and J of two interlacing rows."""
    I, J = [], []
    i = j = 0
    while i < len(a) or j < len(b):
        if i < len(a) and j < len(b) and (a[i] is b[j] or a[i] == b[j]):
            i, j = i + 1, j + 1
        elif j == len(b) or (i < len(a) and a[i] > b[j]):
            I.append(_first_of_run(a, i))
            i += 1
        else:
            J.append(_first_of_run(b, j))
            j += 1
    return tuple(I), tuple(J)


def _first_of_run(row: Row, index: int) -> int:
    while index and row[index - 1] == row[index]:
        index -= 1
    return index


def carry_over(old: Sequence[T], I: Sequence[int], J: Sequence[int], new: Sequence[T]) -> list[T]:
    """One item for each eigenvector after a step: `new` at J, and the others in their order."""
    items = list(old)
    for i in reversed(I):
        del items[i]
    for j, item in zip(J, new):
        items.insert(j, item)
    return items


def squares(
    falling: Row, rising: Row, lift: Callable[[Scalar], Any]
) -> tuple[tuple[Any, ...], ...]:
    """v² and w², computed on the differences as `lift` returns them."""

    def residues(poles: Row, zeros: Row, sign: int) -> tuple[Any, ...]:
        found: list[Any] = []
        for i, pole in enumerate(poles):
            top = prod((lift(pole - zero) for zero in zeros), start=sign)
            # Inverting the factors one by one keeps each in a field of small degree.
            others = (1 / lift(pole - other) for k, other in enumerate(poles) if k != i)
            found.append(prod(others, start=top))
        return tuple(found)

    return residues(falling, rising, -1), residues(rising, falling, 1)


def exact_squares(step: Step) -> tuple[Row, Row]:
    """v² and w² as exact scalars, whatever that costs."""
    if step.squares is not None:
        return step.squares
    if len(step.I) > FEW and (grid := on_grid(step.falling, step.rising)):
        return grid_squares(grid)
    v2, w2 = squares(step.falling, step.rising, lambda difference: difference)
    return tuple(map(tidy, v2)), tuple(map(tidy, w2))


def _stays_a_formula(step: Step) -> bool:
    values = step.falling + step.rising
    if len(step.I) > _MAX_SYMBOLIC and any(isinstance(x, RationalFunction) for x in values):
        return True
    irrational = [x.terms for x in values if isinstance(x, Algebraic)]
    return bool(irrational) and span_bound(irrational) > _MAX_SPAN


def outline(inner: Rows, diagonal: Row, width: int, floor: Scalar, blocks: Blocks) -> Factors:
    """The steps of a table, whose outer rows have `width` entries and start at `floor`.

    Every v² and w² stays a formula, which is all that digits need.
    """
    outer = to_outer(inner, width, floor)
    steps = tuple(Step(a, b, *changes(a, b), None) for a, b in pairwise(outer))
    return Factors(steps, blocks, floor, outer[-1], diagonal)


def with_squares(factors: Factors) -> Factors:
    """The same steps, with v² and w² worked out wherever that is cheap."""
    steps = []
    with Progress("Step B, vectors") as progress:
        for step in factors.steps:
            found = None if _stays_a_formula(step) else exact_squares(step)
            steps.append(Step(step.a, step.b, step.I, step.J, found))
            progress.update(len(steps), len(factors.steps))
    return replace(factors, steps=tuple(steps))
