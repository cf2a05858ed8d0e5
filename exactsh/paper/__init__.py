"""The paper's worked examples, recomputed through the public interface."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

import sympy

from exactsh.errors import EigenstepError, InputError
from exactsh.given.verify import verify_frame
from exactsh.objects.eigensteps import Eigensteps
from exactsh.objects.problem import Problem, untf
from exactsh.objects.report import Report
from exactsh.paper.findings import (
    Finding,
    compared,
    eigenstep,
    finding,
    first_failure,
    report_on,
    reported,
    say,
    shape,
    shown,
)
from exactsh.paper.printed import printed_values

_Lists = Sequence[Sequence[Any]]


def check_paper() -> Report:
    """Recompute every worked example of Fickus, Mixon, Poteet and Strawn (arXiv:1107.2173).

    The report has a line for each claim. One printed table is wrong, and is given as an erratum.

    >>> bool(check_paper())
    True
    """
    printed = printed_values()
    findings: list[Finding] = []
    for name, example in (("5-in-3", _five_in_three), (shape(3, 3), _three_by_three)):
        try:
            for each in example(printed):
                findings.append(
                    finding(say("{}: {}", name, each.assertion.words), each.holds, each.detail)
                )
        except InputError as error:
            claim = say("{}: the printed values pose a problem", name)
            findings.append(finding(claim, False, str(error)))
    findings.append(_erratum(printed))
    return report_on("the worked examples of arXiv:1107.2173 hold, with one erratum", findings)


def _links(chains: _Lists) -> list[sympy.Rel]:
    """The inequalities between the neighbours in some chains."""
    return [sympy.Le(*pair, evaluate=False) for chain in chains for pair in pairwise(chain)]


def _from_interlacing(claim: str, chains: _Lists, table: _Lists) -> Finding:
    """That each link of the chains is one that interlacing implies between consecutive rows."""
    implied = set()
    for before, after in pairwise(table):
        descending = [x for pair in zip(after, [*before, None]) for x in pair if x is not None]
        implied |= {(low, high) for high, low in combinations(descending, 2)}
    for link in _links(chains):
        if link.args not in implied:
            return finding(claim, False, say("{} is not one of them", shown(link)))
    return finding(claim, True)


def _five_in_three(printed: dict[str, Any]) -> Iterator[Finding]:
    problem = untf(5, 3)
    P = problem.polytope()
    with_gaps = problem.polytope(given=printed["table with gaps"])
    yield finding("every table has the entries that are printed beside the gaps", with_gaps == P)
    for kind, table, count in (("outer", P.table.outer, "eleven"), ("inner", P.table.inner, "ten")):
        chains, inequalities = printed[f"{kind} chains"], f"the {count} {kind} inequalities"
        yield compared(f"the {kind} table", table, printed[f"{kind} table"])
        yield _from_interlacing(f"{inequalities} are those of interlacing", chains, table)
        report = P.verify(printed[f"{kind} table"], _links(chains))
        yield reported(f"{inequalities} give exactly the tables", report)
    region = {
        x: (sympy.Max(*low), sympy.Min(*high)) for x, (low, high) in printed["region"].items()
    }
    report = P.verify(printed["inner table"], _links([(a, x, b) for x, (a, b) in region.items()]))
    yield reported("the simplified region gives exactly the tables", report)
    yield compared("the simplified region has the bounds of Step A", P.bounds, region)
    for place, terms in printed["candidates"].items():
        yield compared(say("the candidates for {}", eigenstep(*place)), P.candidates(*place), terms)
    yield compared("the two cells", P.cells(), printed["cells"])
    point = P.coordinates(problem.top_kill())
    yield compared("the point that Top Kill picks", point, printed["top kill point"])
    frame, matrix = printed["frame"], say("the {} matrix", shape(3, 5))
    yield compared(say("Step B gives {}", matrix), P.at(point).frame().matrix.tolist(), frame)
    yield reported(say("{} is a unit norm tight frame", matrix), verify_frame(frame, problem))


def _three_by_three(printed: dict[str, Any]) -> Iterator[Finding]:
    problem = Problem(printed["3x3 spectrum"], [1, 1, 1])
    P, table, chains = problem.polytope(), printed["3x3 table"], printed["3x3 chains"]
    yield compared("the table of all eigensteps", P.table.inner, table)
    yield _from_interlacing("the inequalities are those of interlacing", chains, P.table.inner)
    yield reported("the inequalities give exactly the tables", P.verify(table, _links(chains)))
    (x,) = P.symbols
    yield compared(say("the interval of {}", shown(x)), P.bounds[x], printed["3x3 interval"])

    greedy, reason = printed["3x3 greedy table"], ""
    try:
        Eigensteps(greedy, diagonal=problem.diagonal)
    except EigenstepError as error:
        reason = str(error)
    yield finding("the greedy table interlaces and has the right traces", not reason, reason)
    completed = P.verify([*greedy[:2], problem.spectrum], True)
    is_table = completed.checks[0].holds
    detail = "it can" if is_table else first_failure(completed)
    yield finding("the greedy row 2 cannot be completed", not is_table, detail)
    top_kill = problem.top_kill().inner
    yield compared("Top Kill's rows 1 and 2", top_kill[:2], printed["3x3 top kill table"][:2])


def _erratum(printed: dict[str, Any]) -> Finding:
    last, spectrum = printed["3x3 top kill table"][2], printed["3x3 spectrum"]
    claim = say(
        "erratum: the Top Kill table ends in {}, repeating the greedy table, where it should end "
        "in {}",
        shown(last),
        shown(spectrum),
    )
    return finding(claim, spectrum != last == printed["3x3 greedy table"][2])
