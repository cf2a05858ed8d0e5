"""The values printed in Fickus, Mixon, Poteet and Strawn, arXiv:1107.2173, misprint included.

Tables are lists of rows n. A chain is a list of values that the paper joins with ≤.
"""

from __future__ import annotations

from typing import Any

from sympy import Rational, sqrt, symbols


def printed_values() -> dict[str, Any]:
    x, y = symbols("x y")
    t, q = Rational(1, 3), Rational(1, 4)
    inner = [[1], [2 - y, y], [5 * t, 4 * t - x, x], [5 * t, 5 * t, 2 * t, 0], [5 * t] * 3 + [0, 0]]
    return {
        "table with gaps": [
            [1],
            ["?", "?"],
            [5 * t, "?", "?"],
            [5 * t, 5 * t, 2 * t, 0],
            [5 * t, 5 * t, 5 * t, 0, 0],
        ],
        "outer table": [
            [0, 0, 0],
            [1, 0, 0],
            [2 - y, y, 0],
            [5 * t, 4 * t - x, x],
            [5 * t, 5 * t, 2 * t],
            [5 * t, 5 * t, 5 * t],
        ],
        "inner table": inner,
        "outer chains": [
            [x, 2 * t, 4 * t - x, 5 * t],
            [0, x, y, 4 * t - x, 2 - y, 5 * t],
            [0, y, 1, 2 - y],
        ],
        "inner chains": [
            [0, x, 2 * t, 4 * t - x, 5 * t],
            [x, y, 4 * t - x, 2 - y, 5 * t],
            [y, 1, 2 - y],
        ],
        "region": {x: ([0], [2 * t]), y: ([t, x], [2 * t + x, 4 * t - x])},
        "candidates": {
            (4, 4): ([0, -1], [0, 2 * t, 4 * t, 2, 1]),
            (3, 3): ([0, -t], [2 * t, 2 * t, 4 * t, 1]),
            (3, 2): ([2 * t, 4 * t - x], [5 * t, 4 * t - x, 2 - x]),
            (2, 2): ([x, t], [4 * t - x, 2 * t + x, 1]),
        },
        "cells": [{x: (0, t), y: (t, 2 * t + x)}, {x: (t, 2 * t), y: (x, 4 * t - x)}],
        "top kill point": {x: 0, y: t},
        "frame": [
            [1, 2 * t, -1 / sqrt(6), -t / 2, t / 2],
            [0, sqrt(5) / 3, sqrt(5) / sqrt(6), sqrt(5) / 6, -sqrt(5) / 6],
            [0, 0, 0, sqrt(5) / sqrt(6), sqrt(5) / sqrt(6)],
        ],
        "3x3 spectrum": [7 * q, 3 * q, 2 * q],
        "3x3 table": [[1], [2 - x, x], [7 * q, 3 * q, 2 * q]],
        "3x3 chains": [[2 * q, x, 3 * q, 2 - x, 7 * q], [x, 1, 2 - x]],
        "3x3 interval": (2 * q, 3 * q),
        "3x3 greedy table": [[1], [7 * q, q], [7 * q, 1, q]],
        "3x3 top kill table": [[1], [6 * q, 2 * q], [7 * q, 1, q]],
    }
