"""What is true of a matrix with symbols about which nothing is claimed."""

from __future__ import annotations

from exactsh.checks.families.source import Written
from exactsh.checks.verdict import Assertion, Finding, Verdict
from exactsh.render.sentences import FRAME, OPERATOR, SQUARE, shape, value, values
from exactsh.wording import NOTHING, Sentence, joined, say


def describe_family(family: Written) -> Verdict:
    """The shape, the norms and what else is the same at every point. Every finding holds.

    >>> import exactsh as sh
    >>> print(describe_family(sh.Frame("[1 x]", assuming="x > 0")._source).statement)
    F is 1x2, F F* has spectrum (x**2 + 1), and the squared norms are (1, x**2), for all real x ...
    """
    size, spectrum, diagonal = shape(*family.shape), family.known_spectrum, values(family.diagonal)
    if family.gram:
        facts = [say("{} is {} and self-adjoint", SQUARE, size)]
        if spectrum:
            facts.append(say("the spectrum is {}", values(spectrum)))
        facts.append(say("the diagonal is {}", diagonal))
    else:
        facts = [say("{} is {}", FRAME, size)]
        if spectrum:
            facts.append(say("{} has spectrum {}", OPERATOR, values(spectrum)))
        facts.append(say("the squared norms are {}", diagonal))
    findings = list(map(_fact, facts))
    if not family.gram:
        findings += _of_vectors(family)
    return Verdict(say("{}, {}", joined(facts, last=", and "), family.scope), findings)


def _fact(words: Sentence, reason: Sentence = NOTHING) -> Finding:
    return Finding(Assertion.that(words), True, reason)


def _either_way(found: Finding) -> Finding:
    """A finding that holds: the assertion, or else its denial with the point that shows it."""
    if found.holds:
        return _fact(found.assertion.words)
    return _fact(found.assertion.denial, say("it is not {}", found.detail))


def _of_vectors(frame: Written) -> list[Finding]:
    findings = [_either_way(frame.tightness), _either_way(frame.equiangularity)]
    if frame.bound is not None:
        findings[0] = _fact(say("the frame is tight, with bound {}", value(frame.bound)))
    if frame.known_coherence is not None:
        findings.append(_fact(say("the coherence is {}", value(frame.known_coherence))))
    return findings
