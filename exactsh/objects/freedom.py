"""The freedom that a table leaves for the choices of Step B."""

from __future__ import annotations

from exactsh.numbers.algebraic import Row
from exactsh.objects.base import Value
from exactsh.render import notebook
from exactsh.step_a.interlacing import eigenspaces
from exactsh.wording import elide


class Freedom(Value):
    """The group from which the choices after `n` vectors come: a U(k) for each eigenspace.

    `blocks` maps each key (n, m) of `Choices` to the size k of its eigenspace.

    >>> import exactsh as sh
    >>> free = sh.untf(5, 3).top_kill().freedom()[1]
    >>> free, free.blocks
    (U(1)xU(2), {(1, 1): 1, (1, 2): 2})
    """

    _fields = ("n", "_spaces")
    n: int
    _spaces: tuple[tuple[int, int], ...]

    @classmethod
    def _of(cls, n: int, outer_row: Row) -> Freedom:
        freedom = cls.__new__(cls)
        freedom.n, freedom._spaces = n, tuple(eigenspaces(outer_row))
        return freedom

    @property
    def blocks(self) -> dict[tuple[int, int], int]:
        """The size of the eigenspace, for each key (n, m) of `Choices`."""
        return {(self.n, first + 1): size for first, size in self._spaces}

    def _product(self, times: str, dots: str) -> str:
        shown = elide([size for _, size in self._spaces], 12)
        return times.join(dots if size is None else f"U({size})" for size in shown)

    def __repr__(self) -> str:
        return self._product("x", "...")

    def _repr_latex_(self) -> str:
        return notebook.inline(self._product(r" \times ", r"\cdots"))
