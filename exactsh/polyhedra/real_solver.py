"""Whether polynomial conditions on real variables can hold, decided exactly by z3."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from threading import Event, Thread
from time import process_time
from typing import Any, Literal, NamedTuple, TypeAlias

from flint import fmpq_mpoly, fmpq_poly
from gmpy2 import mpq, mpz

from exactsh.errors import UndecidedError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import Scalar, from_terms, is_rational, to_terms
from exactsh.numbers.elimination import rational_multiple
from exactsh.numbers.polynomials import real_roots
from exactsh.numbers.rational_functions import FunctionField
from exactsh.numbers.root_functions import as_fraction
from exactsh.numbers.terms import Atom, Radical, to_mpq

Point: TypeAlias = Mapping[Hashable, Scalar]
Relation: TypeAlias = Literal[">", ">=", "=", "!="]

# z3 does not count all of its work on polynomials, so a budget is charged for its time.
_WORK_PER_SECOND = 2_000_000


class Sign(NamedTuple):
    """A real sum of roots of rational functions compared with 0. It fails at a pole."""

    value: Scalar
    relation: Relation


class Either(NamedTuple):
    """All the conditions of at least one case."""

    cases: Sequence[Sequence[Sign | Either]]


Condition: TypeAlias = Sign | Either


def _call(operator: str, operands: Sequence[str], empty: str = "") -> str:
    return f"({operator} {' '.join(operands)})" if len(operands) > 1 else (*operands, empty)[0]


def _number(value: Scalar) -> str:
    if is_rational(value):
        size = f"(/ {abs(value.numerator)} {value.denominator})"
        return size if value >= 0 else f"(- {size})"
    polynomial = rational_multiple([to_terms(value)])
    polynomial = fmpq_poly((polynomial // polynomial.gcd(polynomial.derivative())).numer())
    terms = [f"(* {_integer(int(c.p))} (^ x {k}))" for k, c in enumerate(polynomial.coeffs())]
    terms[0] = _integer(int(polynomial[0].p))
    return f"(root-obj {_call('+', terms)} {real_roots(polynomial).index(value) + 1})"


def _integer(n: int) -> str:
    return str(mpz(n)) if n >= 0 else f"(- {mpz(-n)})"


class _Script:
    """Conditions in SMT-LIB. Each root is one more variable."""

    def __init__(self, field: FunctionField, conditions: Iterable[Condition]) -> None:
        self._field, self.linear = field, True
        self._roots: dict[Atom, str] = {}
        self._lines = [f"(declare-const x{k} Real)" for k in range(len(field.variables))]
        assertions = [f"(assert {self._condition(each)})" for each in conditions]
        self.text = "\n".join(self._lines + assertions)

    def _condition(self, condition: Condition) -> str:
        if isinstance(condition, Either):
            cases = [_call("and", list(map(self._condition, c)), "true") for c in condition.cases]
            return _call("or", cases, "false")
        top, bottom = self._fraction(condition.value)
        if bottom and condition.relation in (">", ">="):
            top = f"(* {top} {bottom})"
        text = f"({condition.relation.replace('!=', 'distinct')} {top} 0)"
        return f"(and (distinct {bottom} 0) {text})" if bottom else text

    def _fraction(self, value: Scalar) -> tuple[str, str]:
        """The numerator, and the denominator unless it is 1."""
        top, bottom = as_fraction(value, self._field)
        terms = [
            self._term(c, powers, [self._root(atom) for atom, k in roots for _ in range(k)])
            for (roots, powers), c in top.items()
        ]
        return _call("+", terms, "0"), "" if bottom.is_one() else self._denominator(bottom)

    def _denominator(self, polynomial: fmpq_mpoly) -> str:
        self.linear = False
        return _call("+", [self._term(to_mpq(c), powers, []) for powers, c in polynomial.terms()])

    def _term(self, c: Scalar, powers: Iterable[Any], roots: list[str]) -> str:
        factors = [f"x{k}" for k, power in enumerate(powers) for _ in range(int(power))]
        self.linear &= is_rational(c) and not roots and len(factors) < 2
        return _call("*", [_number(c), *factors, *roots])

    def _root(self, atom: Atom) -> str:
        assert isinstance(atom, Radical)
        if atom not in self._roots:
            radicand = from_terms(dict(atom.radicand))
            defined, (top, bottom) = self._condition(Sign(radicand, ">=")), self._fraction(radicand)
            name = self._roots[atom] = f"r{len(self._roots)}"
            power = f"(* {bottom} {' '.join([name] * atom.order)})"
            self._lines.append(f"(declare-const {name} Real)")
            self._lines.append(f"(assert (and (>= {name} 0) (=> {defined} (= {power} {top}))))")
        return self._roots[atom]


class RealSolver:
    """Questions about the variables of a field. Use it in a `with`, whose end frees z3's memory.

    z3 works in a thread of its own, so that Ctrl-C and the budget can stop it.
    """

    def __init__(self, field: FunctionField, budget: Budget) -> None:
        import z3

        self._z3, self._field, self._budget = z3, field, budget
        settings = z3.Z3_mk_config()
        self._context = z3.Z3_mk_context(settings)
        z3.Z3_del_config(settings)
        # With a handler that does nothing, z3's errors become exceptions and not an exit.
        self._handler = self._do("set_error_handler", lambda *_: None)
        # Thread.is_alive cannot tell this: after a Ctrl-C in join, it is False too early.
        self._idle = Event()
        self._idle.set()

    def __enter__(self) -> RealSolver:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._idle.is_set():
            self._do("del_context")

    def _do(self, function: str, *arguments: Any) -> Any:
        return getattr(self._z3, f"Z3_{function}")(self._context, *arguments)

    def _kept(self, kind: str, function: str, *arguments: Any) -> Any:
        made = self._do(function, *arguments)
        self._do(f"{kind}_inc_ref", made)
        return made

    def _solve(self, conditions: Iterable[Condition]) -> Any:
        """A z3 solver that has found a solution, or None if there is none."""
        script = _Script(self._field, conditions)
        if script.linear:
            solver = self._kept("solver", "mk_simple_solver")
        else:
            tactic = self._kept("tactic", "mk_tactic", "qfnra-nlsat")
            solver = self._kept("solver", "mk_solver_from_tactic", tactic)
        settings = self._kept("params", "mk_params")
        self._do("params_set_bool", settings, self._do("mk_string_symbol", "ctrl_c"), False)
        self._do("solver_set_params", solver, settings)
        self._do("solver_from_string", solver, script.text)
        answer = self._check(solver)
        if answer == self._z3.Z3_L_UNDEF:
            reason = self._do("solver_get_reason_unknown", solver)
            raise UndecidedError(f"the solver for real polynomials gave no answer ({reason})")
        return solver if answer == self._z3.Z3_L_TRUE else None

    def _check(self, solver: Any) -> int:
        answers = [self._z3.Z3_L_UNDEF]

        def work() -> None:
            with suppress(self._z3.Z3Exception):
                answers.append(self._do("solver_check", solver))
            self._idle.set()

        self._idle.clear()
        try:
            Thread(target=work, daemon=True).start()
            while not self._idle.is_set():
                start = process_time()
                self._idle.wait(0.1)
                self._budget.spend(int((process_time() - start) * _WORK_PER_SECOND))
        finally:
            for _ in range(20):
                if not self._idle.is_set():
                    self._do("interrupt")
                    self._idle.wait(0.1)
        return int(answers[-1])

    def can_hold(self, conditions: Iterable[Condition]) -> bool:
        return self._solve(conditions) is not None

    def point(self, conditions: Iterable[Condition]) -> Point | None:
        """Real algebraic values at which all the conditions hold, or None if there are none."""
        if (solver := self._solve(conditions)) is None:
            return None
        model, real = self._kept("model", "solver_get_model", solver), self._do("mk_real_sort")
        point, found = {}, (self._z3.Ast * 1)()
        for k, name in enumerate(self._field.variables):
            x = self._do("mk_const", self._do("mk_string_symbol", f"x{k}"), real)
            self._do("model_eval", model, x, True, found)
            point[name] = self._value(found[0])
        return point

    def _value(self, number: Any) -> Scalar:
        if not self._do("is_algebraic_number", number):
            return mpq(self._do("get_numeral_string", number))
        position = self._do("algebraic_get_i", number) - 1
        vector = self._kept("ast_vector", "algebraic_get_poly", number)
        count = self._do("ast_vector_size", vector)
        entries = (self._do("ast_vector_get", vector, k) for k in range(count))
        coefficients = [int(mpz(self._do("get_numeral_string", c))) for c in entries]
        return real_roots(fmpq_poly(coefficients))[position]
