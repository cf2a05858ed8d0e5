"""A real root of an integer polynomial, as sympy and Mathematica name it."""

from __future__ import annotations

import re

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_DEGREE
from exactsh.reading.operations import decimal

# What follows the name, and the number of the smallest real root.
CALLS = {
    "CRootOf": (re.compile(r"\s*(\{)?\s*\(([^(),]*),\s*([0-9]{1,6})\s*\)(?(1)\s*\})"), 0),
    "Root": (re.compile(r"()\[([^\[\],&]*)&\s*,\s*([0-9]{1,6})\s*(?:,\s*[01]\s*)?\]"), 1),
}
USAGE = "CRootOf takes an integer polynomial and an index: CRootOf(x**3 - 2, 0)"
_MONOMIAL = re.compile(r"([+-]?)([0-9]*)(?:\*?([a-z]|#1?)(?:(?:\*\*|\^)\{?([0-9]{1,6})\}?)?)?")


def coefficients(polynomial: str) -> list[int]:
    """The coefficients of a sum of monomials in one letter, with the constant term first."""
    found: dict[int, int] = {}
    letters = set()
    for text in re.split(r"(?<=.)(?=[+-])", "".join(polynomial.split())):
        term = _MONOMIAL.fullmatch(text)
        if not term or not (term[2] or term[3]):
            raise InputError(USAGE)
        letters.add(term[3])
        power = int(term[4] or 1) if term[3] else 0
        value = int(decimal(term[2] or "1")) * (-1 if term[1] == "-" else 1)
        found[power] = found.get(power, 0) + value
    if len(letters - {None}) != 1:
        raise InputError(USAGE)
    if max(found) > MAX_DEGREE:
        raise TooLargeError(f"its degree is above {MAX_DEGREE}, the limit")
    return [found.get(k, 0) for k in range(max(found) + 1)]
