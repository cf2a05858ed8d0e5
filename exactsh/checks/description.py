"""What is true of a matrix of numbers about which nothing is claimed."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from exactsh.checks import entry_checks
from exactsh.checks.verdict import Assertion, Finding, Verdict
from exactsh.errors import TooLargeError
from exactsh.limits import algebra_budget
from exactsh.numbers.algebraic import Row
from exactsh.numbers.radicals import tidy
from exactsh.numbers.to_sympy import to_sympy
from exactsh.render.sentences import FRAME, OPERATOR, SQUARE, shape, value
from exactsh.step_a.interlacing import tight_bound
from exactsh.step_b.coherence import InnerProducts
from exactsh.step_b.sources import Listed
from exactsh.wording import NOTHING, Phrase, Sentence, joined, say

_PER_PAIR = 25  # operations on terms that take as long as the ball around one inner product


def describe(source: Listed) -> Verdict:
    """The shape, the spectrum and the norms, whether the vectors are tight and equiangular, and
    their coherence. Every finding holds. What is past the limit is left out, with a remark.

    >>> import exactsh as sh
    >>> print(describe(sh.Frame("[1 0 1; 0 1 1]")._source).statement)
    F is 2x3, F F* has spectrum (3, 1), and the squared norms are (1, 1, 2)
    """
    missing: list[Phrase] = []
    try:
        spectrum = source.spectrum
    except TooLargeError:
        spectrum = None
        missing.append("the spectrum")
    describe_kind = _of_self_adjoint if source.gram else _of_frame
    statement, findings = describe_kind(source, spectrum)
    if not source.gram or (spectrum and spectrum[-1] >= 0):
        try:
            findings += _of_angles(source)
        except TooLargeError:
            missing.append("the coherence")
    if missing:
        remark = say("the limit on work leaves out {}", joined(missing, last=" and "))
        findings[-1] = findings[-1]._replace(remark=remark)
    return Verdict(statement, findings)


def _fact(words: Sentence, reason: Sentence = NOTHING) -> Finding:
    return Finding(Assertion.that(words), True, reason)


def _of_frame(frame: Listed, spectrum: Row | None) -> tuple[Sentence, list[Finding]]:
    facts = [say("{} is {}", FRAME, shape(*frame.shape))]
    if spectrum:
        facts.append(say("{} has spectrum {}", OPERATOR, entry_checks.listed(spectrum)))
    facts.append(say("the squared norms are {}", entry_checks.listed(frame.diagonal)))
    return joined(facts, last=", and "), [*map(_fact, facts), _tightness(frame)]


def _tightness(frame: Listed) -> Finding:
    if frame.bound is not None:
        return _fact(say("the frame is tight, with bound {}", value(frame.bound)))
    operator = frame.frame_operator(algebra_budget())
    rows = entry_checks.unfit_rows(operator, tidy(operator[0][0]))
    return _fact(say("the frame is not tight"), rows or say("all its vectors are zero"))


def _of_self_adjoint(matrix: Listed, spectrum: Row | None) -> tuple[Sentence, list[Finding]]:
    facts = [say("{} is {} and self-adjoint", SQUARE, shape(*matrix.shape))]
    if spectrum:
        facts.append(say("the spectrum is {}", entry_checks.listed(spectrum)))
    facts.append(say("the diagonal is {}", entry_checks.listed(matrix.diagonal)))
    findings = list(map(_fact, facts))
    if spectrum:
        findings.append(_as_gram_matrix(spectrum))
    return joined(facts, last=", and "), findings


def _as_gram_matrix(spectrum: Row) -> Finding:
    if spectrum[-1] < 0:
        words = say("{} is the Gram matrix of no vectors", SQUARE)
        return _fact(words, say("it has a negative eigenvalue"))
    nonzero = tuple(x for x in spectrum if x)
    if not nonzero:
        return _fact(say("{} is the Gram matrix of zero vectors", SQUARE))
    frame = say("{} is the Gram matrix of a frame in dimension {}", SQUARE, len(nonzero))
    if (bound := tight_bound(nonzero)) is None:
        return _fact(say("{}, which is not tight", frame))
    return _fact(say("{}, which is tight, with bound {}", frame, value(bound)))


def _of_angles(source: Listed) -> Iterator[Finding]:
    budget, products = algebra_budget(), InnerProducts(source)
    first, *others = source.diagonal
    equal_norms = all(norm == first for norm in others)
    not_equiangular = say("the frame is not equiangular")
    if not equal_norms:
        yield _fact(not_equiangular, say("the norms differ"))
    budget.require(_PER_PAIR * source.shape[1] ** 2)
    if equal_norms and products.has_one_modulus(budget):
        yield _fact(say("the frame is equiangular"))
    elif equal_norms:
        yield _fact(not_equiangular, say("the inner products differ in modulus"))
    top, bottom = map(to_sympy, products.coherence(budget))
    yield _fact(say("the coherence is {}", value(top / sympy.sqrt(bottom))))
