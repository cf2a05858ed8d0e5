"""What a problem and its polytope share: the spectrum and the diagonal."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import sympy

from exactsh.numbers.algebraic import Row
from exactsh.objects.base import Spectral, digest
from exactsh.objects.problem_data import Data
from exactsh.render import notebook


class Posed(Spectral):
    _data: Data

    @property
    def _spectrum(self) -> Row:
        return self._data.given_spectrum

    @property
    def _diagonal(self) -> Row:
        return self._data.given_diagonal

    @property
    def M(self) -> int:
        """The dimension of the vectors."""
        return len(self._data.given_spectrum)

    @property
    def N(self) -> int:
        """The number of vectors."""
        return len(self._data.diagonal)

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        """The user's symbols, in the order of their names."""
        return self._data.parameters

    def _data_latex(self) -> str:
        spectrum, diagonal = notebook.sequence(self.spectrum), notebook.sequence(self.diagonal)
        return rf"\lambda = {spectrum},\quad \mu = {diagonal}"

    def _given(self) -> tuple[Any, ...]:
        return self._data.given_spectrum, self._data.given_diagonal

    def _same(self, other: Any) -> bool:
        return bool(self._given() == other._given())

    def _digest(self) -> Hashable:
        return tuple(map(digest, self._given()))
