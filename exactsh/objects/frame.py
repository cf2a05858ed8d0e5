"""A frame: N vectors in M dimensions, as the columns of a matrix."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import sympy

from exactsh import limits
from exactsh.errors import InputError
from exactsh.limits import Budget, algebra_budget
from exactsh.numbers.algebraic import ZERO, Row, Rows, Scalar
from exactsh.numbers.matrices import (
    adjoint,
    diagonal_of,
    hermitian_product,
    spectrum_of,
    squared_norms,
)
from exactsh.numbers.to_sympy import to_matrix, to_sympy
from exactsh.objects.matrix import ExactMatrix, listing
from exactsh.objects.self_adjoint import SelfAdjoint
from exactsh.reading.aliases import MatrixLike, Where
from exactsh.reading.grids import read_matrix
from exactsh.render import plots
from exactsh.step_a.interlacing import fit, tight_bound
from exactsh.step_b.coherence import Angles
from exactsh.step_b.naimark import complement_blocks, complement_rows
from exactsh.step_b.sources import Factored, Listed, Recipe

_TOO_MANY_TERMS = (
    "the exact inner products take more than {limit} operations on terms: away from Top Kill each "
    "is a sum of exponentially many roots. gram().evalf(digits) gives their digits. To go on "
    "exactly, work inside `with exactsh.unlimited():`"
)


class Frame(ExactMatrix):
    """An M × N matrix F whose columns are the vectors, kept in factored form.

    It comes from `Eigensteps.frame`. `Frame(matrix)` wraps exact entries instead, to ask a
    published frame for its bounds, its coherence and the rest.

    >>> import exactsh as sh
    >>> F = sh.untf(3, 2).top_kill().frame()
    >>> print(F)
    [1,       1/2,      -1/2]
    [0, sqrt(3)/2, sqrt(3)/2]
    >>> F.is_equiangular, F.coherence, F.frame_bounds
    (True, 1/2, (3/2, 3/2))
    >>> sh.Frame("[1 0 1; 0 1 1]").frame_bounds
    (1, 3)
    """

    _letter = "F"

    def __init__(self, matrix: MatrixLike, *, where: Where = None) -> None:
        self._source, self._table = Listed(read_matrix(matrix, where=where), gram=False), None

    @cached_property
    def _operator(self) -> Rows:
        return hermitian_product(self._rows(), adjoint(self._rows()), algebra_budget())

    @cached_property
    def _spectrum(self) -> Row:
        if isinstance(self._source, Listed):
            return spectrum_of(self._operator, algebra_budget())
        return fit(self._source.recipe.rows[-1], self.shape[0], ZERO)

    @cached_property
    def _bound(self) -> Scalar | None:
        """A, if the frame is tight. That takes no eigenvalues."""
        if isinstance(self._source, Listed):
            diagonal = diagonal_of(self._operator)
            return None if diagonal is None else tight_bound(diagonal)
        return tight_bound(self._spectrum)

    @cached_property
    def _diagonal(self) -> Row:
        if isinstance(self._source, Listed):
            return squared_norms(self._source.entries, algebra_budget())
        return self._source.recipe.diagonal

    def _claim(self) -> str:
        return frame_claim(self._spectrum, self._diagonal)

    @cached_property
    def _gram(self) -> Factored | Listed:
        if isinstance(self._source, Listed):
            entries = self._source.entries
            return Listed(hermitian_product(adjoint(entries), entries, algebra_budget()), gram=True)
        return self._source.gram_matrix()

    def gram(self) -> SelfAdjoint:
        """The Gram matrix F*F."""
        return SelfAdjoint._of(self._gram, self._table, self._way_back)

    @property
    def frame_operator(self) -> sympy.ImmutableMatrix:
        """F F*. Nothing is expanded for a tight frame."""
        if self.is_tight:
            return sympy.ImmutableMatrix(sympy.diag(*self.spectrum))
        return to_matrix(self._operator)

    @property
    def frame_bounds(self) -> tuple[sympy.Expr, sympy.Expr]:
        """The optimal bounds (A, B). A is 0 if the vectors do not span."""
        return to_sympy(self._spectrum[-1]), to_sympy(self._spectrum[0])

    @property
    def is_tight(self) -> bool:
        """Whether F F* is a positive multiple of the identity."""
        return self._bound is not None

    @property
    def is_parseval(self) -> bool:
        """Whether F F* is the identity."""
        return bool(self._bound == 1)

    @property
    def is_equal_norm(self) -> bool:
        """Whether all the vectors have the same norm."""
        return all(mu == self._diagonal[0] for mu in self._diagonal)

    @cached_property
    def _angles(self) -> Angles:
        return Angles(self._source, self._diagonal)

    def _angle_budget(self) -> Budget:
        if isinstance(self._source, Listed):
            return algebra_budget()
        return Budget(limits.EXPANSION, _TOO_MANY_TERMS)

    @cached_property
    def is_equiangular(self) -> bool:
        """Whether the norms are equal, and so are the moduli of all the other inner products."""
        return self.is_equal_norm and self._angles.has_one_modulus(self._angle_budget())

    @cached_property
    def coherence(self) -> sympy.Expr:
        """The largest |<f_i, f_j>| / (|f_i| |f_j|) over pairs of nonzero vectors; 0 if none."""
        top, bottom = map(to_sympy, self._angles.coherence(self._angle_budget()))
        return top / sympy.sqrt(bottom)

    def naimark_complement(self) -> Frame:
        """For a tight frame with bound A, an (N − M) × N frame whose Gram matrix is A·I − F*F.

        >>> import exactsh as sh
        >>> print(sh.untf(3, 2).top_kill().frame().naimark_complement())
        [sqrt(2)/2, -sqrt(2)/2, sqrt(2)/2]
        """
        (height, size), bound = self.shape, self._bound
        if bound is None:
            raise InputError(
                "only a tight frame has a Naimark complement; this one has spectrum "
                f"{listing(self._spectrum)}"
            )
        if height == size:
            raise InputError("the Naimark complement of a basis lies in a space of dimension 0")
        if isinstance(self._source, Listed):
            entries = complement_rows(self._gram.rows(algebra_budget()), bound, algebra_budget())
            return Frame._of(Listed(entries, gram=False), None, self._way_back)
        table = self.eigensteps.naimark_complement()
        blocks = complement_blocks(self._source.factors)
        recipe = Recipe(table._rows, table._diagonal, table.M, ZERO, blocks)
        return Frame._of(Factored(recipe, gram=False), table)

    def plot(self, ax: Any = None) -> Any:
        """Draw the vectors of a real frame in two or three dimensions. Returns the axes."""
        if self.shape[0] not in (2, 3):
            raise InputError(
                f"only frames in 2 or 3 dimensions can be drawn, not in {self.shape[0]}"
            )
        array = self.to_numpy()
        if array.dtype.kind == "c":
            raise InputError("only real frames can be drawn")
        return plots.vectors(array.T.tolist(), ax)


def frame_claim(spectrum: Row, diagonal: Row) -> str:
    return f"F F* has spectrum {listing(spectrum)}, and the squared norms are {listing(diagonal)}"
