"""The set of points that a claim about a family is made for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import Any

import sympy
from gmpy2 import mpq

from exactsh.checks.families.evaluation import Evaluator, UndefinedError
from exactsh.errors import InputError
from exactsh.limits import Budget
from exactsh.numbers.affine import Affine, solve_for, substitute, variable, variables_of
from exactsh.numbers.algebraic import IMAGINARY_UNIT, ONE, ZERO, Scalar, is_plain_zero, is_rational
from exactsh.numbers.radicals import tidy
from exactsh.numbers.rational_functions import FunctionField, RationalFunction
from exactsh.numbers.root_functions import as_affine, denominators, has_symbols, vanishes
from exactsh.numbers.to_sympy import to_sympy
from exactsh.polyhedra.real_solver import Condition, Either, Point, RealSolver, Relation, Sign
from exactsh.reading.assumptions import (
    Assumption,
    Comparison,
    arithmetic_facts,
    comparisons,
    declared,
    is_declaration,
)
from exactsh.reading.families import Expression, parts_of, symbols_of, written
from exactsh.reading.names import canonical
from exactsh.render.sentences import relation, whole
from exactsh.wording import Phrase, Sentence, joined, say

# Simple points come first, as they make the best counterexamples.
_DENOMINATORS = (1, 2, 3, 4, 6, 8, 12, 20, 50, 101, 1009, 10**6 + 3, 10**12 + 39, 10**30 + 57)
_TRIES = 8
_FACTS = {"integer": "an integer"}


def _key(symbol: sympy.Symbol) -> str:
    return canonical(symbol.name).replace(";", "_")


def _identified(groups: Sequence[Sequence[Scalar]]) -> dict[sympy.Symbol, sympy.Symbol]:
    """One symbol for each name, so that the x of a text is the x of a sympy matrix."""
    chosen: dict[str, sympy.Symbol] = {}
    found = [symbols_of(group) for group in groups]
    for k, symbols in enumerate(found):
        seen: dict[str, sympy.Symbol] = {}
        for symbol in symbols:
            other = chosen.setdefault(key := _key(symbol), symbol)
            special = [x for x in (other, symbol) if x != sympy.Symbol(x.name)]
            if len(set(special)) > 1 or (not k and seen.setdefault(key, symbol) != symbol):
                raise InputError(f"two different symbols are both called {symbol.name}")
            chosen[key] = (*special, other)[0]
    return {symbol: chosen[_key(symbol)] for symbols in found for symbol in symbols}


def _bare(values: Iterable[Scalar]) -> list[sympy.Symbol]:
    return symbols_of(x for x in values if isinstance(x, Affine))


class Domain:
    """Where the assumptions hold and no denominator is zero. Use it in a `with`.

    A symbol is real, unless it is conjugated, declared complex, or has its modulus in an equation;
    it then stands for two real variables. Affine equations, also those that inequalities force,
    are solved for variables.
    """

    def __init__(
        self, groups: Sequence[Sequence[Scalar]], assumptions: list[Assumption], budget: Budget
    ) -> None:
        sides = [side for c in comparisons(assumptions) for side in (c.left, c.right)]
        self._same = _identified([*groups, sides])
        self.symbols = sorted(set(self._same.values()), key=str)
        self._assumptions = [a for x in self.symbols for a in declared(x)] + assumptions
        self._facts = {x: facts for x in self.symbols if (facts := arithmetic_facts(x))}
        self._complex = self._complex_symbols([*(x for group in groups for x in group), *sides])
        self._forms: dict[Any, Scalar] = {x: variable(x) for x in self.symbols}
        for x in self._complex:
            real, imaginary = (variable(part(x, evaluate=False)) for part in (sympy.re, sympy.im))
            self._forms[x] = real + imaginary * IMAGINARY_UNIT
        names = variables_of(self._forms.values())
        self.field, self._budget = FunctionField(dict.fromkeys(names, ZERO)), budget
        self._solver = RealSolver(self.field, budget)
        self._signs: dict[RationalFunction, int] = {}

    def __enter__(self) -> Domain:
        try:
            self._conditions = self._solved()
        except BaseException:
            self._solver.__exit__()
            raise
        generators = self._values(self.field.generators())
        self.evaluate = Evaluator(generators, self.field, self._budget, self._sign)
        return self

    def __exit__(self, *exception: object) -> None:
        self._solver.__exit__()

    def _complex_symbols(self, values: list[Scalar]) -> list[sympy.Symbol]:
        parts = (part for value in values for part in parts_of(value))
        conjugated = _bare(
            part.operands[0]
            for part in parts
            if isinstance(part, Expression) and part.operation in ("conjugate", "re", "im")
        )
        # In |z| = 1, as a paper has it, z is a phase.
        equations = (c for c in comparisons(self._assumptions) if c.relation == "=")
        moduli = (part for c in equations for side in (c.left, c.right) for part in parts_of(side))
        conjugated += _bare(
            x.operands[0] for x in moduli if isinstance(x, Expression) and x.operation == "abs"
        )
        inequalities = (c for c in comparisons(self._assumptions) if "<" in c[1] or ">" in c[1])
        ordered = _bare(side for c in inequalities for side in (c.left, c.right))
        found = {self._same[x] for x in conjugated} | {x for x in self.symbols if x.is_complex}
        found -= {self._same[x] for x in ordered}
        return [x for x in self.symbols if x in found and not x.is_real]

    def _values(self, point: Point) -> dict[Any, Scalar]:
        """What each symbol stands for, from the real variables."""
        return {x: tidy(substitute(self._forms[same], point)) for x, same in self._same.items()}

    def _condition(self, assumption: Assumption, values: dict[Any, Scalar]) -> list[Condition]:
        if not isinstance(assumption, Comparison):
            cases = assumption.cases
            return [
                Either([[c for a in case for c in self._condition(a, values)] for case in cases])
            ]
        evaluate = Evaluator(values, self.field, self._budget)
        try:
            value = evaluate(assumption.left) - evaluate(assumption.right)
        except UndefinedError:
            return [Either([])]
        defined: list[Condition] = [_nonzero(pole) for pole in evaluate.poles.values()]
        defined += [Sign(radicand, ">=") for radicand in evaluate.radicands]
        if any(not has_symbols(x) and x < 0 for x in evaluate.radicands):
            return [Either([])]
        sign = assumption.relation
        if sign == "!=":
            return [*defined, _nonzero(value)]
        if vanishes(value.imag, self.field):
            turned: Relation = "=" if sign == "=" else ">=" if "=" in sign else ">"
            return [*defined, Sign(-value.real if "<" in sign else value.real, turned)]
        if sign == "=":
            return [*defined, Sign(value.real, "="), Sign(value.imag, "=")]
        raise InputError(
            f"the assumption {_wording(assumption)} compares numbers that are not real"
        )

    def _conditions_at(self, point: Point) -> list[Condition]:
        values = self._values(point)
        return [c for each in self._assumptions for c in self._condition(each, values)]

    def _solved(self) -> list[Condition]:
        """The conditions on the variables that remain free."""
        conditions = self._conditions_at(self.field.generators())
        if not self._solver.can_hold(conditions):
            raise InputError(
                f"the assumptions contradict each other, so they prove nothing: {self._listed()}"
            )
        flat = not self._solver.can_hold(_strict(conditions))
        solved: dict[Any, Scalar] = {}
        for each in conditions:
            if not isinstance(each, Sign) or each.relation not in ("=", ">="):
                continue
            form = substitute(as_affine(each.value, self.field) or ZERO, solved)
            if isinstance(form, Affine) and (
                each.relation == "="
                or (flat and not self._solver.can_hold([*conditions, Sign(each.value, ">")]))
            ):
                name = max(form.coefficients, key=lambda x: (x not in self._facts, str(x)))
                step = {name: solve_for(form, name)}
                solved = {x: substitute(value, step) for x, value in solved.items()} | step
        self._forms = {x: substitute(form, solved) for x, form in self._forms.items()}
        conditions = self._conditions_at(self.field.generators()) if solved else conditions
        return [c for c in conditions if isinstance(c, Either) or has_symbols(c.value)]

    def _defined(self) -> list[Condition]:
        return [*self._conditions, *map(_nonzero, self.evaluate.poles.values())]

    def _sign(self, value: Scalar) -> int:
        if isinstance(value, RationalFunction) and value in self._signs:
            return self._signs[value]
        given = self._conditions if isinstance(value, RationalFunction) else self._defined()
        signs = (s for s in (1, -1) if not self._solver.can_hold([*given, Sign(value * -s, ">")]))
        sign = next(signs, 0)
        if isinstance(value, RationalFunction):
            self._signs[value] = sign
        return sign

    def point(self, nonzero: Scalar = ONE) -> Point | None:
        """A real point at which a value is not zero, inside the domain if it has an inside."""
        conditions = [*self._defined(), _nonzero(nonzero)]
        return self._solver.point(_strict(conditions)) or self._solver.point(conditions)

    def near(self, centre: Point) -> Iterator[dict[Any, Scalar]]:
        """Values of the symbols at points of the domain: simple ones near a point, and then it."""
        random, seen = Random(0), set()
        strict = not self._facts and all(map(_holds, _strict(self._conditions_at(centre))))
        rational = [x for x in centre.values() if is_rational(x)]
        for q in _DENOMINATORS if len(rational) == len(centre) else ():
            for spread in range(_TRIES):
                moved = tuple(
                    mpq(round(x * q) + random.randint(-spread, spread), q) for x in rational
                )
                if moved not in seen:
                    seen.add(moved)
                    if values := self._admitted(dict(zip(centre, moved)), strict):
                        yield values
        if values := self._admitted(centre, False):
            yield values

    def _admitted(self, point: Point, strict: bool) -> dict[Any, Scalar] | None:
        conditions, values = self._conditions_at(point), self._values(point)
        if not all(map(_holds, _strict(conditions) if strict else conditions)):
            return None
        for x, facts in self._facts.items():
            number = to_sympy(values[x])
            if any(getattr(number, f"is_{name}") is not holds for name, holds in facts.items()):
                return None
        return values

    def shown(self, values: dict[Any, Scalar]) -> Sentence:
        return joined(relation(whole(x), "=", whole(to_sympy(values[x]))) for x in self.symbols)

    def _listed(self) -> Sentence:
        facts = [
            say("{} {}{}", whole(x), "" if holds else "not ", _FACTS.get(name, name))
            for x, found in self._facts.items()
            for name, holds in found.items()
        ]
        said = (x for x in self._assumptions if not is_declaration(x))
        return joined(dict.fromkeys([*map(_wording, said), *facts]))

    def _excluded(self) -> dict[sympy.Expr, Scalar]:
        """What a proof needs not to be zero.

        Rationalising 1/(1 + √x) brings a pole at 1. In a convex set the other points are dense,
        so an identity reaches that one by continuity.
        """
        convex = all(
            isinstance(c, Sign) and as_affine(c.value, self.field) is not None
            for c in self._conditions
        )
        return self.evaluate.divisors if convex else self.evaluate.poles

    def _may_vanish(self, value: Scalar) -> bool:
        zero = Sign(value.real, "="), Sign(value.imag, "=")
        return any(denominators(value)) or self._solver.can_hold([*self._conditions, *zero])

    def scope(self) -> Sentence:
        """In words, with every assumption, and each denominator that is zero somewhere."""
        kinds = (
            ("real", [x for x in self.symbols if x not in self._complex]),
            ("complex", self._complex),
        )
        symbols = (say("{} {}", kind, joined(map(whole, xs))) for kind, xs in kinds if xs)
        scope = say("for all {}", joined(symbols, " and "))
        if listed := self._listed():
            scope = say("{} with {}", scope, listed)
        poles = [whole(name) for name, pole in self._excluded().items() if self._may_vanish(pole)]
        if len(poles) > 1:
            return say("{}, wherever the denominators {} are not zero", scope, joined(poles))
        return say("{}, wherever the denominator {} is not zero", scope, *poles) if poles else scope


def _wording(assumption: Assumption) -> Phrase:
    """In full, as a report gives it."""
    if isinstance(assumption, Comparison):
        left, right = whole(written(assumption.left)), whole(written(assumption.right))
        return relation(left, assumption.relation, right)
    cases = (joined(map(_wording, case), " and ") or "True" for case in assumption.cases)
    return say("({})", joined(cases, " or ")) if assumption.cases else "False"


def _nonzero(value: Scalar) -> Condition:
    real, imaginary = Sign(value.real, "!="), Sign(value.imag, "!=")
    return real if is_plain_zero(value.imag) else Either([[real], [imaginary]])


def _strict(conditions: Iterable[Condition]) -> list[Condition]:
    """The conditions with > for each ≥."""
    return [
        Sign(c.value, ">") if isinstance(c, Sign) and c.relation == ">=" else c for c in conditions
    ]


def _holds(condition: Condition) -> bool:
    """For a condition on numbers."""
    if isinstance(condition, Either):
        return any(all(map(_holds, case)) for case in condition.cases)
    sign = 1 if condition.value > 0 else -1 if condition.value else 0
    return sign in {">": (1,), ">=": (0, 1), "=": (0,), "!=": (-1, 1)}[condition.relation]
