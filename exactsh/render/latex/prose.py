"""The sentences of a report, with their formulas found and typeset.

A formula is a run of words in the notation that sympy prints. Nothing is evaluated: it is
respelled sign by sign, and whatever is not understood stays text.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import groupby, pairwise

from exactsh.numbers.symbol_names import GREEK, write_name
from exactsh.render.latex import typeset
from exactsh.render.latex.notation import Notation, Root

# A piece of a sentence, and whether it is LaTeX for math mode rather than plain text.
Piece = tuple[str, bool]

_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_TOKEN = re.compile(
    rf"CRootOf\([-+*x0-9 ]+, [0-9]+\)|{_NUMBER}(?:e[-+]?[0-9]+|x[0-9]+)?"
    r"|[^\W\d_][^\W_]*(?:_(?:\{[\w;,]+\}|[0-9]+;[0-9]+|\w+))?|\*\*|[<>!]=|\.\.\.|."
)
_WORDS = {"sum": r"\sum ", "oo": r"\infty ", "Max": r"\max", "Min": r"\min"}
_WORDS |= {name: f"\\{name}" for name in ("cos", "sin", "exp", "max", "min")}
_SIGNS = {"<=": r"\le ", ">=": r"\ge ", "!=": r"\ne ", "...": r"\ldots ", "{": r"\{", "}": r"\}"}
_SIGNS |= {sign: sign for sign in "+-=<>/,|()[] "}
_OPERATORS = {"+", "-", "=", "<", ">", "<=", ">=", "!="}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_LETTER = re.compile(rf"([a-zA-Z\u0391-\u03c9]|{'|'.join(GREEK)})(?:[0-9]*|_\{{?([\w;,]+)\}}?)")


class _NotAFormula(Exception):
    pass


def _root(text: str) -> Root:
    """The root that sympy prints as CRootOf(polynomial, position)."""
    polynomial, position = text[8:-1].split(", ")
    found: dict[int, int] = {}
    for term in polynomial.replace(" ", "").replace("-", "+-").strip("+").split("+"):
        if not (parts := re.fullmatch(r"(-?)([0-9]{0,999})\*?(x(?:\*\*([0-9]{1,3}))?)?", term)):
            raise _NotAFormula
        found[int(parts[4] or 1) if parts[3] else 0] = int(parts[1] + (parts[2] or "1"))
    root = tuple(found.get(k, 0) for k in range(max(found) + 1)), int(position)
    if not Notation.can_name(root):
        raise _NotAFormula
    return root


def _group_end(tokens: list[str], start: int) -> int:
    """The index after the bracket that closes the one at `start`, or after a single token."""
    wanted: list[str] = []
    for k in range(start, len(tokens)):
        if tokens[k] in _CLOSING:
            wanted.append(_CLOSING[tokens[k]])
        elif tokens[k] in _CLOSING.values() and (not wanted or wanted.pop() != tokens[k]):
            break
        if not wanted:
            return k + 1
    raise _NotAFormula


def _operand(token: str, names: Mapping[str, str], symbols: bool) -> str:
    if token in names:
        return f"{names[token]} "
    if found := re.fullmatch(rf"({_NUMBER})(?:e\+?(-?)0*([0-9]+)|x([0-9]+))?", token):
        if found[4]:
            return rf"{found[1]} \times {found[4]}"
        power = f"10^{{{found[2]}{found[3]}}}"
        return token if not found[3] else power if found[1] == "1" else rf"{found[1]} \cdot {power}"
    if found := _LETTER.fullmatch(token):
        index = (found[2] or "").isalpha() and len(found[2]) <= 2 and found[2].isascii()
        plain = re.sub("[{}]", "", token)
        if index or ";" in token:
            return f"{write_name(found[1])}_{{{typeset.text(found[2])}}}"
        return f"{write_name(plain)} "
    if symbols and token.isidentifier():
        return write_name(token)
    raise _NotAFormula


def _spell(tokens: list[str], names: Mapping[str, str], symbols: bool) -> str:
    """LaTeX for some tokens. With `symbols`, a word that is not known is the name of a symbol."""
    out, k, divided = [], 0, False
    while k < len(tokens):
        before, token, after = ["", *tokens, ""][k : k + 3]
        k += 1
        divided = token == "/" or (divided and token != " ")
        if token in ("**", "^") or (token, after) == ("sqrt", "("):
            end = _group_end(tokens, k + (after == "-"))
            inner = _spell(
                tokens[k + 1 : end - 1] if after == "(" else tokens[k:end], names, symbols
            )
            out.append((r"\sqrt" if token == "sqrt" else "^") + f"{{{inner}}}")
            k = end
        elif after == "(" and len(token) > 1 and token not in _WORDS and token not in _SIGNS:
            raise _NotAFormula
        elif token == "*":
            if re.fullmatch("[A-HJ-Z]", before) and re.fullmatch(r"[A-HJ-Z )=,]?", after):
                out.append("^{*}")
            else:
                out.append(r" \cdot " if divided or after[:1].isdigit() else " ")
        else:
            out.append(_SIGNS.get(token) or _WORDS.get(token) or _operand(token, names, symbols))
    if any(first[0] == second[0] == "^" for first, second in pairwise(out)):
        raise _NotAFormula
    return re.sub(r" ([,)\]}^])", r"\1", " ".join("".join(out).split()))


def _words(sentence: str) -> Iterator[list[str]]:
    """The tokens between spaces. A bracket that holds a formula stays whole."""
    tokens, k = _TOKEN.findall(sentence), 0
    word: list[str] = []
    while k < len(tokens):
        end = k + 1
        if tokens[k] in _CLOSING:
            with suppress(_NotAFormula):
                end = _group_end(tokens, k)
            if re.search(r"[a-z]{2} [\w(]|\w [a-z]{2}", "".join(tokens[k:end])):
                end = k + 1
        if tokens[k] == " ":
            yield word
            word = []
        else:
            word += tokens[k:end]
        k = end
    yield word


def _is_formula(word: list[str], names: Mapping[str, str]) -> bool:
    text = "".join(word)
    if not word or text in _WORDS or text == "..." or word[0] in ("*", "**", "^"):
        return False
    try:
        k = 0
        while k < len(word):
            k = _group_end(word, k)
        _spell(word, names, _has_symbols(text))
    except _NotAFormula:
        return False
    return True


def _has_symbols(text: str) -> bool:
    return bool(re.search(r"\w\*|sqrt\(|^\(.*(, | [-+] )", text))


def _pieces(sentence: str, names: Mapping[str, str]) -> list[Piece]:
    parts: list[tuple[list[str], bool]] = []
    words = list(_words(sentence))
    for k, word in enumerate(words):
        core = list(word)
        while core and (
            core[-1] in ",.;:?" or (core.count(")") > core.count("(") and core[-1] == ")")
        ):
            core.pop()
        beside = {"".join(x) for x in words[max(k - 1, 0) : k + 2]}
        if word == ["a"] or (word, k) == (["A"], 0):
            formula = bool(beside & _OPERATORS)
        elif word == ["sum"]:
            formula = k + 1 < len(words) and "_" in "".join(words[k + 1])
        else:
            formula = _is_formula(core, names)
        joined = formula and bool(parts) and parts[-1][1]
        parts += [([" "], joined)] * (k > 0) + [(core, formula)]
        parts += [(word[len(core) :], False)] * (len(core) < len(word))
    pieces = []
    for formula, group in groupby(parts, key=lambda part: part[1]):
        tokens = [token for part, _ in group for token in part]
        if formula and not "".join(tokens).isdigit():
            matrices = any(re.fullmatch("[A-HJ-Z]", token) for token in tokens)
            pieces.append((_spell(tokens, {"I": "I" if matrices else "i", **names}, True), True))
        else:
            pieces.append(("".join(tokens), False))
    return pieces


def typeset_all(sentences: Iterable[str]) -> tuple[list[list[Piece]], Notation]:
    """The pieces of each sentence, and the notation for the roots of polynomials in them."""
    sentences = [" ".join(sentence.split()) for sentence in sentences]
    tokens = {token for sentence in sentences for token in _TOKEN.findall(sentence)}
    roots = {}
    for token in tokens:
        if token.startswith("CRootOf("):
            with suppress(_NotAFormula):
                roots[token] = _root(token)
    notation = Notation((), more=roots.values(), taken=tokens)
    names = {token: typeset.expression(notation.names[root]) for token, root in roots.items()}
    return [_pieces(sentence, names) for sentence in sentences], notation
