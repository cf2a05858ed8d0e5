"""The value of a written entry: a number at a point, or a sum of roots of rational functions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce
from math import prod
from typing import Any

import sympy
from gmpy2 import mpq

from exactsh.errors import InputError
from exactsh.limits import Budget
from exactsh.numbers.affine import substitute
from exactsh.numbers.algebraic import ONE, Scalar, from_terms, size, to_terms, total
from exactsh.numbers.radicals import radical, tidy
from exactsh.numbers.rational_functions import FunctionField, RationalFunction
from exactsh.numbers.root_functions import denominators, has_symbols, reciprocal, vanishes
from exactsh.numbers.terms import Radical
from exactsh.numbers.to_sympy import show
from exactsh.reading.families import Expression, written
from exactsh.reading.operations import Calculator
from exactsh.wording import abbreviate


class UndefinedError(InputError):
    """An entry divides by zero."""


class Evaluator:
    """Puts `values` for the symbols, and keeps what must hold for the results to be right.

    `sign(f)` is 1 or -1 if the real f has that sign or is 0 throughout the domain, and else 0.
    Without it, a radicand is taken to be nonnegative, and is kept in `radicands`.
    """

    def __init__(
        self,
        values: Mapping[Any, Scalar],
        field: FunctionField,
        budget: Budget,
        sign: Callable[[Scalar], int] | None = None,
    ) -> None:
        self._values, self._field, self._budget, self._sign = values, field, budget, sign
        # What must not be zero, by how it is shown: in the entries, and in their values.
        self.divisors: dict[sympy.Expr, Scalar] = {}
        self.poles: dict[sympy.Expr, Scalar] = {}
        self.radicands: list[Scalar] = []
        self._names: dict[RationalFunction, sympy.Expr] = {}

    def __call__(self, entry: Scalar) -> Scalar:
        if not isinstance(entry, Expression):
            return tidy(substitute(entry, self._values))
        operation, operands = entry.operation, list(map(self, entry.operands))
        if operation == "add":
            self._budget.spend(sum(map(size, operands)))
            return tidy(total(operands))
        if operation == "multiply":
            return tidy(reduce(self._multiply, operands))
        value, source = operands[0], entry.operands[0]
        if operation == "power":
            return self._power(value, mpq(operands[1]), source)
        if operation == "conjugate":
            return value.conjugate()
        if operation in ("re", "im"):
            return value.real if operation == "re" else value.imag
        real = vanishes(value.imag, self._field)
        if operation == "root":
            if not self._sign and has_symbols(value):
                raise InputError("an assumption can hold square roots, but no odd root")
            sign = self._known_sign(value.real, source) if real else 1
            return self._power(value * sign, 1 / mpq(operands[1]), source) * sign
        if real and (self._sign or not has_symbols(value)) and not self._factored(value):
            return value.real * self._known_sign(value.real, source)
        return self._power(self._multiply(value, value.conjugate()), mpq(1, 2), entry)

    def _factored(self, value: Scalar) -> bool:
        return isinstance(value, RationalFunction) and self._sign is not None

    def _multiply(self, left: Scalar, right: Scalar) -> Scalar:
        self._budget.spend(size(left) * size(right))
        return left * right

    def _power(self, base: Scalar, exponent: mpq, source: Scalar) -> Scalar:
        if exponent < 0 and vanishes(base, self._field):
            raise UndefinedError(
                f"the denominator {_quoted(source)} is zero wherever the assumptions hold"
            )
        if not has_symbols(base):
            self.radicands += [base.real] * (exponent.denominator > 1 and not base.imag)
            return Calculator().power(base, exponent)
        if exponent < 0 and isinstance(base, RationalFunction):
            self._reciprocal(base, source)  # so that its zeros are poles, whatever the root does
        if exponent.denominator > 1:
            base = self._root(base, int(exponent.denominator), source)
        if exponent < 0:
            base = self._reciprocal(base, source)
        return reduce(self._multiply, [base] * abs(int(exponent.numerator)), ONE)

    def _reciprocal(self, value: Scalar, source: Scalar) -> Scalar:
        result = reciprocal(value, self._budget)
        factors = {self._name(factor): factor for factor in denominators(result)}
        self.poles.update(factors)
        simple = _is_product(value)
        self.divisors.update(factors if simple else {written(source): value})
        if not vanishes(self._multiply(value, result) - 1, self._field):
            self.poles[written(source)] = value
        return result

    def _name(self, factor: RationalFunction) -> sympy.Expr:
        if factor not in self._names:
            self._names[factor] = written(factor)
        return self._names[factor]

    def _known_sign(self, value: Scalar, source: Scalar) -> int:
        if not has_symbols(value):
            return -1 if value < 0 else 1
        if self._sign and (sign := self._sign(value)):
            return sign
        raise _open_sign(source, source)

    def _root(self, value: Scalar, order: int, source: Scalar) -> Scalar:
        """The principal root. Each irreducible factor of a rational function gets its own."""
        if not vanishes(value.imag, self._field):
            raise InputError(f"{_quoted(source)} is not real, so its root cannot be checked")
        if not has_symbols(value := value.real):
            return Calculator().power(value, mpq(1, order))
        if not self._sign:
            self.radicands.append(value)
            return radical(value, order)
        if not isinstance(value, RationalFunction):
            sign = self._known_sign(value, source)
            return Calculator().power(ONE * sign, mpq(1, order)) * radical(value * sign, order)
        constant, factors = value.factors()
        roots: list[tuple[Scalar, int]] = []
        unknown = []
        for factor, power in factors:
            if sign := 1 if power % (2 * order) == 0 else self._sign(factor):
                constant *= sign ** abs(power)
                roots.append((factor * sign, power))
            else:
                unknown.append((factor, power))
        if unknown:  # as in the root of xy, where only the product has a sign
            rest = prod((f if power > 0 else 1 / f for f, power in unknown), start=ONE)
            simple = all(abs(power) == 1 for _, power in unknown)
            if not (sign := self._sign(rest) if simple else 0):
                raise _open_sign(max(unknown, key=lambda item: abs(item[1]))[0], source)
            constant *= sign
            roots.append((rest * sign, 1))
        result = Calculator().power(constant, mpq(1, order))
        for base, power in roots:
            whole, part = divmod(power, order)
            outside = [base if whole > 0 else 1 / base] * abs(whole)
            result = reduce(self._multiply, outside + [radical(base, order)] * part, result)
        return result


def _is_product(value: Scalar) -> bool:
    """Whether it is a rational function times roots of such."""
    (_, monomial), *others = to_terms(value)
    radicands = (from_terms(dict(a.radicand)) for a, _ in monomial if isinstance(a, Radical))
    return not others and all(_is_product(x) for x in radicands if has_symbols(x))


def _quoted(value: Scalar) -> str:
    return abbreviate(show(written(value)), 120)


def _open_sign(factor: Scalar, source: Scalar) -> InputError:
    name, whole = _quoted(factor), _quoted(source)
    place = f", a factor of {whole}," if name != whole else ","
    return InputError(
        f"the assumptions leave open the sign of {name}{place} which stands under a root or in an "
        f'absolute value; add "{name} >= 0" or "{name} <= 0" to assuming=. For a family from a '
        "polytope P, give assuming=P.region"
    )
