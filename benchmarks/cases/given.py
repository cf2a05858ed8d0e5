"""Families and completions.

A completion starts from a frame of Step B, from the written-out entries of one, or from random
integers between −3 and 3. The last two include the search for the given frame's eigensteps.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any

import sympy

import exactsh as sh
from benchmarks.case import Case, on


def _family(N: int, M: int) -> Case:
    def claim() -> tuple[Any, ...]:
        P = sh.untf(N, M).polytope()
        return P.table.frame().matrix, P.spectrum, P.diagonal, P.region

    ours = on(claim, lambda c: bool(sh.verify_frame(*c[:3], assuming=c[3])))
    return Case(f"`verify_frame`, the {N}-in-{M} family", ours)


def _general_frame() -> Case:
    def claim() -> tuple[Any, ...]:
        P = sh.untf(5, 3).polytope()
        return P.frame().matrix, P.spectrum, P.diagonal, P.region

    ours = on(claim, lambda c: bool(sh.verify_frame(*c[:3], assuming=c[3])))
    return Case("`verify_frame`, the written-out 5-in-3 frame with both angles", ours)


def _nine_vectors() -> Case:
    def entries() -> sympy.Matrix:
        psi = sympy.Matrix([0, 1, -sympy.exp(sympy.I * sympy.Symbol("t"))]) / sympy.sqrt(2)
        omega = sympy.exp(2 * sympy.pi * sympy.I / 3)
        return sympy.Matrix(3, 9, lambda k, c: omega ** (c % 3 * k) * psi[(k - c // 3) % 3])

    def ask(matrix: sympy.Matrix) -> bool:
        F = sh.Frame(matrix, assuming=True)
        return F.is_tight and F.is_equiangular

    name = "`is_tight` and `is_equiangular`, the family of nine equiangular vectors"
    return Case(name, on(entries, ask))


def _completion(kind: str) -> Case:
    norms = [Fraction(1 + k % 7, 4) for k in range(50)]

    def frame(size: int) -> sh.Frame:
        problem = sh.Problem([Fraction(size * k, 820) for k in range(1, 41)], [1] * size)
        return (problem.eigensteps() if kind == "interior" else problem.top_kill()).frame()

    def given() -> Any:
        if kind == "random integers":
            random = Random(1)
            return [[random.randint(-3, 3) for _ in range(100)] for _ in range(40)]
        return frame(100).matrix if kind == "Top Kill entries" else frame(100)

    ours = on(given, lambda F: bool(sh.complete(F, norms).verify()))
    name = f"`complete` and `.verify()`, 50 vectors added to 100-in-40, {kind}"
    return Case(name, ours)


def cases() -> Iterator[Case]:
    yield _family(5, 3)
    yield _family(6, 3)
    yield _general_frame()
    yield _nine_vectors()
    yield from map(_completion, ("Top Kill", "interior", "Top Kill entries", "random integers"))
