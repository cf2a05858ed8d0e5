"""Rational functions of a table's symbols, ordered by their values at an interior point."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx
from gmpy2 import mpq

from exactsh.numbers.balls import to_fmpq
from exactsh.numbers.terms import to_mpq


class FunctionField:
    """The rational functions of the variables of `point`."""

    def __init__(self, point: Mapping[Hashable, mpq]) -> None:
        self.variables: tuple[Any, ...] = tuple(point)
        self.point = tuple(to_fmpq(value) for value in point.values())
        self.ring = fmpq_mpoly_ctx.get(tuple(f"x{i}" for i in range(len(point))), "lex")
        self.one = self.ring.constant(1)

    def generators(self) -> dict[Hashable, RationalFunction]:
        generators = (RationalFunction(self, x, self.one) for x in self.ring.gens())
        return dict(zip(self.variables, generators))


class RationalFunction:
    """top/bottom in lowest terms, with a monic bottom. Constants become plain rationals.

    `==` is equality of functions. `<` compares values at the field's point, which is the order
    throughout the interior for the differences of entries that Step B compares.
    """

    __slots__ = ("_hash", "bottom", "field", "top")

    def __init__(self, field: FunctionField, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.field, self.top, self.bottom = field, top, bottom
        self._hash: int | None = None

    def _quotient(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Any:
        if top.is_zero():
            return mpq(0)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top / common, bottom / common
        if top.is_constant() and bottom.is_constant():
            return to_mpq(top.leading_coefficient())
        return RationalFunction(self.field, top, bottom)

    def _parts(self, other: Any) -> tuple[fmpq_mpoly, fmpq_mpoly] | None:
        if isinstance(other, RationalFunction):
            return other.top, other.bottom
        if isinstance(other, (int, mpq)):
            return self.field.one * to_fmpq(other), self.field.one
        return None

    def __add__(self, other: Any) -> Any:
        if (parts := self._parts(other)) is None:
            return NotImplemented
        return self._quotient(self.top * parts[1] + parts[0] * self.bottom, self.bottom * parts[1])

    def __mul__(self, other: Any) -> Any:
        if (parts := self._parts(other)) is None:
            return NotImplemented
        return self._quotient(self.top * parts[0], self.bottom * parts[1])

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.top, self.bottom)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __rtruediv__(self, other: Any) -> Any:
        return self._quotient(self.bottom, self.top) * other

    def __truediv__(self, other: Any) -> Any:
        return self * (mpq(1) / other)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, RationalFunction)
            and self.field is other.field
            and (self.top, self.bottom) == (other.top, other.bottom)
        )

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((tuple(self.top.monoms()), self.value()))
        return self._hash

    def __lt__(self, other: Any) -> bool:
        return self.value() < (other.value() if isinstance(other, RationalFunction) else other)

    def __gt__(self, other: Any) -> bool:
        return -self < -other

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    @property
    def real(self) -> RationalFunction:
        return self

    @property
    def imag(self) -> mpq:
        return mpq(0)

    def conjugate(self) -> RationalFunction:
        return self

    def value(self) -> mpq:
        """The value at the field's point."""
        return to_mpq(self.top(*self.field.point) / self.bottom(*self.field.point))

    def factors(self) -> tuple[mpq, list[tuple[RationalFunction, int]]]:
        """A constant, and irreducible integer polynomials with their exponents.

        A factor is positive at the field's point, unless it vanishes there.
        """
        constant, found = mpq(1), []
        for polynomial, direction in ((self.top, 1), (self.bottom, -1)):
            content, factors = polynomial.factor()
            constant *= to_mpq(content) ** direction
            for factor, power in factors:
                if factor(*self.field.point) < 0:
                    factor, constant = -factor, constant * (-1) ** power
                found.append(
                    (RationalFunction(self.field, factor, self.field.one), power * direction)
                )
        return constant, found
