"""The freedom that a table leaves for the choices of Step B."""

from __future__ import annotations

from collections.abc import Callable

from exactsh.numbers.algebraic import Row
from exactsh.objects.base import Value
from exactsh.render import notebook
from exactsh.step_a.interlacing import eigenspaces
from exactsh.wording import elide

_SHOWN = 12  # eigenspaces


class Freedom(Value):
    """The group from which the choices after `n` vectors come: a U(k) for each eigenspace.

    `blocks` maps each key (n, m) of `Choices` to the size k of its eigenspace.

    >>> import exactsh as sh
    >>> free = sh.untf(5, 3).top_kill().freedom()[1]
    >>> free, free.blocks
    (<U(1)xU(2) at (1, 1), (1, 2)>, {(1, 1): 1, (1, 2): 2})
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

    def _shown(self, factor: Callable[[int, int], str], dots: str) -> list[str]:
        """`factor(m, size)` for each eigenspace, with dots in the middle of a long list."""
        spaces = (
            None if k is None else self._spaces[k] for k in elide(range(len(self._spaces)), _SHOWN)
        )
        return [dots if space is None else factor(space[0] + 1, space[1]) for space in spaces]

    def __repr__(self) -> str:
        groups = self._shown(lambda m, size: f"U({size})", "...")
        keys = self._shown(lambda m, size: f"({self.n}, {m})", "...")
        return f"<{'x'.join(groups)} at {', '.join(keys)}>"

    def _repr_latex_(self) -> str:
        groups = self._shown(
            lambda m, size: rf"\underset{{({self.n}, {m})}}{{U({size})}}", r"\cdots"
        )
        return notebook.inline(r" \times ".join(groups))
