"""Claims about a matrix with symbols: proved as identities, or refuted at a point."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import sympy

from exactsh.checks import entry_checks
from exactsh.checks.entry_checks import Claim
from exactsh.checks.families.domain import Domain
from exactsh.checks.families.evaluation import Evaluator, UndefinedError
from exactsh.checks.verdict import Assertion, Finding, Verdict
from exactsh.errors import ExactshError, InputError, Remedy, TooLargeError, UndecidedError
from exactsh.limits import Budget
from exactsh.numbers.algebraic import ONE, ZERO, Row, Scalar, size, total
from exactsh.numbers.matrices import adjoint, hermitian_product, power_sums, squared_norms
from exactsh.numbers.root_functions import vanishes
from exactsh.numbers.symbol_names import GREEK
from exactsh.reading.assumptions import Assumption
from exactsh.reading.families import symbols_of
from exactsh.reading.names import canonical, how_to_define
from exactsh.wording import NOTHING, Sentence, say

_SAMPLES = 8


def verify_family(claim: Claim, assumptions: list[Assumption] | None, budget: Budget) -> Verdict:
    """Each check of the report is proved throughout the domain, or fails at the point it gives."""
    entries = [x for row in claim.matrix for x in row]
    with Domain([entries, claim.spectrum, claim.diagonal], assumptions or [], budget) as domain:
        found = _Decision(claim, domain, budget).checks()
        statement = say("{}, {}", claim.statement(), domain.scope())
    failure = next((check for check in found if not check.holds), None)
    if failure and assumptions is None:
        found[found.index(failure)] = _with_hint(failure, entries, claim.spectrum + claim.diagonal)
    return Verdict(statement, found)


def _with_hint(failure: Finding, entries: Iterable[Scalar], lists: Row) -> Finding:
    """A name on one side of the claim alone may be a constant that the user has yet to define."""
    inside, outside = ({canonical(x.name): x for x in symbols_of(v)} for v in (entries, lists))
    for key, symbol in (inside | outside).items():
        if (key in inside and key in outside) or symbol != sympy.Symbol(symbol.name):
            continue
        letter = key.partition("_")[0]
        if not inside or (letter in GREEK and letter != "lambda"):
            raise InputError(
                f"the claim holds the symbol {symbol}, which has no value; for every value, "
                f"it fails {failure.detail}",
                *how_to_define(symbol.name),
                Remedy("if it is a variable, give its range with assuming=", "assuming"),
            )
    return failure


def _evaluated(claim: Claim, evaluate: Callable[[Scalar], Scalar]) -> Claim:
    spectrum, diagonal, *rows = (
        tuple(map(evaluate, row)) for row in (claim.spectrum, claim.diagonal, *claim.matrix)
    )
    return Claim(tuple(rows), spectrum, diagonal, claim.frame)


class _Decision:
    def __init__(self, claim: Claim, domain: Domain, budget: Budget) -> None:
        self._claim, self._domain, self._budget = claim, domain, budget
        self._family = family = _evaluated(claim, domain.evaluate)
        for name, values in (("spectrum", family.spectrum), ("diagonal", family.diagonal)):
            for k, value in enumerate(values, 1):
                if not self._vanishes(value.imag):
                    raise InputError(f"entry {k} of the {name} is not real {domain.scope()}")
        self._failures: dict[Assertion, Sentence] = {}

    def _vanishes(self, value: Scalar) -> bool:
        return vanishes(value, self._domain.field)

    def checks(self) -> list[Finding]:
        if (centre := self._domain.point()) is None:
            raise InputError(
                "an entry is divided by zero wherever the assumptions hold, so they prove nothing"
            )
        self._samples = self._tested(self._domain.near(centre))
        if not next(self._samples, False):
            raise UndecidedError(f"no point was found to test the claim {self._domain.scope()}")
        found = []
        problem: ExactshError | None = None
        for name, gaps in self._identities():
            if name == entry_checks.SPECTRUM and (
                problem or entry_checks.SELF_ADJOINT in self._failures
            ):
                continue
            try:
                failure = self._failure(name, gaps)
                found.append(Finding(name, not failure, failure or say("as an identity")))
            except (TooLargeError, UndecidedError) as error:
                problem = error
        if problem and all(check.holds for check in found):
            raise problem
        return found

    def _tested(self, points: Iterable[dict[Any, Scalar]]) -> Iterator[bool]:
        """Checks the claim on numbers at each point where it is defined, and keeps the failures."""
        for values in points:
            with suppress(UndefinedError):
                numbers = _evaluated(
                    self._claim, Evaluator(values, self._domain.field, self._budget)
                )
                for name, holds, detail, _ in entry_checks.of_numbers(numbers, self._budget):
                    if not holds:
                        self._failures.setdefault(
                            name, say("at {}: {}", self._domain.shown(values), detail)
                        )
                yield True

    def _failure(self, name: Assertion, gaps: Iterable[Scalar]) -> Sentence:
        """Nothing if all the gaps are zero throughout the domain."""
        for gap in () if name in self._failures else gaps:
            if self._vanishes(gap):
                continue
            # It is as a rule not zero, but an equation or a nested root may still make it so.
            if any(name in self._failures for _ in islice(self._samples, _SAMPLES)):
                break
            if (point := self._domain.point(nonzero=gap)) is None:
                continue
            if any(name in self._failures for _ in self._tested(self._domain.near(point))):
                break
            raise UndecidedError(
                f"it is no identity that {name.words}, but no point was found at which it fails "
                f"and that meets all that the symbols declare: {self._domain.scope()}"
            )
        return self._failures.get(name, NOTHING)

    def _identities(self) -> Iterator[tuple[Assertion, Iterable[Scalar]]]:
        """Each check, with what it needs to be zero. A wrong shape has failed on numbers."""
        matrix, _, diagonal, frame = self._family
        if frame:
            yield entry_checks.NORMS, self._norm_gaps()
            yield entry_checks.FRAME_SPECTRUM, self._spectrum_gaps()
            return
        places = ((i, j) for i in range(len(matrix)) for j in range(i + 1))
        yield (
            entry_checks.SELF_ADJOINT,
            (matrix[i][j] - matrix[j][i].conjugate() for i, j in places),
        )
        if len(matrix) == len(matrix[0]):
            yield entry_checks.DIAGONAL, (matrix[k][k] - mu for k, mu in enumerate(diagonal))
            yield entry_checks.SPECTRUM, self._spectrum_gaps()

    def _norm_gaps(self) -> Iterator[Scalar]:
        norms = squared_norms(self._family.matrix, self._budget)
        yield from (norm - mu for norm, mu in zip(norms, self._family.diagonal))

    def _spectrum_gaps(self) -> Iterator[Scalar]:
        """The power sums, which ask for no order of the eigenvalues and ignore zeros."""
        matrix, spectrum, _, frame = self._family
        if frame:
            matrix = hermitian_product(matrix, adjoint(matrix), self._budget)
        distinct: list[Scalar] = [ZERO] if len(spectrum) != len(matrix) else []
        for value in spectrum:
            if not any(self._vanishes(value - known) for known in distinct):
                distinct.append(value)
        count = min(max(len(matrix), len(spectrum)), 2 * len(distinct))
        powers: Row = (ONE,) * len(spectrum)
        for power_sum in islice(power_sums(matrix, self._budget), count):
            self._budget.spend(sum(size(x) * size(y) for x, y in zip(powers, spectrum)))
            powers = tuple(power * value for power, value in zip(powers, spectrum))
            yield power_sum - total(powers)
