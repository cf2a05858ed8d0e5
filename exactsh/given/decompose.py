"""The way back: from a matrix to its eigensteps and choices."""

from __future__ import annotations

from typing import Any

from exactsh import limits
from exactsh.numbers.matrices import squared_norms
from exactsh.objects.choices import Choices
from exactsh.objects.decomposition import Decomposition
from exactsh.objects.eigensteps import Eigensteps
from exactsh.objects.frame import Frame
from exactsh.objects.matrix import ExactMatrix
from exactsh.objects.self_adjoint import SelfAdjoint, read_self_adjoint
from exactsh.reading.grids import read_matrix
from exactsh.step_b import way_back
from exactsh.step_b.sources import Factored


def entries_of(matrix: Any) -> Any:
    """Our own matrices stand for their entries."""
    return matrix.matrix if isinstance(matrix, ExactMatrix) else matrix


def decompose(G: Any, *, limit: limits.Limit = limits.ALGEBRA) -> Decomposition:
    """The eigensteps and choices of an exact self-adjoint matrix.

    Eigenvalues of degree above two are `CRootOf`. Where there are such, the matrix is rebuilt by
    `evalf`, to any number of digits; otherwise also exactly.

    >>> d = decompose([[2, -1], [-1, 3]])
    >>> d.eigensteps.inner
    ((2,), (sqrt(5)/2 + 5/2, 5/2 - sqrt(5)/2))
    >>> print(d.eigensteps.self_adjoint(d.choices))
    [ 2, -1]
    [-1,  3]
    """
    if isinstance(G, SelfAdjoint) and isinstance(G._source, Factored):
        return Decomposition._of(G.eigensteps, G.choices)
    matrix = read_self_adjoint(entries_of(G))
    rows, blocks = way_back.of_self_adjoint(matrix, limits.algebra_budget(limit))
    diagonal = tuple(row[k].real for k, row in enumerate(matrix))
    steps = Eigensteps._of(rows, diagonal, M=max(sum(map(bool, rows[-1])), 1))
    return Decomposition._of(steps, Choices._of(blocks))


def decompose_frame(F: Any, *, limit: limits.Limit = limits.ALGEBRA) -> Decomposition:
    """The eigensteps and choices of the frame in the columns of any exact matrix.

    >>> d = decompose_frame([[0, 1, 1], [1, 0, -1]])
    >>> print(d.eigensteps.frame(d.choices))
    [0, 1,  1]
    [1, 0, -1]
    """
    if isinstance(F, Frame) and isinstance(F._source, Factored):
        return Decomposition._of(F.eigensteps, F.choices)
    matrix, budget = read_matrix(entries_of(F)), limits.algebra_budget(limit)
    rows, blocks = way_back.of_frame(matrix, budget)
    steps = Eigensteps._of(rows, squared_norms(matrix, budget), M=len(matrix))
    return Decomposition._of(steps, Choices._of(blocks))


def way_back_of(matrix: ExactMatrix) -> Decomposition:
    """The eigensteps and choices of one of our own matrices, of either kind."""
    return (decompose if matrix._source.gram else decompose_frame)(matrix)
