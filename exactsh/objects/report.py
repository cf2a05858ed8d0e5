"""The outcome of a check."""

from __future__ import annotations

from collections.abc import Iterable

from exactsh.checks.verdict import Check
from exactsh.objects.base import Value
from exactsh.render import notebook, reports
from exactsh.render.latex import pages


class Report(Value):
    """What a verification established. It is truthy exactly when every check holds.

    `checks` is a tuple of (claim, holds, detail), and `statement` is what they prove together.

    Args:
        statement: What is claimed, as a sentence without its full stop.
        checks: A triple (claim, holds, detail) for each part of the claim. The detail may be empty.

    >>> import exactsh as sh
    >>> report = sh.verify([[1, 1], [1, 1]], spectrum=[2, 0], diagonal=[1, 1])
    >>> bool(report), len(report.checks)
    (True, 3)
    """

    _fields = ("statement", "checks")
    statement: str
    checks: tuple[Check, ...]

    def __init__(self, statement: str, checks: Iterable[tuple[str, bool, str]]) -> None:
        self.statement, self.checks = statement, tuple(Check(*check) for check in checks)

    def __bool__(self) -> bool:
        return all(check.holds for check in self.checks)

    def _lines(self) -> reports.Lines:
        items = [
            ("ok" if holds else "FAIL", f"{claim}: {detail}" if detail else claim)
            for claim, holds, detail in self.checks
        ]
        return reports.Lines(f"{'Proved' if self else 'Not true'}: {self.statement}.", items)

    def latex(self, *, standalone: bool = False, width: pages.Width = pages.WIDTH) -> str:
        r"""The report with its formulas typeset and its letters explained, to go between \[ and \].

        Args:
            standalone: Whether to give a whole document.
            width: The width of a line: a number of points, a TeX length such as "12cm", or None
                to break nothing. The default is that of the 10-point article class.

        >>> import exactsh as sh
        >>> print(sh.verify_frame([[1, "sqrt(2)"]], [3], [1, 2]).latex(width=None))
        \begin{aligned}
        &\text{Proved: } F F^{*}\text{ has spectrum } (3)...
        """
        page = pages.Page.of(width)
        return page.finish(reports.formula(self._lines(), page), standalone)

    def __repr__(self) -> str:
        return reports.plain(self._lines())

    def _repr_markdown_(self) -> str:
        return reports.markdown(self._lines())

    def _repr_latex_(self) -> str:
        return notebook.inline(reports.formula(self._lines(), notebook.PAGE))
