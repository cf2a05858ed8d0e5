"""A formula in LaTeX, set as a proposition: the region, the names, the matrix, the claim."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from math import inf, lcm

from sympy import Expr, Mul, Symbol

from exactsh.render.formula.parts import Claim, Combination, Entries, Listing, Recursion
from exactsh.render.latex import fitting, measure, pages, typeset
from exactsh.render.latex.grids import bracketed
from exactsh.render.latex.pages import Page

_INDENT = 17.0  # of a displayed part, with a little to spare
_COLUMN_GAP = 10.0
_MOST_COLUMNS = 5
_PARAGRAPH = 5  # lines
_BETWEEN = 5
_write = partial(typeset.expression, display=True)
small = typeset.in_text_style

# Words, in pieces between which a line may break.
_Pieces = list[str]


def _width(latex: str) -> float:
    return measure.size(latex, display=True).width


def _height(latex: str) -> float:
    return max(measure.size(latex, display=True).total, 12)


def _words(words: str) -> _Pieces:
    return [rf"\text{{{word} }}" for word in words.split()]


def _ending(pieces: _Pieces, mark: str) -> _Pieces:
    return [*pieces[:-1], pieces[-1] + mark]


def _flow(pieces: _Pieces, room: float, indent: str = "") -> list[str]:
    lines = fitting.wrap(pieces, room, indent, display=True)
    joined = (line.replace(r" } \text{", " ") for line in lines)
    return [re.sub(r"^\\text\{ ", r"\\text{", line) for line in joined]


def _value(value: Expr, room: float) -> _Pieces:
    return fitting.together(fitting.pieces(value, room, display=True), room, display=True)


class _Writer:
    """Blocks from the top of the page down. Words start at the margin, and the rest is indented."""

    def __init__(self, page: Page) -> None:
        self._page, self._room = page, page.width - _INDENT
        self._blocks: list[list[str]] = []  # no page ends within one
        self._introduced = False

    def say(self, pieces: _Pieces) -> None:
        lines = _flow(pieces, self._page.width - 5)
        self._blocks += [lines] if len(lines) < _PARAGRAPH else [[line] for line in lines]
        self._introduced = True

    def show(self, lines: Sequence[str]) -> None:
        """Lines of an alignment."""
        heights = [_height(x.replace("&", " ")) + _BETWEEN for x in lines]
        for run in pages.runs(heights, self._page.height / 2):
            body = pages.environment("aligned", lines[run.start : run.stop])
            self._blocks += [[]] * (not self._introduced)
            self._blocks[-1].append(rf"\quad {body}")
            self._introduced = False

    def _broken(self, left: str, right: _Pieces) -> list[str]:
        first, *rest = _flow(right, self._room - _width(f"{left} = {{}}"), r"\quad {}")
        return [f"{left} &= {first}", *(f"&{line}" for line in rest)]

    def equations(self, pairs: Sequence[tuple[str, Expr]], last: str) -> None:
        """In as many columns as fit. If two do not, short ones share a line all the same."""
        marks = [","] * (len(pairs) - 1) + [last]
        items = [f"{left} &= {_write(value)}{mark}" for (left, value), mark in zip(pairs, marks)]
        lefts = [_width(left) for left, _ in pairs]
        rights = [_width("{}" + item.split("&", 1)[1]) for item in items]
        for count in range(min(len(items), _MOST_COLUMNS), 1, -1):
            needed = sum(max(side[k::count]) for side in (lefts, rights) for k in range(count))
            if needed + _COLUMN_GAP * (count - 1) <= self._room:
                rows = (items[k : k + count] for k in range(0, len(items), count))
                return self.show([" & ".join(row) for row in rows])
        lines = []
        entries = zip(pairs, marks, items, map(sum, zip(lefts, rights)))
        for fits, group in groupby(entries, key=lambda entry: entry[3] + 10 <= self._room):
            if fits:
                run = [item.replace("&= ", "= ", 1) + r"\quad" for _, _, item, _ in group]
                lines += [line.removesuffix(r"\quad") for line in _flow(run, self._room + 10)]
                continue
            for (left, value), mark, _, _ in group:
                first, *rest = _ending(_value(value, self._room - 70), mark)
                lines += _flow([f"{left} = {first}", *rest], self._room, r"\qquad {}")
        return self.show([f"&{line}" for line in lines])

    def region(self, claim: Claim) -> None:
        conditions = [[f"{_write(x)} =", *fitting.pieces(y)] for x, y in claim.equations]
        for x, lower, upper in claim.bounds:
            low, high = self._extreme("max", lower), self._extreme("min", upper)
            middle = "< " * bool(low) + _write(x) + " <" * bool(high)
            conditions.append([*low, middle, *high])
        lines, short = [], []
        for k, condition in enumerate(conditions, 1):
            pieces = _ending(list(map(small, condition)), "." if k == len(conditions) else ",")
            if _width(whole := " ".join(pieces)) + 10 <= self._room:
                short.append(rf"{whole}\quad")
            else:
                lines += [*_flow(short, self._room + 10), *_flow(pieces, self._room, r"\quad {}")]
                short = []
        lines += _flow(short, self._room + 10)
        self.show(["&" + line.removesuffix(r"\quad") for line in lines])

    def _extreme(self, name: str, terms: Sequence[Expr]) -> _Pieces:
        parts = [_value(term, self._room - 60) for term in terms]
        if len(parts) < 2:
            return [piece for part in parts for piece in part]
        first, *rest = [piece for part in parts[:-1] for piece in _ending(part, ",")] + parts[-1]
        return _ending([rf"\{name}\bigl\{{{first}", *rest], r"\bigr\}")

    def matrix(self, rows: Entries, claim: Claim, lead: str) -> None:
        """A matrix whole if it fits, or else column by column, or else entry by entry."""
        subject = "self-adjoint matrix" if claim.gram else "frame"
        cells = [[_entry(x) for x in row] for row in rows]
        room = Page(self._room, self._page.height / 2)
        if room.holds(whole := f"{claim.letter} = {_tall(cells)}"):
            self.say(_words(f"{lead} {subject}"))
            return self.show([f"&{whole}"])
        columns = [f"f_{{{j}}} = {_column(column)}" for j, column in enumerate(zip(*rows), 1)]
        if not claim.gram and all(map(room._replace(width=self._room - 5).holds, columns)):
            self.say([*_words(f"{lead} {subject}"), "F", *_words_after("with the columns")])
            pieces = [rf"{column},\quad" for column in columns[:-1]] + columns[-1:]
            lines = _flow(pieces, self._room + 10)
            return self.show(["&" + line.removesuffix(r"\quad") for line in lines])
        entries = [
            (f"{claim.letter}_{{{i},{j}}}", x)
            for j, column in enumerate(zip(*rows), 1)
            for i, x in enumerate(column[: j if claim.gram else None], 1)
        ]
        nonzero = [pair for pair in entries if pair[1] != 0] or entries[:1]
        size = rf"{len(rows)} \times {len(rows[0])}"
        which = "nonzero entries" + " on and above the diagonal" * claim.gram
        before = [*_words(lead), size, *_words_after(subject)]
        self.say([*before, claim.letter, *_words_after(f"with the {which}")])
        return self.equations(nonzero, "")

    def combination(self, each: Combination, mark: str) -> list[str]:
        terms: _Pieces = []
        for coefficient, vector in each.terms:
            terms += _term(coefficient, _write(vector), self._room - 90, first=not terms)
        if each.scale != 1:
            terms[0] = rf"{''.join(_coefficient(each.scale, self._room))}\Bigl({terms[0]}"
            terms[-1] += r"\Bigr)"
        return self._broken(_write(each.target), _ending(terms or ["0"], mark))

    def displays(self) -> str:
        heights = [sum(_height(x) + _BETWEEN for x in block) for block in self._blocks]
        found = []
        for run in pages.runs(heights, self._page.height):
            lines = [f"&{x}" for k in run for x in self._blocks[k]]
            found.append(pages.environment("aligned", lines))
        return "\n\\]\n\\[\n".join(found)


def _words_after(words: str) -> _Pieces:
    """Words that follow a formula."""
    first, *rest = _words(words)
    return [first.replace("{", "{ ", 1), *rest]


def _coefficient(value: Expr, room: float) -> _Pieces:
    if value == 1:
        return [""]
    first, *rest = _value(value, room)
    return (
        _ending([rf"\bigl({first}", *rest], r"\bigr)\,")
        if value.is_Add
        else _ending([first, *rest], r"\,")
    )


def _term(coefficient: Expr, vector: str, room: float, first: bool) -> _Pieces:
    negative = not coefficient.is_Add and coefficient.could_extract_minus_sign()
    start, *rest = _coefficient(-coefficient if negative else coefficient, room)
    return _ending([("- " if negative else "+ " * (not first)) + start, *rest], vector)


def _entry(value: Expr) -> str:
    latex = _write(value)
    return rf"\displaystyle {latex}" if r"\frac" in latex and value.free_symbols else small(latex)


def _tall(cells: Sequence[Sequence[str]]) -> str:
    """A matrix with room between its rows for large fractions."""
    large = any(r"\displaystyle" in cell for row in cells for cell in row)
    return bracketed(cells).replace(r"\\[3pt]", r"\\[9pt]") if large else bracketed(cells)


def _column(entries: Sequence[Expr]) -> str:
    """A vector, with a common denominator in front if that has names in it."""
    whole, powers = 1, dict[Expr, Expr]()
    for factor in (factor for x in entries for factor in Mul.make_args(x)):
        base, exponent = factor.as_base_exp()
        whole = lcm(whole, factor.q) if factor.is_Rational else whole
        if base.is_Symbol and exponent < 0:
            powers[base] = max(powers.get(base, 0), -exponent)
    if not powers:
        return _tall([[_entry(x)] for x in entries])
    below = Mul(whole, *(base**k for base, k in powers.items()))
    cells = [small(_write(below * x)) for x in entries]
    gap = "[3pt]" if any("frac" in cell for cell in cells) else ""
    return f"{_write(1 / below)} {pages.environment('bmatrix', cells, gap=gap)}"


def _sequence(values: Sequence[Expr], room: float, mark: str) -> _Pieces:
    parts = [list(map(small, _value(x, room))) for x in values]
    if len(values) > 3 and len(set(values)) == 1:
        parts = [parts[0], [r"\ldots"], parts[0]]
    first, *rest = [piece for part in parts[:-1] for piece in _ending(part, ",")] + parts[-1]
    return fitting.together(_ending([f"({first}", *rest], f"){mark}"), room / 2)


def _introduce(out: _Writer, claim: Claim, definitions: Sequence[tuple[Symbol, Expr]]) -> None:
    if claim.bounds or claim.equations:
        named = [rf"{_write(x)} = \lambda_{{{n};{m}}},\;" for x, n, m in claim.renamed]
        opening = [*_words(claim.opening), *named] if named else _words("Suppose")
        out.say([*opening, *_words("that")])
        out.region(claim)
    if definitions:
        out.say(_words("Put"))
        groups = [list(g) for _, g in groupby(definitions, key=lambda pair: _kind(*pair))]
        for group in groups:
            pairs = [(_write(name), value) for name, value in group]
            out.equations(pairs, "." if group is groups[-1] else ",")


def _kind(name: Symbol, value: Expr) -> tuple[bool, bool]:
    """Roots, weights and the entries of choices each get columns of their own."""
    return ";" in name.name, value.is_Pow or ";" in name.name


def _recursion(out: _Writer, claim: Claim, recursion: Recursion) -> _Pieces:
    """Set the steps, and return the subject of the claim."""
    e, u, f = (recursion.letters[x] for x in "euf")
    words = [*_words("With the standard basis"), rf"{e}_m,\;", *_words("define vectors"), f"{f}_n"]
    out.say([*words, *_words_after("and eigenvectors"), f"{u}_{{n;m}}", *_words_after("by")])
    lines: list[str] = []
    for step in recursion.steps:
        final = step is recursion.steps[-1]
        marks = [","] * (len(step) - 1) + ["." if final else ","]
        lines += [line for x, mark in zip(step, marks) for line in out.combination(x, mark)]
        if final or len(lines) > 2:  # a page may end here
            out.show(lines)
            lines = []
    frame = rf"F = [{f}_{{1}} \; \cdots \; {f}_{{{len(recursion.steps)}}}]"
    if not claim.gram:
        size = rf"{recursion.height} \times {len(recursion.steps)}"
        return [*_words("Then the"), size, *_words_after("frame"), frame]
    gram = ["G = F^* F", *(_term(recursion.floor, "I", inf, False) if recursion.floor != 0 else ())]
    return [*_words("Then, with"), rf"{frame},\;", *_words("the matrix"), small(" ".join(gram))]


def document(claim: Claim, body: Listing | Recursion, roots: _Pieces, page: Page) -> str:
    r"""What goes between \[ and \]. `roots` are the words that define roots of polynomials."""
    out = _Writer(page)
    _introduce(out, claim, body.definitions)
    if isinstance(body, Recursion):
        subject = _recursion(out, claim, body)
    else:
        out.matrix(body.rows, claim, "Then the" if claim.bounds or body.definitions else "The")
        subject = []
    room, end = page.width - 40, "," if roots else "."
    verb = _words_after if subject else _words
    if claim.gram:
        words = [*verb("has the spectrum"), *_sequence(claim.spectrum, room, "")]
        words += [*_words_after("and the diagonal"), *_sequence(claim.diagonal, room, end)]
    else:
        words = [*verb("has the squared norms"), *_sequence(claim.diagonal, room, r",\;")]
        words += [*_words("and"), "F F^*", *_words_after("has the spectrum")]
        words += _sequence(claim.spectrum, room, end)
    out.say([*subject, *words])
    if roots:
        out.say(_ending([small(x) + r"\;" * x.endswith(",") for x in roots], "."))
    return out.displays()
