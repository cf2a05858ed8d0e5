"""The commands. Each returns the exit status."""

from __future__ import annotations

import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import sympy

import exactsh as sh
from exactsh.cli import inputs

_PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg")
_LATEX_OPTIONS = ("booktabs", "array", "decimals", "caption", "label", "standalone")


def _latex_options(options: Namespace) -> dict[str, Any]:
    given = {name: value for name in _LATEX_OPTIONS if (value := getattr(options, name, None))}
    if given and options.format != "latex":
        raise sh.InputError(f"--{next(iter(given))} goes with --format latex")
    return given


def _plot(options: Namespace, draw: Callable[[], Any]) -> None:
    if options.plot is None:
        if unused := [name for name in ("sequence", "axes") if getattr(options, name, None)]:
            raise sh.InputError(f"--{unused[0]} goes with --plot FILE")
        return
    if Path(options.plot).suffix.lower() not in _PICTURES:
        raise sh.InputError(f"--plot needs a file name that ends in one of: {', '.join(_PICTURES)}")
    if find_spec("matplotlib"):
        import matplotlib

        matplotlib.use("Agg")
    draw().figure.savefig(options.plot, dpi=200, bbox_inches="tight")


def table(options: Namespace) -> int:
    latex = _latex_options(options)
    steps = inputs.table_of(inputs.subject(options), options)
    _plot(options, lambda: steps.plot(sequence=options.sequence))
    if options.format == "json":
        sh.save(steps, sys.stdout)
    else:
        print(
            steps.latex(options.outer, **latex)
            if options.format == "latex"
            else steps.text(options.outer)
        )
    return 0


def _results(P: sh.Polytope, options: Namespace) -> Iterator[tuple[str, Any]]:
    """What was asked for beside the region, as sympy values or lists of them."""
    limit = inputs.limit(options)
    if options.volume:
        yield "volume", P.volume(**limit)
    if options.count is not None:
        yield "count", P.count(options.count, **limit)
    if options.facets:
        yield "facets", P.facets()
    if options.vertices:
        yield "vertices", [sympy.Tuple(*vertex) for vertex in P.vertices(**limit)]
    if options.cells and options.format != "latex":
        cells = P.cells(**limit)
        yield (
            "cells",
            [",  ".join(f"{a} <= {x} <= {b}" for x, (a, b) in each.items()) for each in cells],
        )
    if options.derivation and options.format != "latex":
        yield "derivation", P.derivation().text().splitlines()


def region(options: Namespace) -> int:
    latex = _latex_options(options)
    P = inputs.polytope_of(inputs.subject(options))
    results = {
        name: list(map(str, value)) if isinstance(value, list) else str(value)
        for name, value in _results(P, options)
    }
    _plot(options, lambda: P.plot(symbols=options.axes))
    if options.format == "json":
        summary = {"dimension": P.dimension, "symbols": list(map(str, P.symbols))}
        sh.save(P, sys.stdout, notes=summary | {"region": P.text().splitlines()} | results)
        return 0
    lines = []
    for name, value in results.items():
        name = f"count with denominator {options.count}" if name == "count" else name
        if isinstance(value, list):
            lines += [
                name if name == "derivation" else f"{name}: {len(value)}",
                *(f"  {x}" for x in value),
            ]
        else:
            lines.append(f"{name}: {value}")
    if options.format == "text":
        print(f"dimension: {P.dimension}", P.text(), *lines, sep="\n")
    elif options.format == "ine":
        print(P.ine(), *(f"* {line}\n" for line in lines), sep="", end="")
    else:
        if options.derivation and options.cells:
            raise sh.InputError("with --format latex, ask for --cells or --derivation, not both")
        show = "cells" if options.cells else "region"
        math = (
            P.derivation().latex(**latex)
            if options.derivation
            else P.latex(show, **latex, **inputs.limit(options))
        )
        print(*(f"% {line}" for line in lines), math, sep="\n")
    return 0


def _build(options: Namespace, frame: bool) -> tuple[sh.Eigensteps, sh.Frame | sh.SelfAdjoint]:
    found = inputs.subject(options)
    steps, choices = inputs.table_of(found, options), None
    if isinstance(found, sh.Decomposition) and not inputs.picks_a_table(options):
        choices = found.choices
    elif isinstance(found, sh.Decomposition) and found.choices:
        warnings.warn("the file's choices belong to its own table, and are not used", stacklevel=1)
    return steps, steps.frame(choices) if frame else steps.self_adjoint(choices)


def matrix(options: Namespace) -> int:
    """Both `frame` and `matrix`."""
    latex, frame = _latex_options(options), options.command == "frame"
    if options.digits is not None and options.format != "text":
        raise sh.InputError("--digits goes with --format text; LaTeX takes --decimals")
    steps, built = _build(options, frame)
    exact = options.format != "json" and options.digits is None and options.decimals is None
    if exact:
        built.expand(**inputs.limit(options))
    report = built.verify()
    _plot(options, built.plot if isinstance(built, sh.Frame) else steps.plot)
    if options.format == "json":
        sh.save(built, sys.stdout)
    elif options.format == "latex":
        print(built.latex(**latex))
    else:
        entries = built.text() if exact else built.evalf(options.digits).table(sympy.StrPrinter())
        title = "Frame F" if frame else "Matrix G"
        print("Eigensteps", steps.text(), "", title, entries, "", report, sep="\n")
    return 0 if report else 1


def _finish(report: sh.Report, options: Namespace) -> int:
    if options.format == "json":
        sh.save(report, sys.stdout)
    else:
        print(report)
    return 0 if report else 1


def verify(options: Namespace) -> int:
    found, claimed = inputs.read_file(options.matrix), inputs.is_given(options)
    if not isinstance(found, (sympy.MatrixBase, sh.Frame, sh.SelfAdjoint)):
        raise sh.InputError(f"{options.matrix} holds a {type(found).__name__}, not a matrix")
    if not claimed:
        if isinstance(found, sympy.MatrixBase):
            raise sh.InputError(
                "give the claim: --spectrum with --diagonal, --untf N M, or --problem FILE"
            )
        return _finish(found.verify(), options)
    if options.spectrum is not None:  # not a Problem: a claim that is impossible is refuted
        spectrum, diagonal = options.spectrum, options.diagonal
    else:
        problem = inputs.problem_of(inputs.subject(options))
        spectrum, diagonal = problem.spectrum, problem.diagonal
    frame = options.frame or isinstance(found, sh.Frame) or found.shape[0] != found.shape[1]
    check = sh.verify_frame if frame else sh.verify
    return _finish(check(found, spectrum, diagonal, **inputs.limit(options)), options)


def paper(options: Namespace) -> int:
    return _finish(sh.check_paper(), options)


COMMANDS = {
    "table": table,
    "region": region,
    "frame": matrix,
    "matrix": matrix,
    "verify": verify,
    "paper": paper,
}
