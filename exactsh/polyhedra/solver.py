"""Exact linear feasibility, by z3."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from ctypes import ArgumentError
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
    """Questions about the set where some `given` forms are positive.

    This uses z3's C interface. Its Python objects have destructors, in which Python drops a
    Ctrl-C. Use it in a `with`, whose end frees all that it made.
    """

    def __init__(self, given: Iterable[Scalar] = ()) -> None:
        import z3

        self._z3 = z3
        settings = z3.Z3_mk_config()
        self._context = z3.Z3_mk_context_rc(settings)
        z3.Z3_del_config(settings)
        # With a handler that does nothing, z3's errors become exceptions and not an exit.
        self._handler = self._call("set_error_handler", lambda *_: None)
        self._solver = self._kept("mk_simple_solver", kind="solver_")
        self._real = self._call("mk_real_sort")
        self._kept("sort_to_ast", self._real)
        self._variables: dict[Any, Any] = {}
        self._atoms: dict[tuple[Scalar, bool], Any] = {}
        self._add(given, strict=True)

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self._call("del_context")

    def _call(self, function: str, *arguments: Any) -> Any:
        try:
            return getattr(self._z3, f"Z3_{function}")(self._context, *arguments)
        except ArgumentError as error:  # how ctypes reports a Ctrl-C that came in mid-call
            raise KeyboardInterrupt if "KeyboardInterrupt" in str(error) else error from None

    def _kept(self, function: str, *arguments: Any, kind: str = "") -> Any:
        made = self._call(function, *arguments)
        self._call(f"{kind}inc_ref", made)
        return made

    def _number(self, value: Scalar) -> Any:
        return self._kept("mk_numeral", str(value), self._real)

    def _combined(self, function: str, *terms: Any) -> Any:
        return self._kept(function, len(terms), (self._z3.Ast * len(terms))(*terms))

    def _expression(self, form: Scalar) -> Any:
        if not isinstance(form, Affine):
            return self._number(form)
        terms = [self._number(form.constant)]
        for name, c in form.coefficients.items():
            if name not in self._variables:
                self._variables[name] = self._kept("mk_fresh_const", "x", self._real)
            terms.append(self._combined("mk_mul", self._number(c), self._variables[name]))
        return self._combined("mk_add", *terms)

    def _atom(self, form: Scalar, strict: bool) -> Any:
        if (form, strict) not in self._atoms:
            sides = self._expression(form), self._number(0)
            self._atoms[form, strict] = self._kept("mk_gt" if strict else "mk_ge", *sides)
        return self._atoms[form, strict]

    def _add(self, forms: Iterable[Scalar], strict: bool) -> None:
        for form in forms:
            self._call("solver_assert", self._solver, self._atom(form, strict))

    @contextmanager
    def assuming(self, forms: Iterable[Scalar], strict: bool = True) -> Iterator[None]:
        """A context in which these forms are positive too (or nonnegative)."""
        self._call("solver_push", self._solver)
        self._add(forms, strict)
        yield
        self._call("solver_pop", self._solver, 1)  # after an error, a solver is not used again

    def _check(self, kind: str, solver: Any, *arguments: Any) -> bool:
        answer = self._call(f"{kind}_check", solver, *arguments)
        if answer != self._z3.Z3_L_UNDEF:
            return bool(answer == self._z3.Z3_L_TRUE)
        # z3 catches Ctrl-C itself and answers "unknown", which must never pass for "no".
        reason = self._call(f"{kind}_get_reason_unknown", solver)
        if "cancel" in reason or "interrupt" in reason:
            raise KeyboardInterrupt
        raise ExactshError(f"the linear solver gave no answer ({reason})")

    def has_interior(self, forms: Iterable[Scalar] = ()) -> bool:
        """Whether the forms are all positive somewhere in the set."""
        with self.assuming(forms):
            return self._check("solver", self._solver)

    def point(self, forms: Iterable[Scalar] = ()) -> Point | None:
        """A point of the set at which the forms are all positive, or None."""
        with self.assuming(forms):
            found = self._check("solver", self._solver)
            return self._model("solver", self._solver) if found else None

    def _model(self, kind: str, solver: Any) -> Point:
        model = self._kept(f"{kind}_get_model", solver, kind="model_")
        point, value = {}, (self._z3.Ast * 1)()
        for name, x in self._variables.items():
            self._call("model_eval", model, x, True, value)
            point[name] = mpq(self._call("get_numeral_string", value[0]))
        return point

    def maximiser(self, forms: Iterable[Scalar], objective: Affine) -> Point:
        """A point of the polytope `forms` ≥ 0 at which `objective` is largest."""
        optimiser = self._kept("mk_optimize", kind="optimize_")
        for form in forms:
            self._call("optimize_assert", optimiser, self._atom(form, False))
        self._call("optimize_maximize", optimiser, self._expression(objective))
        self._check("optimize", optimiser, 0, (self._z3.Ast * 0)())
        return self._model("optimize", optimiser)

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
