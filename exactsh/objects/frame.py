"""A frame: N vectors in M dimensions, as the columns of a matrix."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import sympy

from exactsh import limits
from exactsh.errors import InputError
from exactsh.limits import algebra_budget
from exactsh.numbers.algebraic import ZERO, Row, Rows
from exactsh.numbers.matrices import (
    adjoint,
    characteristic_polynomial,
    hermitian_product,
    squared_norms,
)
from exactsh.numbers.polynomials import eigenvalues
from exactsh.numbers.to_sympy import to_matrix, to_sympy
from exactsh.objects.matrix import ExactMatrix, expansion_budget, listing
from exactsh.objects.self_adjoint import SelfAdjoint
from exactsh.reading.grids import read_matrix
from exactsh.render import plots
from exactsh.step_a.interlacing import fit, tight_bound
from exactsh.step_b import coherence
from exactsh.step_b.naimark import complement_blocks, complement_rows
from exactsh.step_b.sources import Factored, Listed, Recipe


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

    def __init__(self, matrix: Any) -> None:
        self._source, self._table = Listed(read_matrix(matrix), gram=False), None

    @cached_property
    def _operator(self) -> Rows:
        return hermitian_product(self._rows(), adjoint(self._rows()), algebra_budget())

    @cached_property
    def _spectrum(self) -> Row:
        if isinstance(self._source, Listed):
            return eigenvalues(characteristic_polynomial(self._operator, algebra_budget()))
        return fit(self._source.recipe.rows[-1], self.shape[0], ZERO)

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
        return Factored(self._source.recipe, gram=True)

    def gram(self) -> SelfAdjoint:
        """The Gram matrix F*F."""
        return SelfAdjoint._of(self._gram, self._table)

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
        return tight_bound(self._spectrum) is not None

    @property
    def is_parseval(self) -> bool:
        """Whether F F* is the identity."""
        return bool(tight_bound(self._spectrum) == 1)

    @property
    def is_equal_norm(self) -> bool:
        """Whether all the vectors have the same norm."""
        return all(mu == self._diagonal[0] for mu in self._diagonal)

    @cached_property
    def is_equiangular(self) -> bool:
        """Whether the norms are equal, and so are the moduli of all the other inner products."""
        budget = expansion_budget(limits.EXPANSION)
        return self.is_equal_norm and coherence.has_one_modulus(self._gram, budget)

    @cached_property
    def coherence(self) -> sympy.Expr:
        """The largest |<f_i, f_j>| / (|f_i| |f_j|) over pairs of nonzero vectors; 0 if none."""
        budget = expansion_budget(limits.EXPANSION)
        return to_sympy(coherence.coherence(self._gram, self._diagonal, budget))

    def naimark_complement(self) -> Frame:
        """For a tight frame with bound A, an (N − M) × N frame whose Gram matrix is A·I − F*F.

        >>> import exactsh as sh
        >>> print(sh.untf(3, 2).top_kill().frame().naimark_complement())
        [sqrt(2)/2, -sqrt(2)/2, sqrt(2)/2]
        """
        (height, size), bound = self.shape, tight_bound(self._spectrum)
        if bound is None:
            raise InputError(
                "only a tight frame has a Naimark complement; this one has spectrum "
                f"{listing(self._spectrum)}"
            )
        if height == size:
            raise InputError("the Naimark complement of a basis lies in a space of dimension 0")
        if isinstance(self._source, Listed):
            entries = complement_rows(self._gram.rows(algebra_budget()), bound, algebra_budget())
            return Frame._of(Listed(entries, gram=False), None)
        assert self._table is not None
        table, blocks = self._table.naimark_complement(), complement_blocks(self._source.factors)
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
