"""Random claims on awkward domains, each verdict held against mpmath at points of the domain.

The texts are made here together with their meanings, so the oracle reads nothing of ours.
"""

import re
from random import Random

import mpmath
import pytest
import sympy

import exactsh as sh

TINY = mpmath.mpf(10) ** -12


class Undefined(Exception):
    pass


def over(a, b):
    if abs(b) < TINY:
        raise Undefined
    return a / b


def principal(a, order=2):
    a = mpmath.chop(a, TINY**3)
    return mpmath.root(a, order)


def real_square_root(a):
    if mpmath.chop(a, TINY**3) < 0:
        raise Undefined
    return principal(a)


def real_cube_root(a):
    a = mpmath.chop(a, TINY**3)
    return -mpmath.cbrt(-a) if a.imag == 0 and a.real < 0 else mpmath.cbrt(a)


def value(text, x, sqrt=principal):
    names = {"x": x, "sqrt": sqrt, "over": over, "cbrt": real_cube_root, "mpf": mpmath.mpf}
    names |= {name: getattr(mpmath, name) for name in ("cos", "sin", "pi")}
    return eval(re.sub(r"(?<![\w.])([0-9]+)", r"mpf(\1)", text), names)


def typed(text):
    """The text for exactsh, with over(a, b) as a quotient."""
    while (start := text.rfind("over(")) >= 0:
        depth = 0
        for k in range(start + 4, len(text)):
            depth += {"(": 1, ")": -1}.get(text[k], 0)
            if depth == 1 and text[k] == ",":
                comma = k
            if depth == 0:
                break
        top, bottom = text[start + 5 : comma], text[comma + 1 : k]
        text = f"{text[:start]}(({top})/({bottom})){text[k + 1 :]}"
    return text


ALGEBRAIC = {
    "points": ["0", "1", "4", "-1", "2", "sqrt(2)", "-sqrt(2)", "9", "-8", "over(1, 4)"],
    "leaves": ["x", "x", "sqrt(x)", "1", "2", "sqrt(2)", "(1 + sqrt(x))", "(x + sqrt(2))"],
}
ANGLES = {
    "points": ["0", "pi", "pi/2", "pi/3", "-pi/3", "2*pi", "3*pi/2", "-pi", "5*pi/6", "3*pi"],
    "leaves": ["cos(x)", "sin(x)", "sin(x/2)", "cos(2*x)", "1", "2", "(2*cos(x) + sqrt(3))"],
}


def expression(random, leaves, depth):
    if depth == 0:
        return random.choice(leaves)
    a, b = (expression(random, leaves, random.randrange(depth)) for _ in "ab")
    forms = ["({} + {})", "({} - {})", "({}*{})", "over({}, {})", "over({}, {})", "sqrt({})"]
    return random.choice([*forms, "abs({})", "cbrt({})"]).format(a, b)


def condition(random, kind):
    """A list of alternatives, each a list of (left, relation, right)."""
    a, b, c = random.sample(kind["points"], 3)
    a, b = sorted([a, b], key=lambda text: value(text, 0))
    awkward = expression(random, kind["leaves"], 1), random.choice(["<=", ">", "!="]), "1"
    choices = [
        [[("x", "=", a)], [("x", "=", b)], [("x", "=", c)]],
        [[("x", ">=", a), ("x", "<=", b)], [("x", "=", c)]],
        [[("x", ">", a), ("x", "<=", b)]],
        [[awkward], [("x", "=", c)]],
        [[awkward, ("x", ">=", a), ("x", "<=", b)]],
    ]
    if kind is ALGEBRAIC:
        choices.append([[awkward, (f"(x - {a})*(x - {b})*(x - {c})", "=", "0")]])
    return random.choice(choices)


def is_met(cases, x):
    def holds(left, relation, right):
        try:
            gap = value(left, x, real_square_root) - value(right, x)
        except Undefined:
            return False
        sign = 0 if abs(gap) < TINY else 1 if gap > 0 else -1
        return sign in {"=": [0], "!=": [-1, 1], ">": [1], ">=": [0, 1], "<=": [-1, 0]}[relation]

    return any(all(holds(*comparison) for comparison in case) for case in cases)


def gap_at(left, right, x):
    try:
        return abs(value(left, x) - value(right, x))
    except Undefined:
        return None


def rewritten(random, left, kind, cases):
    """A right side that equals the left at some points of the domain, and perhaps at all."""
    members = [text for text in kind["points"] if is_met(cases, value(text, 0))] or ["1"]
    at_a_point = re.sub(r"\bx\b", f"({random.choice(members)})", left)
    factor = expression(random, kind["leaves"], 1)
    return random.choice(
        [at_a_point, at_a_point, f"over({left}*{factor}, {factor})", f"abs({left})"]
    )


def trial(random, kind):
    """The verdict on one claim, once it has been held against mpmath."""
    cases = condition(random, kind)
    left = expression(random, kind["leaves"], 2)
    right = rewritten(random, left, kind, cases)
    assuming = " or ".join(f"({' and '.join(' '.join(c) for c in case)})" for case in cases)
    try:  # the entry is 0 just where the sides are equal
        report = sh.verify_frame(
            [[typed(f"{left} - {right} + 0*x")]], [0], [0], assuming=typed(assuming), limit=10**6
        )
    except sh.ExactshError as error:
        assert "fault in exactsh" not in str(error), (left, right, assuming)
        return None
    if report:
        points = [value(text, 0) for text in kind["points"]]
        points += [mpmath.mpf(k) / 7 for k in range(-70, 71, 3)]
        gaps = [gap_at(left, right, x) for x in points if is_met(cases, x)]
        assert all(gap is None or gap < TINY**0.5 for gap in gaps), (left, right, assuming)
    elif found := re.match("at x = (.*?): ", report.checks[0].detail):
        x = mpmath.mpf(str(sympy.sympify(found[1]).evalf(60)))
        assert is_met(cases, x) and gap_at(left, right, x) > TINY, (left, right, assuming)
    return bool(report)


@pytest.mark.parametrize("kind", [ALGEBRAIC, ANGLES], ids=["roots", "angles"])
def test_each_verdict_agrees_with_mpmath(kind):
    random = Random(0)
    with mpmath.workdps(60):
        verdicts = [trial(random, kind) for _ in range(40)]
    assert verdicts.count(True) >= 5 and verdicts.count(False) >= 5
