"""The Naimark complement of a tight frame, whose Gram matrix is bound·I − G."""

from __future__ import annotations

from exactsh.limits import Budget
from exactsh.numbers.algebraic import ONE, Row, Rows, Scalar
from exactsh.numbers.matrices import dot, identity
from exactsh.numbers.radicals import sqrt, tidy
from exactsh.step_a.interlacing import eigenspaces
from exactsh.step_b.factors import Blocks, Factors


def complement_blocks(factors: Factors) -> Blocks:
    """The choices that give bound·I − G on the complementary table, from those that give G.

    The two Gram matrices have the same eigenvectors at every stage and opposite new columns, so
    each block carries over, with the sign changed of the eigenvector that the new vector meets.
    """
    found, blocks, bound = {}, factors.blocks, factors.spectrum[0]
    for n, step in enumerate(factors.steps):
        a, I = step.a, step.I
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


def complement_rows(gram: Rows, bound: Scalar, budget: Budget) -> Rows:
    """The Cholesky factor of bound·I − G, without its rows of zeros. Roots are taken last."""
    rows: list[Row] = []
    inverses: list[Scalar] = []
    for k, (unit, given) in enumerate(zip(identity(len(gram)), gram)):
        weights = [-dot([row[k].conjugate()], [x], budget) for row, x in zip(rows, inverses)]
        columns = zip(unit, given, *rows)
        row = tuple(tidy(dot([bound, -ONE, *weights], column, budget)) for column in columns)
        if pivot := row[k].real:
            rows.append(row)
            inverses.append(tidy(ONE / pivot))
    scales = map(sqrt, inverses)
    return tuple(tuple(tidy(x * scale) for x in row) for row, scale in zip(rows, scales))
