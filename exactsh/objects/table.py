"""The entries of a table of eigensteps, and their display."""

from __future__ import annotations

import operator
from functools import cached_property
from typing import Any

import sympy

from exactsh.errors import InputError, TooLargeError
from exactsh.numbers.affine import Affine
from exactsh.numbers.algebraic import ZERO, Algebraic, Row, Rows, Scalar
from exactsh.numbers.digits import to_places
from exactsh.numbers.to_sympy import to_sympy, to_sympy_rows
from exactsh.objects import table_checks
from exactsh.objects.base import Spectral
from exactsh.objects.problem_data import Data
from exactsh.reading.values import read_digits
from exactsh.render import notebook, plots, text
from exactsh.render.latex import grids
from exactsh.render.layout import Grid, elide
from exactsh.step_a.interlacing import (
    fit,
    gaps,
    to_outer,
)
from exactsh.step_a.majorization import resize
from exactsh.step_b.sources import Listed

_Entries = tuple[tuple[sympy.Expr, ...], ...]
_SHOWN = 14
_DRAWN = 100


class Table(Spectral):
    """The part of `Eigensteps` that reads a table, and makes nothing new from it."""

    _fields = ("_rows", "_diagonal", "M", "_cases_of")
    _rows: Rows
    _diagonal: Row
    M: int
    _cases_of: Data | None  # the problem, if this is its Top Kill table with Piecewise entries

    @property
    def N(self) -> int:
        """The number of vectors."""
        return len(self._rows)

    @property
    def _spectrum(self) -> Row:
        return resize(self._rows[-1], self.M) or ()

    @cached_property
    def _outer_shape(self) -> tuple[int, Scalar]:
        """The length of the outer rows, and the value that pads them."""
        least = self._rows[-1][-1]
        if isinstance(least, Affine):
            known = self._cases_of.hull.facets if self._cases_of else gaps(self._rows)
            negative = not table_checks.may_be_positive(least, known)
        else:
            negative = least < 0
        return (self.N, least) if negative else (self.M, ZERO)

    def _entry(self, n: int, m: int) -> Scalar:
        return self._rows[n - 1][m - 1] if m <= n else self._outer_shape[1]

    def _outer_row(self, n: int) -> Row:
        return fit(self._rows[n - 1] if n else (), *self._outer_shape)

    @cached_property
    def inner(self) -> _Entries:
        """The spectra of the Gram matrices: rows n = 1..N, of n entries."""
        return to_sympy_rows(self._rows)

    @cached_property
    def outer(self) -> _Entries:
        """The spectra of the frame operators: rows n = 0..N, of M entries.

        If the least eigenvalue α is negative, they are those of F_n F_n* + αI: N entries, padded
        with α instead of 0.
        """
        return to_sympy_rows(to_outer(self._rows, *self._outer_shape))

    def __getitem__(self, key: tuple[int, int]) -> sympy.Expr:
        """λ_{n;m}, counted from 1 as in the paper, from the inner or the outer table."""
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError("an eigenstep is given as [n, m]; the rows are in .inner and .outer")
        n, m = map(operator.index, key)
        if not (0 <= n <= self.N and 1 <= m <= max(n, self._outer_shape[0])):
            raise IndexError(f"there is no {text.entry_name(n, m)}; n and m count from 1")
        return to_sympy(self._entry(n, m))

    __iter__ = None

    @cached_property
    def _symbols(self) -> list[Any]:
        if self._cases_of:
            return list(self._cases_of.parameters)
        return table_checks.check_names(x for row in self._rows for x in row)

    def _grid(self, outer: bool, most: int | None = None, decimals: int | None = None) -> Grid:
        def value(m: int, n: int) -> sympy.Expr | None:
            if m > n and not outer:
                return None
            number = self._entry(n, m)
            if decimals is not None and isinstance(number, Algebraic):
                return to_places(Listed(((number,),), gram=False).digits, decimals)[0][0]
            return to_sympy(number)

        levels = range(self._outer_shape[0] if outer else self.N, 0, -1)
        return Grid(elide(levels, most), elide(range(not outer, self.N + 1), most), value)

    def latex(
        self,
        outer: bool = False,
        *,
        booktabs: bool = False,
        array: bool = False,
        decimals: int | None = None,
        caption: str | None = None,
        label: str | None = None,
        standalone: bool = False,
    ) -> str:
        r"""The table as a LaTeX `tabular` in the paper's layout, in blocks if it is large.

        `array` gives math mode instead, to go between \[ and \]. `decimals` rounds to that many
        places. A `caption` (plain text) or a `label` makes it a float, and `standalone` a document.
        """
        decimals = None if decimals is None else read_digits(decimals, "decimals", 0)
        return grids.table(
            self._grid(outer, decimals=decimals),
            booktabs=booktabs,
            array=array,
            decimals=decimals,
            caption=caption,
            label=label,
            standalone=standalone,
        )

    def text(self, outer: bool = False) -> str:
        """The whole table as aligned plain text. `str` gives a shortened form."""
        return text.table(self._grid(outer))

    def plot(self, ax: Any = None, *, sequence: bool = False) -> Any:
        """Draw the staircase block by block; with `sequence`, the staircases from n = N down.

        Returns the axes.
        """
        if self._symbols:
            raise InputError("only a table of numbers can be drawn; pick a point with P.at(...)")
        if max(self.N, self.M) > _DRAWN:
            raise TooLargeError(f"a staircase of more than {_DRAWN} vectors or levels is not drawn")
        return (plots.chipping if sequence else plots.staircase)(self.outer, ax)

    def __str__(self) -> str:
        return text.table(self._grid(False, _SHOWN), width=40)

    def _repr_latex_(self) -> str:
        return notebook.inline(notebook.table(self._grid(False, _SHOWN)))
