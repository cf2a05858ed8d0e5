"""Linear terms in a context of z3."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from exactsh.numbers.algebraic import Scalar
from exactsh.polyhedra.context import Context

# Up to this many variables, no call takes long enough to be worth a thread. A number of
# `_DIGITS_PER_VARIABLE` digits counts as one more.
_FEW_VARIABLES = 250
_DIGITS_PER_VARIABLE = 50


class Engine(Context):
    """A context that makes variables, numbers and their linear combinations."""

    def __init__(self) -> None:
        super().__init__(counts_references=True)
        self._real = self.call("mk_real_sort")
        self.kept("sort_to_ast", self._real)
        self._numbers: dict[Scalar | int, Any] = {}
        self._size = 0  # in variables

    def pivoting_call(self, function: str, *arguments: Any) -> Any:
        """A call in which z3 may pivot, and which is long if the problem is large."""
        call = self.call if self._size <= _FEW_VARIABLES else self.long_call
        return call(function, *arguments)

    def number(self, value: Scalar | int) -> Any:
        if value not in self._numbers:
            digits = str(value)
            self._size += len(digits) // _DIGITS_PER_VARIABLE
            self._numbers[value] = self.kept("mk_numeral", digits, self._real)
        return self._numbers[value]

    def variable(self) -> Any:
        self._size += 1
        return self.kept("mk_fresh_const", "x", self._real)

    def combination(self, constant: Scalar, terms: Iterable[tuple[Scalar, Any]]) -> Any:
        """constant + Σ c·x, for pairs (c, x)."""
        products = (x if c == 1 else self._joined("mk_mul", self.number(c), x) for c, x in terms)
        return self._joined("mk_add", self.number(constant), *products)

    def _joined(self, function: str, *terms: Any) -> Any:
        return self.kept(function, len(terms), (self.z3.Ast * len(terms))(*terms))
