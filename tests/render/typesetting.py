"""Running pdflatex, and some things to typeset."""

import re
import subprocess

import sympy

import exactsh as sh
from tests import tools


def pdflatex(source, folder):
    """The log of a run that succeeded."""
    (folder / "page.tex").write_text(source, "ascii")
    command = [tools.program("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", "page"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    return run.stdout


def article(body, packages="amsmath"):
    preamble = rf"\documentclass{{article}}\usepackage{{{packages}}}"
    return rf"{preamble}\begin{{document}}{body}\end{{document}}"


def sizes(formulas, folder):
    """The width and the total height that pdflatex gives to each display."""
    report = r"\typeout{SIZE \the\wd0,\the\ht0,\the\dp0}"
    body = "\n".join(rf"\setbox0\hbox{{$\displaystyle {x}$}}{report}" for x in formulas)
    log = pdflatex(article(body, "amsmath,booktabs,graphicx"), folder)
    found = re.findall(r"SIZE (.*)pt,(.*)pt,(.*)pt", log)
    return [(float(width), float(height) + float(depth)) for width, height, depth in found]


def harmonic(N, rows):
    scale = f"sqrt({len(rows)})"
    return sh.Frame([[f"exp(2*pi*I*{m * n}/{N})/{scale}" for n in range(N)] for m in rows])


def cubic_roots():
    return sympy.Poly([1, 0, -3, 1], sympy.Symbol("x")).all_roots()
