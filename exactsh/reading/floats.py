"""Floats as the exact numbers that their writers meant, where that is evident."""

from __future__ import annotations

import re
from fractions import Fraction
from math import isfinite
from typing import Any

import sympy
from gmpy2 import mpq

from exactsh.errors import InputError
from exactsh.numbers.radicals import sqrt
from exactsh.numbers.to_sympy import show
from exactsh.reading.parser import parse

_DECIMAL = re.compile(r"[+-]?([0-9]*)\.?([0-9]*)(?:[eE][+-]?[0-9]+)?")


def significant_digits(text: str) -> int:
    """How many digits a decimal has, leading and trailing zeros apart; 0 for other text."""
    found = _DECIMAL.fullmatch(text.strip())
    return len((found[1] + found[2]).strip("0")) if found else 0


def _simple_fraction(value: Fraction, digits: int, slack: int) -> Fraction | None:
    """A fraction within `slack` half-units of the last bit, too simple to be there by chance."""
    candidate = value.limit_denominator(10 ** (digits // 3))
    simple = abs(candidate.numerator) * candidate.denominator <= 10 ** (digits * 2 // 3)
    tolerance = abs(value) * slack / 2 ** {3: 11, 6: 24}.get(digits, 53)
    return candidate if simple and abs(candidate - value) <= tolerance else None


def from_float(value: Any) -> mpq:
    """The short decimal or the evident fraction that a float of any type stands for."""
    double = float(value)
    digits = {2: 3, 4: 6}.get(getattr(value, "itemsize", 8), 15)
    # A float of more precision or range than a double has only its own digits to go by.
    wider = isfinite(double) and double != value and sympy.Float(double) != value
    text = str(value) if digits < 15 or wider or not isfinite(double) else repr(double)
    if not _DECIMAL.fullmatch(text):
        raise InputError("it is not a finite number")
    if significant_digits(text) <= digits * 2 // 3:
        return parse(text)
    exact = Fraction(double if isfinite(double) else 0)
    if exact and not wider:
        fraction = exact if _small_integer(exact, digits) else _simple_fraction(exact, digits, 1)
        if fraction is not None:
            return mpq(fraction.numerator, fraction.denominator)
    raise InputError(
        "this float is no evident fraction or short decimal, so the exact number is unknown; "
        f"write it as text, such as {_suggestion(exact, digits, text)}"
    )


def _small_integer(value: Fraction, digits: int) -> bool:
    return value.denominator == 1 and abs(value) < 10 ** (digits - 1)


def _suggestion(value: Fraction, digits: int, text: str) -> str:
    if near := _simple_fraction(value, digits, 64):
        return f'"{near}"'
    if square := _simple_fraction(value * value, digits, 64):
        root = sqrt(mpq(square.numerator, square.denominator))
        return f'"{show(root if value > 0 else -root)}"'
    return f'"5/3" or "(1 + sqrt(5))/2", or "{text}" for that very decimal'
