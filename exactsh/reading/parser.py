"""One number from text, in plain, Unicode, LaTeX, MATLAB or Mathematica spelling."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

import sympy
from gmpy2 import mpq

from exactsh.errors import InputError, TooLargeError
from exactsh.limits import MAX_DEGREE, MAX_NESTING, MAX_NUMBER_LENGTH
from exactsh.numbers.affine import Affine, variable
from exactsh.numbers.algebraic import IMAGINARY_UNIT, Scalar
from exactsh.numbers.radicals import sqrt
from exactsh.numbers.symbol_names import GREEK, read_name
from exactsh.reading.operations import FUNCTIONS, PI, Calculator, decimal, finish

CLOSING = {"(": ")", "[": "]", "{": "}"}

_SPELLINGS = str.maketrans(
    {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
    | dict.fromkeys("−–‐‑﹣", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
    | dict.fromkeys("\u200b\ufeff", "")
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_DECORATION = re.compile(
    r"\$|~|\\[,;:! ]|\\[hv]?phantom\{[^{}]*\}|\{\\(?:small|med|big)skip\}|\\[()]"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad|(?:display|text)style|(?:small|med|big)skip)(?![a-zA-Z])"
)
_PLAIN = re.compile(r"(-?[0-9]{1,18})(?:/([1-9][0-9]{0,17}))?")
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_NAME = re.compile(r"lambda_[0-9]+;[0-9]+|sqrt(?=[0-9])|[^\W\d_¼-¾⅐-⅞]+[^\W¼-¾⅐-⅞]*")
_D_EXPONENT = re.compile(r"[dD][0-9]")
_ODD_DECIMAL = re.compile(r"[dD][0-9]|\([0-9]+\)")
_FUNCTION_POWER = re.compile(r"\^(?:([0-9])|\{([0-9]{1,6})\})")
_COMMAND = re.compile(r"\\([a-zA-Z]+)")
_SUBSCRIPT = re.compile(r"_(?:\{([\w;,]+)\}|(\w))")
_UPRIGHT = re.compile(r"\s*\{((?:[^{}\\]|\\.|\{[^{}]*\})*)\}")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_MIXED = re.compile(r"[¼-¾⅐-⅞]|\\[dt]?frac\s*(?:\{[0-9]+\}|[0-9])\s*(?:\{[0-9]+\}|[0-9])")
_ROOT_OF = re.compile(r"\s*(\{)?\s*\(([^(),]*),\s*([0-9]{1,6})\s*\)(?(1)\s*\})")
_MONOMIAL = re.compile(r"([+-]?)([0-9]*)(?:\*?([a-z])(?:(?:\*\*|\^)\{?([0-9]{1,6})\}?)?)?")
_REFUSED = {"na", "nan", "inf", "infinity", "infty", "oo", "zoo", "true", "false", "none", "null"}
_E = variable(sympy.Symbol("e")), variable(sympy.Symbol("E"))


def normalise(text: str) -> str:
    """Text with Unicode's spellings of operators and spaces replaced by ASCII's."""
    return text.translate(_SPELLINGS)


def undecorated(text: str) -> str:
    """LaTeX without its spacing, sizing and dollar signs."""
    return _DECORATION.sub(" ", text).strip()


def parse(text: str) -> Scalar:
    """The number, or the affine form, that `text` spells."""
    if plain := _PLAIN.fullmatch(text):
        return mpq(int(plain[1]), int(plain[2] or 1))
    if len(text) > MAX_NUMBER_LENGTH:
        raise TooLargeError(f"it is longer than {MAX_NUMBER_LENGTH:,} characters, the limit")
    if "\ufffd" in text:
        raise InputError("it holds a byte that is not UTF-8; save the file as UTF-8")
    text = re.sub(r"\\(?:cdot|times)(?![a-zA-Z])", "*", undecorated(normalise(text)))
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: f"^({run[0].translate(_SUPERSCRIPTS)})", text)
    return finish(_Parser(text).whole())


class _Parser:
    """Recursive descent. Where two readings are in use, as for 1/2x, it refuses to pick one."""

    def __init__(self, text: str) -> None:
        self._text, self._at, self._depth = text, 0, 0
        self._calculator = Calculator()

    def _peek(self) -> str:
        while self._text[self._at : self._at + 1].isspace():
            self._at += 1
        return self._text[self._at : self._at + 1]

    def _take(self, *tokens: str) -> str:
        self._peek()
        token = next((each for each in tokens if self._text.startswith(each, self._at)), "")
        self._at += len(token)
        return token

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _unexpected(self) -> InputError:
        if not self._peek():
            return InputError("it ends too early" if self._text else "it is empty")
        hint = "; write decimals with a point" if self._peek() == "," else ""
        return InputError(f"{self._text[self._at : self._at + 12]!r} is not expected there{hint}")

    def whole(self) -> Scalar:
        value = self._sum()
        if self._peek():
            raise self._unexpected()
        return value

    def _sum(self) -> Scalar:
        terms = [self._product()]
        while self._peek() in ("+", "-"):
            terms.append(self._product())
        return self._calculator.add(terms)

    def _product(self) -> Scalar:
        value, divided = self._factor(), False
        while True:
            after_digit = self._text[max(self._at - 20, 0) : self._at].rstrip()[-1:].isdigit()
            if self._take("*"):
                value, divided = self._calculator.multiply(value, self._factor()), False
            elif self._take("/"):
                value, divided = self._calculator.divide(value, self._factor()), True
            elif not self._peek() or self._peek() in "+-,;)]}":
                return value
            elif _NUMBER.match(self._text, self._at):
                raise InputError("a number follows with no operator or separator before it")
            elif after_digit and _MIXED.match(self._text, self._at):
                raise InputError("it could be a mixed number or a product; write + or *")
            else:
                factor = self._factor()
                if divided:
                    raise InputError("a/bc could be (a/b)*c or a/(b*c); add brackets or a *")
                value = self._calculator.multiply(value, factor)

    def _factor(self) -> Scalar:
        negative = False
        while sign := self._take("+", "-"):
            negative ^= sign == "-"
            self._calculator.checked(mpq(0))
        value = self._primary()
        if self._take("^", "**"):
            exponent = self._nested(self._factor)
            if isinstance(value, Affine) and value in _E:
                value = self._calculator.apply("exp", exponent)
            else:
                value = self._calculator.power(value, exponent)
        return -value if negative else value

    def _nested(self, rule: Callable[[], Scalar]) -> Scalar:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise TooLargeError(f"it is nested more than {MAX_NESTING} deep, the limit")
        value = self._calculator.checked(rule())
        self._depth -= 1
        return value

    def _primary(self) -> Scalar:
        if opening := self._take(*CLOSING):
            value = self._nested(self._sum)
            if not self._take(CLOSING[opening]):
                raise self._unexpected()
            return value
        if number := self._match(_NUMBER):
            if number[0] == "0" and self._text[self._at : self._at + 1] in ("x", "X", "b", "o"):
                raise InputError("only decimal numbers are read")
            if self._match(_ODD_DECIMAL if "." in number[0] else _D_EXPONENT):
                raise InputError(
                    "it could be a product, a repeating decimal or an exponent; write a fraction, "
                    "an e or a *"
                )
            value = self._calculator.checked(decimal(number[1], number[2] or "0"))
            return value * IMAGINARY_UNIT if self._match(re.compile(r"j\b")) else value
        if vulgar := self._match(_VULGAR):
            return mpq(unicodedata.normalize("NFKD", vulgar[0]).replace("⁄", "/"))
        if sign := self._take("√", "∛"):
            name = "sqrt" if sign == "√" else "cbrt"
            return self._calculator.apply(name, self._nested(self._primary))
        if command := self._match(_COMMAND):
            return self._command(command[1])
        if word := self._match(_NAME):
            if word[0].endswith("_") and self._peek() == "{":
                self._at -= 1
                return self._word(word[0][:-1])
            return self._word(word[0])
        raise self._unexpected()

    def _argument(self) -> Scalar:
        """An argument of a LaTeX command, where one digit or letter stands alone."""
        token = self._peek()
        if token.isascii() and token.isalnum():
            self._at += 1
            return mpq(token) if token.isdigit() else self._word(token)
        return self._nested(self._primary)

    def _command(self, name: str) -> Scalar:
        if name in ("frac", "dfrac", "tfrac", "nicefrac"):
            return self._calculator.divide(self._argument(), self._argument())
        if name == "sqrt":
            order = self._primary() if self._peek() == "[" else mpq(2)
            return self._calculator.real_root(self._argument(), order)
        if name in ("mathrm", "mathit", "text", "operatorname") and (word := self._match(_UPRIGHT)):
            return self._word(read_name(word[1]))
        if name in (*GREEK, *FUNCTIONS, "infty"):
            return self._word(name)
        raise InputError(f"the command \\{name} is not supported")

    def _word(self, name: str) -> Scalar:
        if subscript := self._match(_SUBSCRIPT):
            name += "_" + (subscript[1] or subscript[2])
        if name.lower() in FUNCTIONS:
            return self._function(name.lower())
        if name == "CRootOf":
            return self._root_of()
        if name.lower() in _REFUSED:
            raise InputError(f"{name} is not a finite number")
        if name in ("pi", "Pi", "π"):
            return PI
        if name in ("i", "I"):
            return IMAGINARY_UNIT
        if name == "GoldenRatio":
            return (1 + sqrt(mpq(5))) / 2
        if not name or self._text[self._at : self._at + 1] in ("(", "["):
            raise InputError(
                f"{name!r} is not a function with algebraic values; those known are "
                f"{', '.join(FUNCTIONS)} and CRootOf"
            )
        return variable(sympy.Symbol(name))

    def _function(self, name: str) -> Scalar:
        if name == "sqrt":
            return self._calculator.apply(name, self._nested(self._primary))
        power = self._match(_FUNCTION_POWER)
        bare, fraction = self._peek() not in CLOSING, self._text.startswith(r"\frac", self._at)
        value = self._nested(self._primary) if self._peek() in (*CLOSING, "\\") else None
        if value is None or (bare and not fraction and self._peek() == "/"):
            raise InputError(f"{name} needs brackets around its argument")
        if fraction and self._take(r"\pi"):
            value = self._calculator.multiply(value, PI)
        value = self._calculator.apply(name, value)
        return self._calculator.power(value, mpq(power[1] or power[2])) if power else value

    def _root_of(self) -> Scalar:
        usage = InputError("CRootOf takes an integer polynomial and an index: CRootOf(x**3 - 2, 0)")
        if not (call := self._match(_ROOT_OF)):
            raise usage
        coefficients: dict[int, int] = {}
        letters = set()
        for text in re.split(r"(?<=.)(?=[+-])", "".join(call[2].split())):
            term = _MONOMIAL.fullmatch(text)
            if not term or not (term[2] or term[3]):
                raise usage
            letters.add(term[3])
            power = int(term[4] or 1) if term[3] else 0
            value = int(decimal(term[2] or "1")) * (-1 if term[1] == "-" else 1)
            coefficients[power] = coefficients.get(power, 0) + value
        if len(letters - {None}) != 1:
            raise usage
        if max(coefficients) > MAX_DEGREE:
            raise TooLargeError(f"its degree is above {MAX_DEGREE}, the limit")
        dense = [coefficients.get(k, 0) for k in range(max(coefficients) + 1)]
        return self._calculator.polynomial_root(dense, int(call[3]))
