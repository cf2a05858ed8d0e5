"""z3, by its C interface, in a way that a Ctrl-C always reaches.

z3's Python objects have destructors, in which Python drops a Ctrl-C, and z3's own handler changes
the flags of the signal. So neither is used. Python sees a signal only between calls, so a call
that may be long runs in a second thread, while the first one waits and can cancel it.
"""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from ctypes import ArgumentError
from typing import Any

from exactsh.numbers.algebraic import Scalar

# Up to this many variables, no call takes long enough to be worth a thread.
_LIGHT = 250
_DIGITS_PER_VARIABLE = 50
_GLANCE = 0.05  # seconds


class Engine:
    """A context of z3. `close` frees all that was made in it."""

    def __init__(self) -> None:
        import z3

        self.z3 = z3
        settings = z3.Z3_mk_config()
        self._context = z3.Z3_mk_context_rc(settings)
        z3.Z3_del_config(settings)
        # With a handler that does nothing, z3's errors become exceptions and not an exit.
        self._handler = self.call("set_error_handler", lambda *_: None)
        self._real = self.call("mk_real_sort")
        self.kept("sort_to_ast", self._real)
        self._numbers: dict[Scalar | int, Any] = {}
        self._weight = 0
        self._worker: ThreadPoolExecutor | None = None

    def close(self) -> None:
        if self._worker is None:
            self.call("del_context")
        else:  # after a second Ctrl-C, the context may still be in use
            freed = self._worker.submit(self.call, "del_context")
            self._worker.shutdown(wait=False)
            wait([freed], timeout=1)

    def call(self, function: str, *arguments: Any) -> Any:
        try:
            return getattr(self.z3, f"Z3_{function}")(self._context, *arguments)
        except ArgumentError as error:  # how ctypes reports a Ctrl-C that came in mid-call
            raise KeyboardInterrupt if "KeyboardInterrupt" in str(error) else error from None

    def long_call(self, function: str, *arguments: Any) -> Any:
        """A call in which z3 may pivot."""
        if self._weight <= _LIGHT:
            return self.call(function, *arguments)
        if self._worker is None:
            worker = ThreadPoolExecutor(1)
            worker.submit(int).result()  # so that no Ctrl-C meets a thread that starts with work
            self._worker = worker
        try:
            running = self._worker.submit(self.call, function, *arguments)
            while not wait([running], timeout=_GLANCE).done:
                pass
        except BaseException:
            idle = self._worker.submit(int)
            while not wait([idle], timeout=_GLANCE).done:
                with suppress(self.z3.Z3Exception):
                    self.call("interrupt")
            raise
        return running.result()

    def kept(self, function: str, *arguments: Any, kind: str = "") -> Any:
        made = self.call(function, *arguments)
        self.call(f"{kind}inc_ref", made)
        return made

    def number(self, value: Scalar | int) -> Any:
        if value not in self._numbers:
            self._weight += len(digits := str(value)) // _DIGITS_PER_VARIABLE
            self._numbers[value] = self.kept("mk_numeral", digits, self._real)
        return self._numbers[value]

    def variable(self) -> Any:
        self._weight += 1
        return self.kept("mk_fresh_const", "x", self._real)

    def combination(self, constant: Scalar, terms: Iterable[tuple[Scalar, Any]]) -> Any:
        """constant + Σ c·x, for pairs (c, x)."""
        products = (x if c == 1 else self._joined("mk_mul", self.number(c), x) for c, x in terms)
        return self._joined("mk_add", self.number(constant), *products)

    def _joined(self, function: str, *terms: Any) -> Any:
        return self.kept(function, len(terms), (self.z3.Ast * len(terms))(*terms))
