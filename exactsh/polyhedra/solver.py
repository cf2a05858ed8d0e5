"""Exact linear feasibility, by z3."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from gmpy2 import mpq

from exactsh.errors import ExactshError
from exactsh.numbers.affine import Affine, primitive
from exactsh.numbers.algebraic import Scalar
from exactsh.progress import Progress

Point = dict[Any, mpq]


def distinct(forms: Iterable[Scalar]) -> list[Affine]:
    """The forms that are not constant, each half-space once."""
    return list(dict.fromkeys(primitive(form) for form in forms if isinstance(form, Affine)))


class Solver:
    """Questions about the set where some `given` forms are positive."""

    def __init__(self, given: Iterable[Scalar] = ()) -> None:
        import z3

        self._z3 = z3
        self._solver = z3.SimpleSolver()
        self._variables: dict[Any, Any] = {}
        self._atoms: dict[tuple[Scalar, bool], Any] = {}
        self._add(given, strict=True)

    def _expression(self, form: Scalar) -> Any:
        z3 = self._z3
        if not isinstance(form, Affine):
            return z3.RealVal(str(form))
        for name in form.coefficients:
            if name not in self._variables:
                self._variables[name] = z3.Real(f"x{len(self._variables)}")
        products = (z3.RealVal(str(c)) * self._variables[x] for x, c in form.coefficients.items())
        return z3.Sum(z3.RealVal(str(form.constant)), *products)

    def _atom(self, form: Scalar, strict: bool) -> Any:
        if (form, strict) not in self._atoms:
            expression = self._expression(form)
            self._atoms[form, strict] = expression > 0 if strict else expression >= 0
        return self._atoms[form, strict]

    def _add(self, forms: Iterable[Scalar], strict: bool) -> None:
        solver = self._solver
        for form in forms:  # Solver.add would spend longer checking types than z3 does solving
            self._z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, self._atom(form, strict).ast)

    @contextmanager
    def assuming(self, forms: Iterable[Scalar], strict: bool = True) -> Iterator[None]:
        """A context in which these forms are positive too (or nonnegative)."""
        self._solver.push()
        try:
            self._add(forms, strict)
            yield
        finally:
            self._solver.pop()

    def _check(self, solver: Any) -> bool:
        answer = solver.check()
        if answer != self._z3.unknown:
            return bool(answer == self._z3.sat)
        # z3 catches Ctrl-C itself and answers "unknown", which must never pass for "no".
        reason = solver.reason_unknown()
        if "cancel" in reason or "interrupt" in reason:
            raise KeyboardInterrupt
        raise ExactshError(f"the linear solver gave no answer ({reason})")

    def has_interior(self, forms: Iterable[Scalar] = ()) -> bool:
        """Whether the forms are all positive somewhere in the set."""
        with self.assuming(forms):
            return self._check(self._solver)

    def point(self, forms: Iterable[Scalar] = ()) -> Point | None:
        """A point of the set at which the forms are all positive, or None."""
        with self.assuming(forms):
            return self._read(self._solver.model()) if self._check(self._solver) else None

    def _read(self, model: Any) -> Point:
        values = {name: model.evaluate(x, True) for name, x in self._variables.items()}
        return {name: mpq(value.as_string()) for name, value in values.items()}

    def maximiser(self, forms: Iterable[Scalar], objective: Affine) -> Point:
        """A point of the polytope `forms` ≥ 0 at which `objective` is largest."""
        optimiser = self._z3.Optimize()
        optimiser.add(*(self._atom(form, False) for form in forms))
        optimiser.maximize(self._expression(objective))
        self._check(optimiser)
        return self._read(optimiser.model())

    def irredundant(self, forms: Iterable[Scalar], label: str = "Inequalities") -> list[Affine]:
        """The forms that cut something off, where all together leave the set an interior."""
        candidates = distinct(forms)
        needed: list[Affine] = []

        # Each form is tested against all the others. Halving asserts each only log n times.
        def search(low: int, high: int) -> None:
            if high - low == 1:
                if self.has_interior([-candidates[low]]):
                    needed.append(candidates[low])
                progress.update(high, len(candidates))
                return
            middle = (low + high) // 2
            with self.assuming(candidates[middle:high]):
                search(low, middle)
            with self.assuming(candidates[low:middle]):
                search(middle, high)

        with Progress(label) as progress:
            if candidates:
                search(0, len(candidates))
        return needed

    def largest(self, terms: Sequence[Scalar]) -> list[Scalar]:
        """The distinct terms that exceed all the others somewhere in the set."""
        terms = list(dict.fromkeys(terms))
        return [t for t in terms if self.has_interior(t - u for u in terms if u is not t)]

    def smallest(self, terms: Sequence[Scalar]) -> list[Scalar]:
        return [-term for term in self.largest([-term for term in terms])]
