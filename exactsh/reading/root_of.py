"""A real root of an integer polynomial, as sympy and Mathematica name it."""

from __future__ import annotations

import re

from flint import fmpq_poly

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_DEGREE
from exactsh.numbers.polynomials import real_roots
from exactsh.numbers.to_sympy import abbreviate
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


def near(digits: str, polynomial: str) -> str:
    """The CRootOf for the real root that a decimal shows, to within its last place."""
    polynomial = " ".join(polynomial.split()).rstrip(". ").removesuffix("= 0")
    parts = re.fullmatch(r"(-?)([0-9]+\.?[0-9]*)(?:\\cdot10\^\{(.*)\})?", "".join(digits.split()))
    if not parts:
        raise InputError(f"{abbreviate(digits)!r} is not a decimal")
    value = decimal(parts[2], parts[3] or "0") * (-1 if parts[1] else 1)
    unit = decimal("1", parts[3] or "0") / 10 ** len(parts[2].partition(".")[2])
    roots = real_roots(fmpq_poly(coefficients(polynomial)))
    close = [k for k, root in enumerate(roots) if value - unit <= root <= value + unit]
    if len(close) > 1:
        close = [k for k in close if value - unit / 2 <= roots[k] <= value + unit / 2]
    if len(close) != 1:
        raise InputError(
            f"{len(close)} roots of {abbreviate(polynomial)} round to {abbreviate(digits)}, not one"
        )
    return f"CRootOf({polynomial}, {close[0]})"
