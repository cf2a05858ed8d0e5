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

# z3's own count of steps that one question may take before the solver is started afresh.
_PATIENCE = 2**19
_ENDLESS = 2**32


def distinct(forms: Iterable[Scalar]) -> list[Affine]:
    """The forms that are not constant, each half-space once."""
    return list(dict.fromkeys(primitive(form) for form in forms if isinstance(form, Affine)))


def _no_answer(reason: str) -> BaseException:
    """The answer "unknown", which the optimiser also says after a Ctrl-C, never passes for a no."""
    if "interrupt" in reason or "cancel" in reason:
        return KeyboardInterrupt()
    return ExactshError(f"the linear solver gave no answer ({reason})")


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
        self._real = self._call("mk_real_sort")
        self._kept("sort_to_ast", self._real)
        self._variables: dict[Any, Any] = {}
        self._atoms: dict[tuple[Scalar, bool], Any] = {}
        self._scopes = [[self._atom(form, True) for form in given]]
        self._patience = _PATIENCE
        self._solver = self._start()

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

    def _number(self, value: Scalar | int) -> Any:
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

    def _start(self) -> Any:
        """A new z3 solver that assumes what we do."""
        solver = self._kept("mk_simple_solver", kind="solver_")
        settings = self._kept("mk_params", kind="params_")
        name = self._call("mk_string_symbol", "rlimit")
        self._call("params_set_uint", settings, name, self._patience % _ENDLESS)  # 0 is no limit
        # z3 would report a Ctrl-C just as it does a stall. Python sees it once the check returns.
        self._call("params_set_bool", settings, self._call("mk_string_symbol", "ctrl_c"), False)
        self._call("solver_set_params", solver, settings)
        for depth, atoms in enumerate(self._scopes):
            if depth:
                self._call("solver_push", solver)
            for atom in atoms:
                self._call("solver_assert", solver, atom)
        return solver

    @contextmanager
    def assuming(self, forms: Iterable[Scalar], strict: bool = True) -> Iterator[None]:
        """A context in which these forms are positive too (or nonnegative)."""
        self._scopes.append([self._atom(form, strict) for form in forms])
        self._call("solver_push", self._solver)
        for atom in self._scopes[-1]:
            self._call("solver_assert", self._solver, atom)
        yield
        self._scopes.pop()  # after an error, a solver is not used again
        self._call("solver_pop", self._solver, 1)

    def _check(self) -> bool:
        """z3's simplex can stall in the state that earlier questions left, so we restart it."""
        fresh = False
        while (answer := self._call("solver_check", self._solver)) == self._z3.Z3_L_UNDEF:
            if self._patience >= _ENDLESS:
                raise _no_answer(self._call("solver_get_reason_unknown", self._solver))
            self._call("solver_dec_ref", self._solver)
            self._patience *= 2 if fresh else 1
            self._solver, fresh = self._start(), True
        return bool(answer == self._z3.Z3_L_TRUE)

    def has_interior(self, forms: Iterable[Scalar] = ()) -> bool:
        """Whether the forms are all positive somewhere in the set."""
        with self.assuming(forms):
            return self._check()

    def point(self, forms: Iterable[Scalar] = ()) -> Point | None:
        """A point of the set at which the forms are all positive, or None."""
        with self.assuming(forms):
            return self._model("solver", self._solver) if self._check() else None

    def _model(self, kind: str, solver: Any) -> Point:
        model = self._kept(f"{kind}_get_model", solver, kind="model_")
        point, value = {}, (self._z3.Ast * 1)()
        for name, x in self._variables.items():
            self._call("model_eval", model, x, True, value)
            point[name] = mpq(self._call("get_numeral_string", value[0]))
        return point

    def maximiser(self, forms: Iterable[Scalar], objective: Scalar) -> Point:
        """A point of the polytope `forms` ≥ 0 at which `objective` is largest."""
        optimiser = self._kept("mk_optimize", kind="optimize_")
        for form in forms:
            self._call("optimize_assert", optimiser, self._atom(form, False))
        self._call("optimize_maximize", optimiser, self._expression(objective))
        if self._call("optimize_check", optimiser, 0, (self._z3.Ast * 0)()) != self._z3.Z3_L_TRUE:
            raise _no_answer(self._call("optimize_get_reason_unknown", optimiser))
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
