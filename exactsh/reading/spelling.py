"""The many spellings of one operator, space or letter, reduced to one."""

from __future__ import annotations

import re

_SPELLINGS = str.maketrans(
    {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
    | dict.fromkeys("−–‐‑﹣", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
    | dict.fromkeys("\u200b\ufeff", "")
    | dict.fromkeys("ⅈ𝑖", "i")
    | dict.fromkeys("ℯⅇ𝑒", "e")
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_DECORATION = re.compile(
    r"\$|~|\\[,;:! ]|\\(?:[hv]?phantom|hspace\*?)\{[^{}]*\}|\{\\(?:small|med|big)skip\}|\\[()]"
    r"|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|q?quad|(?:display|text|script)style"
    r"|(?:small|med|big)skip|hfill?|rm|it)(?![a-zA-Z])"
)


def normalise(text: str) -> str:
    """Text with Unicode's spellings of operators and spaces replaced by ASCII's."""
    return text.translate(_SPELLINGS)


def undecorated(text: str) -> str:
    """LaTeX without its spacing, sizing and dollar signs."""
    return _DECORATION.sub(" ", text).strip()


def plain(text: str) -> str:
    """One number or name, with *, ^ and _ for its products, powers and subscripts."""
    text = re.sub(r"\\(?:cdot|times)(?![a-zA-Z])", "*", undecorated(normalise(text)))
    text = re.sub(r"\\\[([A-Z][a-z]+)\]", lambda letter: f"\\{letter[1].lower()} ", text)
    text = re.sub(r"(?<![a-zA-Z_])\{\s*e\s*\}(?=\s*\^)", " e", text)  # from {\rm e}
    if text.isascii():
        return text
    text = re.sub(r"(\w)[\u0304\u0305]", r"\\bar{\1}", text)
    text = re.sub("[₀-₉]+", lambda run: f"_{{{run[0].translate(_SUBSCRIPTS)}}}", text)
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: f"^({run[0].translate(_SUPERSCRIPTS)})", text)
