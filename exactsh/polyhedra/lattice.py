"""The points of a polytope on a grid, from the interval of each variable in the earlier ones."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import Any, TypeAlias

from gmpy2 import mpq

from exactsh.limits import Budget
from exactsh.numbers.affine import substitute, variables_of
from exactsh.numbers.algebraic import Row, Scalar
from exactsh.progress import Progress

_Point: TypeAlias = dict[Any, mpq]

# Writing one coordinate, or adding one term of a bound, takes about as long as this many operations
# of `counting/`, which works on arrays. Measured on parts of 9-in-4 and 12-in-5.
_OPERATIONS_PER_TERM = 40
_TERMS_PER_CALL = 5


class Lattice:
    """The points within `ends` whose coordinates are multiples of `step`, as are some `forms`.

    All the numbers are rational.

    >>> from exactsh.limits import UNLIMITED
    >>> from exactsh.numbers.affine import variable
    >>> x, y, zero, two = variable("x"), variable("y"), mpq(0), mpq(2)
    >>> triangle = {"x": ((zero,), (two,)), "y": ((zero,), (two - x,))}
    >>> Lattice(triangle, [], mpq(1)).count(UNLIMITED)
    6
    >>> [tuple(map(int, p.values())) for p in Lattice(triangle, [(x + y) / 2], mpq(1)).points()]
    [(0, 0), (0, 2), (1, 1), (2, 0)]
    """

    def __init__(
        self, ends: Mapping[Any, tuple[Row, Row]], forms: Sequence[Scalar], step: mpq
    ) -> None:
        self._ends, self._names, self._step = ends, list(ends), step
        self._terms = [
            sum(_TERMS_PER_CALL + len(variables_of([x])) for x in (*lower, *upper))
            for lower, upper in ends.values()
        ]
        # Each form is tested as soon as its last variable has a value, and a constant at once.
        position = {name: k for k, name in enumerate(self._names, 1)}
        self._tested: list[list[Scalar]] = [[] for _ in range(len(ends) + 1)]
        for form in forms:
            self._tested[max(map(position.__getitem__, variables_of([form])), default=0)] += [form]
        # After k values, what can follow depends on these variables alone.
        self._remembered: list[list[Any]] = [[] for _ in range(len(ends) + 1)]
        later: set[Any] = set()
        for k in reversed(range(len(ends))):
            lower, upper = ends[self._names[k]]
            later.update(variables_of([*lower, *upper, *self._tested[k + 1]]))
            self._remembered[k] = [name for name in self._names[:k] if name in later]

    def _passes(self, k: int, point: _Point) -> bool:
        return all(mpq(substitute(x, point) / self._step).denominator == 1 for x in self._tested[k])

    def _extended(self, k: int, point: _Point, budget: Budget | None = None) -> Iterator[_Point]:
        """A point that has the first k variables, with each value of the next, from the least."""
        name = self._names[k]
        lower, upper = ([mpq(substitute(x, point)) for x in side] for side in self._ends[name])
        first, last = -(-max(lower) // self._step), min(upper) // self._step
        if budget:
            terms = int(last - first + 1) * (len(point) + _TERMS_PER_CALL) + self._terms[k]
            budget.spend(_OPERATIONS_PER_TERM * terms)
        for multiple in range(first, last + 1):
            longer = point | {name: multiple * self._step}
            if self._passes(k + 1, longer):
                yield longer

    def points(self) -> Iterator[_Point]:
        """The points, in lexicographic order."""
        choices: list[Iterator[_Point]] = [iter([{}])] if self._passes(0, {}) else []
        while choices:
            point = next(choices[-1], None)
            if point is None:
                choices.pop()
            elif len(point) == len(self._names):
                yield point
            else:
                choices.append(self._extended(len(point), point))

    def _state(self, k: int, point: _Point) -> Row:
        return tuple(point[name] for name in self._remembered[k])

    def _completions(self, budget: Budget) -> list[dict[Row, int]]:
        """For each k, and each state after k values, the number of points that continue it."""
        counts: list[dict[Row, int]] = [{(): 1}]
        successors: list[dict[Row, list[Row]]] = []
        with Progress("Counting, symbols") as progress:
            for k, names in enumerate(self._remembered[:-1]):
                reached: dict[Row, Row] = {}
                successors.append({})
                for state in counts[k]:
                    longer = self._extended(k, dict(zip(names, map(mpq, state))), budget)
                    states = (self._state(k + 1, point) for point in longer)
                    successors[k][state] = [reached.setdefault(each, each) for each in states]
                    progress.update(k, len(self._names))
                counts.append(dict.fromkeys(reached, 1))
        for k in reversed(range(len(self._names))):
            for state, following in successors[k].items():
                counts[k][state] = sum(map(counts[k + 1].__getitem__, following))
        return counts

    def count(self, budget: Budget) -> int:
        return self._completions(budget)[0][()] if self._passes(0, {}) else 0

    def sample(self, count: int, random: Random, budget: Budget) -> list[_Point]:
        """Independent points, each exactly uniform. There are none if the lattice is empty."""
        counts = self._completions(budget)
        total = counts[0][()] if self._passes(0, {}) else 0

        def numbered(rank: int) -> _Point:
            point: _Point = {}
            for k in range(len(self._names)):
                for point in self._extended(k, point, budget):  # noqa: B020
                    continuing = counts[k + 1][self._state(k + 1, point)]
                    if rank < continuing:
                        break
                    rank -= continuing
            return point

        return [numbered(random.randrange(total)) for _ in range(count)] if total else []
