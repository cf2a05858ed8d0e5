"""z3, by its C interface, in a way that a Ctrl-C always reaches.

z3's Python objects have destructors, in which Python drops a Ctrl-C, and z3's own handler changes
the flags of the signal. So neither is used. Python sees a signal only between calls, so a call
that may be long runs in a second thread, while the first one waits and can cancel it.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from ctypes import ArgumentError
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any

_GLANCE = 0.1  # the seconds between two looks at a call that is running
# A call that is cancelled gets this many looks to return. If it is still deaf, it is left behind.
_GLANCES_TO_STOP = 20


class Context:
    """A context of z3. `close` frees all that was made in it.

    If it `counts_references`, a term lives only as long as it is `kept`.

    >>> context = Context(counts_references=False)
    >>> solver = context.solver("mk_simple_solver")
    >>> context.call("solver_from_string", solver, "(declare-const x Real) (assert (< x x))")
    >>> context.long_call("solver_check", solver) == context.z3.Z3_L_FALSE
    True
    >>> context.close()
    """

    def __init__(self, counts_references: bool) -> None:
        import z3

        self.z3 = z3
        settings = z3.Z3_mk_config()
        self._context = (z3.Z3_mk_context_rc if counts_references else z3.Z3_mk_context)(settings)
        z3.Z3_del_config(settings)
        # With a handler that does nothing, z3's errors become exceptions and not an exit.
        self._handler = self.call("set_error_handler", lambda *_: None)
        # Thread.is_alive cannot tell this: after a Ctrl-C in join, it is False too early.
        self._idle = Event()
        self._idle.set()
        # One thread serves all the long calls: a new one for each takes half as long again.
        self._jobs: SimpleQueue[Callable[[], None] | None] | None = None

    def close(self) -> None:
        """Free the context, unless a call that was left behind still uses it."""
        if self._jobs is not None:
            self._jobs.put(None)
        if self._idle.is_set():
            self.call("del_context")

    def call(self, function: str, *arguments: Any) -> Any:
        """The function Z3_<function> of the C interface, on this context."""
        try:
            return getattr(self.z3, f"Z3_{function}")(self._context, *arguments)
        except ArgumentError as error:  # how ctypes reports a Ctrl-C that came in mid-call
            raise KeyboardInterrupt if "KeyboardInterrupt" in str(error) else error from None

    def kept(self, function: str, *arguments: Any, kind: str = "") -> Any:
        """A new object with a reference to it. `kind` is its prefix in z3, such as "solver_"."""
        made = self.call(function, *arguments)
        self.call(f"{kind}inc_ref", made)
        return made

    def solver(self, function: str, *arguments: Any, steps: int = 0) -> Any:
        """A new solver that leaves Ctrl-C to us. It gives up after `steps`, unless that is 0."""
        solver = self.kept(function, *arguments, kind="solver_")
        settings = self.kept("mk_params", kind="params_")
        self.call("params_set_uint", settings, self.call("mk_string_symbol", "rlimit"), steps)
        self.call("params_set_bool", settings, self.call("mk_string_symbol", "ctrl_c"), False)
        self.call("solver_set_params", solver, settings)
        return solver

    def long_call(
        self, function: str, *arguments: Any, meanwhile: Callable[[], None] = lambda: None
    ) -> Any:
        """A call that Ctrl-C cancels, as does an error from `meanwhile`, run at each look."""
        results: list[Any] = []
        errors: list[Exception] = []

        def work() -> None:
            try:
                results.append(self.call(function, *arguments))
            except Exception as error:
                errors.append(error)
            self._idle.set()

        if self._jobs is None:
            self._jobs = SimpleQueue()
            Thread(target=_serve, args=[self._jobs], daemon=True).start()
        try:
            self._idle.clear()
            self._jobs.put(work)
            while not self._idle.wait(_GLANCE):
                meanwhile()
        finally:
            for _ in range(_GLANCES_TO_STOP):
                if self._idle.is_set():
                    break
                with suppress(self.z3.Z3Exception):
                    self.call("interrupt")
                self._idle.wait(_GLANCE)
        if errors:
            raise errors[0]
        return results[0]


def _serve(jobs: SimpleQueue[Callable[[], None] | None]) -> None:
    """Run each job in turn, until None comes."""
    for job in iter(jobs.get, None):
        job()
