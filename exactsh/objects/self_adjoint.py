"""A self-adjoint matrix with a known spectrum and diagonal."""

from __future__ import annotations

from exactsh.checks.entry_checks import asymmetry
from exactsh.errors import InputError
from exactsh.numbers.algebraic import Rows
from exactsh.objects.matrix import ExactMatrix
from exactsh.reading.aliases import MatrixLike, Where
from exactsh.reading.grids import read_matrix
from exactsh.step_b.sources import Listed


class SelfAdjoint(ExactMatrix):
    """An N × N self-adjoint matrix F*F + αI, kept in factored form.

    It comes from `Eigensteps.self_adjoint` or `Frame.gram`. `SelfAdjoint(matrix)` wraps exact
    entries instead.

    Args:
        matrix: rows, an array, pasted text or the path of a file.
        where: values for named constants, such as "omega = exp(2*pi*I/3)".

    >>> import exactsh as sh
    >>> G = sh.Problem([4, 1, -2], [0, 2, 1]).top_kill().self_adjoint()
    >>> G[1, 1], bool(G.verify())
    (2, True)
    """

    _letter = "G"

    def __init__(self, matrix: MatrixLike, *, where: Where = None) -> None:
        self._source, self._table = Listed(read_self_adjoint(matrix, where), gram=True), None


def read_self_adjoint(source: MatrixLike, where: Where = None) -> Rows:
    matrix = read_matrix(source, where=where)
    if reason := asymmetry(matrix):
        raise InputError(f"the matrix is not self-adjoint: {reason}")
    return matrix
