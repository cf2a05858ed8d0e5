"""Short formulas for Jupyter, in the LaTeX that both MathJax and KaTeX accept."""

from __future__ import annotations

import html
from collections.abc import Sequence

from sympy import Expr

from exactsh.render.latex import typeset
from exactsh.render.latex.grids import bracketed, row_label, table_block
from exactsh.render.layout import Grid, elide, is_bulky


def _glimpse(grid: Grid) -> list[list[str]]:
    def cell(i: int | None, j: int | None) -> str:
        if i is None or j is None:
            return r"\cdots" if i is not None else r"\vdots" if j is not None else r"\ddots"
        value = grid.entry(i, j)
        return "" if value is None else _brief(value)

    return [[cell(i, j) for j in grid.columns] for i in grid.rows]


def _brief(value: Expr) -> str:
    """An expression for a notebook, or a stand-in for one that would flood it."""
    if not is_bulky(value):
        return typeset.expression(value)
    return (
        rf"\approx {typeset.expression(value.evalf(6))}"
        if value.is_Rational
        else r"\langle\cdots\rangle"
    )


def table(grid: Grid) -> str:
    """An elided table that MathJax and KaTeX accept."""
    header = ["n", *(r"\cdots" if n is None else str(n) for n in grid.columns)]
    rows = [[row_label(m), *row] for m, row in zip(grid.rows, _glimpse(grid))]
    return table_block(header, rows, booktabs=False, array=True)


def matrix(grid: Grid) -> str:
    return bracketed(_glimpse(grid))


def inline(math: str) -> str:
    return rf"$\displaystyle {' '.join(math.split())}$"


def sequence(values: Sequence[Expr]) -> str:
    shown = (r"\ldots" if k is None else _brief(values[k]) for k in elide(range(len(values)), 10))
    return rf"\left({', '.join(shown)}\right)"


def html_list(title: str, items: Sequence[tuple[str, str]]) -> str:
    """A title, and under it items of a mark and some words."""
    listed = "".join(f"<li><b>{mark}</b>&ensp;{html.escape(words)}</li>" for mark, words in items)
    return f"<b>{html.escape(title)}</b><ul>{listed}</ul>"


def side_by_side(*formulas: str) -> str:
    """Results of `inline`, as one."""
    return "$" + r" \qquad ".join(formula[1:-1] for formula in formulas) + "$"
