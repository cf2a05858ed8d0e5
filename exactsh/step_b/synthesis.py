"""Step B carried out, on exact scalars or on balls.

    f_{n+1} = Σ_{i∈I} v_i u_i        u'_j = w_j Σ_{i∈I} v_i u_i / (b_j − a_i)

The formulas are linear in the u_i, so one coordinate can be followed through all the steps by
itself. Following a coordinate gives a row of F. Following the inner product with f_k gives a
row of F*F, at the same cost and without multiplying two expanded entries.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from exactsh.numbers.algebraic import ONE, ZERO, Row, Scalar, is_plain_zero
from exactsh.step_b.factors import Factors, Step, carry_over


class Arithmetic(Protocol):
    """What Step B needs of a kind of number. An exact zero may be given as the rational 0."""

    def lift(self, value: Scalar) -> Any: ...

    def roots(self, step: Step) -> tuple[Row, Row]:
        """v and w."""

    def dot(self, left: Sequence[Any], right: Sequence[Any]) -> Any: ...


class _Move(NamedTuple):
    slots: list[int]
    v: Row
    w: Row
    cauchy: list[list[Any]]


class Synthesis:
    """The rows of a factored matrix. Each step is prepared when a row first needs it."""

    def __init__(self, factors: Factors, arithmetic: Arithmetic) -> None:
        self._factors, self._arithmetic = factors, arithmetic
        self._moves: dict[int, _Move] = {}
        # An eigenvector keeps its slot while its index changes, and u'_J take the slots of u_I.
        self._slots: list[list[int]] = []
        self._turns: dict[int, list[tuple[list[int], list[list[Any]]]]] = defaultdict(list)
        self._layouts: list[list[int]] = []
        layout = list(range(len(factors.spectrum)))
        for step in factors.steps:
            self._layouts.append(layout)
            self._slots.append([layout[i] for i in step.I])
            layout = carry_over(layout, step.I, step.J, self._slots[-1])
        for (n, first), block in factors.blocks.items():
            columns = [[arithmetic.lift(x) for x in column] for column in zip(*block)]
            self._turns[n].append((self._layouts[n][first : first + len(block)], columns))

    def frame_row(self, r: int) -> Iterator[Any]:
        """Row r of F."""
        return self._follow({r: self._arithmetic.lift(ONE)}, 0)

    def frame_row_from(self, start: int, coordinates: Sequence[Any]) -> Iterator[Any]:
        """A row of F after `start` vectors, from that coordinate of each eigenvector then."""
        pairs = zip(self._layouts[start], coordinates)
        return self._follow({slot: x for slot, x in pairs if not is_plain_zero(x)}, start)

    def gram_row(self, k: int) -> Iterator[Any]:
        """Row k of F*F + floor·I, from the diagonal on."""
        yield self._arithmetic.lift(self._factors.diagonal[k])
        if k + 1 < len(self._slots):
            move = self._move(k)
            yield from self._follow(dict(zip(move.slots, move.w)), k + 1)

    def _move(self, n: int) -> _Move:
        if n not in self._moves:
            step, lift = self._factors.steps[n], self._arithmetic.lift
            v, w = self._arithmetic.roots(step)
            falling = step.falling
            cauchy = [[1 / lift(b - a) for a in falling] for b in step.rising]
            self._moves[n] = _Move(self._slots[n], v, w, cauchy)
        return self._moves[n]

    def _follow(self, state: dict[int, Any], start: int) -> Iterator[Any]:
        """The value on each later vector of a linear form, given its nonzero values on the u_i."""
        dot = self._arithmetic.dot

        def take(slots: list[int]) -> tuple[list[int], list[Any]]:
            present = [k for k, slot in enumerate(slots) if slot in state]
            return present, [state.pop(slots[k]) for k in present]

        def put(slot: int, value: Any) -> None:
            if not is_plain_zero(value):
                state[slot] = value

        for n in range(start, len(self._slots)):
            for slots, columns in self._turns.get(n, ()):
                present, values = take(slots)
                for slot, column in zip(slots, columns) if present else ():
                    put(slot, dot(values, [column[k] for k in present]))
            present, values = take(self._slots[n])
            if not present:
                yield ZERO
                continue
            move = self._move(n)
            parts = [dot([value], [move.v[i]]) for i, value in zip(present, values)]
            yield parts[0] if len(parts) == 1 else dot(parts, [1] * len(parts))
            for slot, w, cauchy in zip(move.slots, move.w, move.cauchy):
                if n + 1 < len(self._slots):
                    put(slot, dot([dot(parts, [cauchy[i] for i in present])], [w]))
