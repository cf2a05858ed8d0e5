"""Bounds, regions, cells and derivations in LaTeX, with long lines broken."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Basic, Expr

from exactsh.render.latex import fitting, pages, typeset
from exactsh.render.layout import Bound, Choice

_ROOM = pages.WIDTH - 30
_TERM_ROOM = 110.0


def _extreme(name: str, terms: Sequence[Expr], always: bool = False) -> list[str]:
    """max{...} in breakable pieces. The braces are fixed in size, as they may span lines."""
    if len(terms) == 1 and not always:
        return fitting.together(typeset.summands(terms[0]), _TERM_ROOM)
    pieces = []
    for term in terms:
        *first, last = fitting.together(typeset.summands(term), _TERM_ROOM)
        pieces += [*first, f"{last},"]
    pieces[0] = rf"\{name}\bigl\{{{pieces[0]}"
    pieces[-1] = pieces[-1][:-1] + r"\bigr\}"
    return fitting.together(pieces, _ROOM / 2 + 30)


def _chain(bound: Bound) -> list[str]:
    first, *rest = _extreme("min", bound.upper)
    middle = rf"\le {typeset.expression(bound.symbol)}"
    return [*_extreme("max", bound.lower), middle, rf"\le {first}", *rest]


def _interval(bound: Bound) -> list[str]:
    (*low, low_end), (*high, high_end) = _extreme("max", bound.lower), _extreme("min", bound.upper)
    opening = "(" if bound.lower[0].is_infinite else "["
    closing = ")" if bound.upper[0].is_infinite else "]"
    start = rf"{typeset.expression(bound.symbol)} \in \bigl{opening}"
    pieces = [start, *low, rf"{low_end},\;", *high, rf"{high_end}\bigr{closing}"]
    pieces[:2] = fitting.together(pieces[:2], 0.38 * _ROOM)
    return fitting.together(pieces, 0.42 * _ROOM)


def _wrapped(pieces: Iterable[str], room: float = _ROOM) -> list[str]:
    first, *rest = fitting.wrap(pieces, room)
    return [
        line.replace(r"\frac", r"\tfrac") for line in (first, *(rf"\quad {{}}{x}" for x in rest))
    ]


def _paged(name: str, lines: Sequence[str], paged: bool = True) -> str:
    """Lines in an environment: fitted to the page, or else as they are, for a notebook."""
    if not paged:
        return pages.environment(name, [fitting.unshrink(line) for line in lines], gap="[2pt]")
    heights = [fitting.height(line) + 2 for line in lines]
    runs = pages.runs(heights, pages.HEIGHT - 10)
    blocks = [pages.environment(name, [lines[k] for k in run], gap="[2pt]") for run in runs]
    return pages.formula([(block, pages.HEIGHT) for block in blocks])


def region(bounds: Sequence[Bound], conditions: Sequence[Basic] = (), paged: bool = True) -> str:
    """The conditions on the parameters and then the bounds, as `cases`."""
    lines = [line for each in conditions for line in _wrapped([typeset.expression(each)])]
    lines += [line for bound in bounds for line in _wrapped(_chain(bound))]
    return _paged("cases", lines, paged) if lines else r"\text{a single point}"


def bounds(all_bounds: Sequence[Bound]) -> str:
    """One interval for each symbol."""
    lines = [f"&{line}" for bound in all_bounds for line in _wrapped(_interval(bound))]
    return _paged("aligned", lines) if lines else region(())


def cells(all_cells: Sequence[Sequence[Bound]]) -> str:
    """A case for each cell, as in the paper: the last interval, if the others hold."""
    lines = []
    for *earlier, last in filter(None, all_cells):
        condition = []
        for k, bound in enumerate(earlier):
            pieces = _interval(bound)
            pieces[0] = r"\text{if }" * (k == 0) + pieces[0]
            pieces[-1] += r",\;" * (k + 1 < len(earlier))
            condition += pieces
        left = _wrapped(_interval(last), 0.42 * _ROOM)
        right = _wrapped(condition, 0.5 * _ROOM) if condition else []
        for k in range(max(len(left), len(right))):
            lines.append(f"{''.join(left[k : k + 1])} & {''.join(right[k : k + 1])}")
    return _paged("cases", lines) if lines else region(())


def derivation(choices: Sequence[Choice], more: int = 0, paged: bool = True) -> str:
    """A, B and the outcome for each entry, with `more` entries left out."""
    blocks = []
    for n, m, lower, upper, kept, free in choices:
        parts = []
        for letter, name, terms, winners in (
            ("A", "max", lower, kept.lower),
            ("B", "min", upper, kept.upper),
        ):
            reduced = ["=", *_extreme(name, winners)] if len(winners) < len(terms) else []
            parts.append((letter, ["=", *_extreme(name, terms, always=True), *reduced]))
        outcome = _interval(kept) if free else typeset.summands(kept.symbol)
        if outcome[0].startswith(rf"\lambda_{{{n};{m}}} \in"):
            parts.append((r"\lambda", [outcome[0].split(" ", 1)[1], *outcome[1:]]))
        else:
            parts.append((r"\lambda", ["=", *outcome]))
        for letter, pieces in parts:
            first, *rest = _wrapped(pieces, _ROOM - 25)
            blocks += [rf"{letter}_{{{n};{m}}} &{first}", *(f"&{line}" for line in rest)]
    blocks += [rf"&\text{{and {more} more entries}}"] if more else []
    return _paged("aligned", blocks, paged) if blocks else r"\text{nothing to choose}"
