"""Step B in plain sympy: `Rational` and `sqrt`, with `expand` on each entry after each step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from sympy import Add, Expr, Matrix, diag, expand, eye, prod, sqrt


def _first_indices(row: Sequence[Expr], other: Sequence[Expr]) -> list[int]:
    return sorted(row.index(x) for x in set(row) if row.count(x) > other.count(x))


def frame(outer: Sequence[Sequence[Expr]]) -> Matrix:
    size = len(outer[0])
    u, columns = eye(size).tolist(), []

    def combine(weights: dict[int, Expr]) -> list[Expr]:
        return [expand(Add(*(c * u[i][r] for i, c in weights.items()))) for r in range(size)]

    for a, b in pairwise(outer):
        I, J = _first_indices(a, b), _first_indices(b, a)
        v = {
            i: sqrt(-prod(a[i] - b[j] for j in J) / prod(a[i] - a[k] for k in I if k != i))
            for i in I
        }
        columns.append(combine(v))
        following = [u[i] for i in range(size) if i not in I]
        for j in J:
            w = sqrt(prod(b[j] - a[i] for i in I) / prod(b[j] - b[k] for k in J if k != j))
            following.insert(j, combine({i: v[i] * w / (b[j] - a[i]) for i in I}))
        u = following
    return Matrix(columns).T


def is_tight(F: Matrix, spectrum: Sequence[Expr], diagonal: Sequence[Expr]) -> bool:
    norms = [expand(F.col(n).dot(F.col(n))) for n in range(F.cols)]
    return bool((F * F.T).applyfunc(expand) == diag(*spectrum) and norms == list(diagonal))
