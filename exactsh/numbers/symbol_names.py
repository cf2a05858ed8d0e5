"""The names of symbols in LaTeX, written and read. Whatever a name holds, it stays text."""

from __future__ import annotations

import re
import unicodedata

_LETTERS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma
tau upsilon phi chi psi omega varepsilon vartheta varphi
Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"""
GREEK = tuple(_LETTERS.split())

_MATHEMATICAL = re.compile(
    rf"""
    ([a-zA-Z] | {"|".join(GREEK)})   # x, or alpha
    (?: _([0-9;,]+ | [a-zA-Z])       # with _3;2 or _k,
      | ([0-9]+)                     # or with 12
    )?
    """,
    re.VERBOSE,
)
# Escapes that mean the same to pdflatex, MathJax and KaTeX, inside \mathrm.
_ESCAPES = {c: f"\\{c}" for c in "_%&#${} "} | {
    "\\": r"\backslash{}",
    "^": r"\wedge{}",
    "~": r"\sim{}",
}


def greek_command(character: str) -> str | None:
    r"""\lambda for λ, and so on."""
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if not found:
        return None
    name = found[2].lower().replace("lamda", "lambda")
    name = name if found[1] == "SMALL" else name.capitalize()
    return f"\\{name}" if name in GREEK else None


def _character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isascii() and character.isprintable():
        return character
    command = greek_command(character)
    return f"{command}{{}}" if command else f"[U+{ord(character):04X}]"


def write_name(name: str) -> str:
    r"""A symbol's name in math mode: x, \alpha, a_{1}, \lambda_{3;2}, or else upright text."""
    if name and (command := greek_command(name[0])):
        spelled = command[1:] + name[1:]
        name = spelled if _MATHEMATICAL.fullmatch(spelled) else name
    if found := _MATHEMATICAL.fullmatch(name):
        base = found[1] if len(found[1]) == 1 else f"\\{found[1]}"
        index = found[2] or found[3]
        return f"{base}_{{{index}}}" if index else base
    return rf"\mathrm{{{''.join(map(_character, name))}}}"


def read_name(text: str) -> str:
    r"""The name that `write_name` put inside \mathrm."""
    plain = {escape: character for character, escape in _ESCAPES.items()}
    return re.sub("|".join(map(re.escape, plain)), lambda found: plain[found[0]], text.strip())
