"""A table together with choices."""

from __future__ import annotations

from exactsh.objects.base import Value
from exactsh.objects.choices import Choices
from exactsh.objects.eigensteps import Eigensteps
from exactsh.render import notebook


class Decomposition(Value):
    """The `eigensteps` and the `choices` from which Step B builds a given matrix.

    >>> import exactsh as sh
    >>> d = sh.decompose([[1, -1], [-1, 1]])
    >>> d.eigensteps, d.eigensteps.self_adjoint(d.choices)[0, 1]
    (Eigensteps([[1], [2, 0]]), -1)
    """

    _fields = ("eigensteps", "choices")
    eigensteps: Eigensteps
    choices: Choices

    @classmethod
    def _of(cls, eigensteps: Eigensteps, choices: Choices) -> Decomposition:
        found = cls.__new__(cls)
        found.eigensteps = eigensteps
        found.choices = choices
        return found

    def __repr__(self) -> str:
        return f"Decomposition(eigensteps={self.eigensteps!r}, choices={self.choices!r})"

    def _repr_latex_(self) -> str:
        return notebook.side_by_side(self.eigensteps._repr_latex_(), self.choices._repr_latex_())
