"""Exact random choices, and the choices of a Naimark complement."""

from __future__ import annotations

from itertools import pairwise
from random import Random

from flint import fmpq, fmpq_mat

from exactsh.algorithms.matrices import from_flint, identity
from exactsh.algorithms.steps import Blocks, changes
from exactsh.algorithms.tables import eigenspaces
from exactsh.numbers.algebraic import Rows, Scalar


def random_unitary(size: int, complex_: bool, random: Random) -> Rows:
    """(I + K)⁻¹(I − K)·D, for a random skew-adjoint K and random signs D.

    Every unitary is of this form, so those with rational K are dense in O(size) or U(size).
    """

    def draw() -> fmpq:
        return fmpq(random.randint(-12, 12), random.randint(1, 9))

    skew, symmetric, one, signs = (fmpq_mat(size, size) for _ in range(4))
    for i in range(size):
        one[i, i], signs[i, i] = 1, random.choice((-1, 1))
        for j in range(i + 1):
            if j < i:
                skew[i, j] = draw()
                skew[j, i] = -skew[i, j]
            if complex_:
                symmetric[i, j] = symmetric[j, i] = draw()
    # With K = A + iB and C = (I + A)⁻¹B, the inverse of I + K is X − iCX, X = (I + A + BC)⁻¹.
    c = (one + skew).solve(symmetric)
    x = (one + skew + symmetric * c).inv()
    return from_flint((2 * x - one) * signs, -2 * c * x * signs)


def complement_blocks(outer: Rows, blocks: Blocks, bound: Scalar) -> Blocks:
    """The choices that give bound·I − G on the complementary table, from those that give G.

    The two Gram matrices have the same eigenvectors at every stage and opposite new columns, so
    each block carries over, with the sign changed of the eigenvector that the new vector meets.
    """
    found = {}
    for n, (a, b) in enumerate(pairwise(outer)):
        I = changes(a, b)[0]
        for first, size in eigenspaces(a):
            if a[first] == 0 or a[first] == bound:
                continue
            block = [list(row) for row in identity(size)]
            for offset in range(size):
                for i, row in enumerate(blocks.get((n, first + offset), ()), offset):
                    block[i][offset : offset + len(row)] = row
            sign = -1 if first in I else 1
            found[n, n - first - size] = tuple((sign * row[0], *row[1:]) for row in block)
    return found
