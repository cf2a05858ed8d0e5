"""Random matrices, and small printers for MATLAB, Julia and Mathematica, after their manuals."""

import math
import random

import numpy as np

LABELS = [
    lambda k: f"V{k + 1}",
    lambda k: "abcdefghijklmnopqrstuvwxyz"[k],
    lambda k: f"item {k + 1}",
    lambda k: f"length{k} (cm)",
    lambda k: f"self-rated{k}",
    lambda k: str(2001 + k),
    lambda k: "αβγδεζηθικλμνξοπρστυφχψω"[k],
]


def random_matrix(seed, *, whole=False, real=False):
    """A matrix whose size, magnitude, signs, zeros and imaginary parts all depend on the seed."""
    rng = random.Random(seed)
    height, width = (rng.choice([1, 2, 2, 3, 3, 4, 11, 13]) for _ in range(2))
    largest = rng.choice([2, 9, 15, 99, 2000])
    unit = 1 if whole else rng.choice([1, 1, 1 / 2, 1 / 4, 1 / 3, 1 / 64, 1000, 1e-5, 1e7])
    least, zeros = rng.choice([0, -largest, -largest]), rng.choice([0, 0, 0.3, 0.8])

    def part():
        cells = [0 if rng.random() < zeros else rng.randint(least, largest) for _ in range(size)]
        return np.reshape(cells, (height, width)) * unit

    size = height * width
    return part() if real or rng.random() < 0.6 else part() + 1j * part()


def matlab(A, style="short", screen=80, live=False):
    """The display of `format short`, `long` or `shortE`, in the command window or a live script."""
    is_complex = np.iscomplexobj(A)
    largest = max(abs(A.real).max(), abs(A.imag).max())
    places, exponent = 15 if style == "long" else 4, 0
    is_whole = not is_complex and (np.round(A) == A).all() and largest < 1e9
    if not is_whole and style != "shortE" and largest:
        order = math.floor(math.log10(largest))
        exponent = (
            order if order < -3 or order >= (2 if is_complex or style == "long" else 3) else 0
        )

    def digits(x):
        return f"{x:.4e}" if style == "shortE" else f"{x / 10.0**exponent:.{places}f}"

    def cell(z):
        if is_whole:
            return f"{int(z):{6 if largest < 1000 else 12}d}"
        field = len(digits(0)) + 1  # which an imaginary part of 10 fills
        if not is_complex:
            return (digits(z) if z else "0").rjust(field + 3)
        sign = "-" if z.imag < 0 else "+"
        return f"{digits(z.real).rjust(field + 2)} {sign}{digits(abs(z.imag)).rjust(field)}i"

    rows = [[cell(z) for z in row] for row in A]
    if live:
        lines = [f"A = {A.shape[0]}×{A.shape[1]}" + (" complex" if is_complex else "")]
        lines += [f"10{exponent} ×", ""] if exponent else []
        return "\n".join(lines + ["".join(row) for row in rows])
    lines = ["A =", "", *([f"   1.0e{exponent:+03d} *", ""] if exponent else [])]
    step = max(1, screen // len(rows[0][0]))
    for start in range(0, A.shape[1], step):
        end = min(start + step, A.shape[1])
        if step < A.shape[1]:
            heading = f"Columns {start + 1} through {end}" if end > start + 1 else f"Column {end}"
            lines += [f"  {heading}", ""]
        lines += [*("".join(row[start:end]) for row in rows), ""]
    return "\n".join(lines)


def _julia_number(z, gap):
    def real(x):
        if isinstance(x, np.integer):
            return str(x)
        digits, _, exponent = f"{x:.6g}".partition("e")
        return (digits if "." in digits else f"{digits}.0") + (exponent and f"e{int(exponent)}")

    if not np.iscomplexobj(z):
        return real(z)
    return f"{real(z.real)}{gap}{'-' if z.imag < 0 else '+'}{gap}{real(abs(z.imag))}im"


def julia(A, style="display"):
    """What the prompt displays, also for a sparse matrix, or what `print` writes."""
    kind = {"i": "Int64", "f": "Float64", "c": "ComplexF64"}[A.dtype.kind]
    if style == "print":
        rows = (" ".join(_julia_number(z, " ") for z in row) for row in A)
        return f"{kind}[{'; '.join(rows)}{';;' if A.shape[1] == 1 else ''}]"
    cells = [[_julia_number(z, "") if z or style != "sparse" else "⋅" for z in row] for row in A]
    widths = [max(map(len, column)) for column in zip(*cells)]
    lines = [" " + "  ".join(map(str.rjust, row, widths)) for row in cells]
    name = f"Matrix{{{kind}}}"
    if style == "sparse":
        name = f"SparseMatrixCSC{{{kind}, Int64}} with {np.count_nonzero(A)} stored entries"
    return "\n".join([f"{A.shape[0]}×{A.shape[1]} {name}:", *lines])


def mathematica(rng, height, width):
    """A list as a notebook copies it, with spaces for products, and the values of its entries."""
    forms = [
        ("{a}", lambda a, b: a),
        ("-({a}/{b})", lambda a, b: -a / b),
        ("{a} Sqrt[{b}]", lambda a, b: a * b**0.5),
        ("1/({a} Sqrt[{b}])", lambda a, b: 1 / (a * b**0.5)),
        ("{a} {b}^(1/3)", lambda a, b: a * b ** (1 / 3)),
        ("1/({a} {b}^(1/4))", lambda a, b: 1 / (a * b**0.25)),
        ("Sqrt[{a}] {b}^(1/4)", lambda a, b: a**0.5 * b**0.25),
        ("{a} - {b} I", lambda a, b: a - b * 1j),
        ("1/2 ({a} + I Sqrt[{b}])", lambda a, b: (a + 1j * b**0.5) / 2),
        ("E^(({a} I \\[Pi])/{b})", lambda a, b: np.exp(1j * np.pi * a / b)),
        ("{a} (-1)^(1/{b})", lambda a, b: a * np.exp(1j * np.pi / b)),
        ("{a} Cos[\\[Pi]/{b}]", lambda a, b: a * np.cos(np.pi / b)),
        ("{a}.25`*^-{b}", lambda a, b: (a + 0.25) / 10**b),
    ]
    drawn = [
        [(*rng.choice(forms), rng.randint(2, 12), rng.randint(2, 7)) for _ in range(width)]
        for _ in range(height)
    ]
    rows = (", ".join(form.format(a=a, b=b) for form, _, a, b in row) for row in drawn)
    words = ("{{" + "}, {".join(rows) + "}}").split(" ")
    text = "".join(word + rng.choice([" "] * 9 + [" \n  "]) for word in words)
    return text, np.array([[value(a, b) for _, value, a, b in row] for row in drawn])
