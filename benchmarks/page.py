"""The figures in docs/benchmarks.md: a line on the machine, and then a section for each group."""

from __future__ import annotations

import os
import platform
import re
import textwrap
from collections.abc import Mapping
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from benchmarks.case import Case
from benchmarks.cases import GROUPS, group

ROOT = Path(__file__).resolve().parent.parent
PATH = ROOT / "docs" / "benchmarks.md"
HEADER = "| work | exactsh | peer | ratio |\n|---|---|---|---|"
_START = "## Figures\n"
_LIBRARIES = "sympy gmpy2 python-flint z3-solver numpy scipy pplpy PyNormaliz lrcalc"


def write(name: str, measured: Mapping[int, str], path: Path = PATH) -> None:
    """Put in the rows of one group, given by the places of their cases. Other rows stay."""
    method, figures = path.read_text("utf-8").split(_START)
    earlier = [line for line in figures.splitlines() if line.startswith("| ")]
    sections = [_machine()]
    for each in GROUPS:
        new = measured if each == name else {}
        cases = enumerate(group(each).cases())
        rows = (new.get(index) or _earlier_row(case, earlier) for index, case in cases)
        if table := "\n".join(filter(None, rows)):
            sections.append(f"{_introduction(each)}\n\n{HEADER}\n{table}")
    path.write_text(f"{method}{_START}\n" + "\n\n".join(sections) + "\n", "utf-8")


def _earlier_row(case: Case, rows: list[str]) -> str | None:
    """The row with this case's name and peer, if it has been measured."""
    peer = f"{case.peer_name}: " if case.peer else " |"
    pattern = rf"\| {re.escape(case.name)} \| [^|]* \| {re.escape(peer)}"
    return next((row for row in rows if re.match(pattern, row)), None)


def _introduction(name: str) -> str:
    title, _, notes = (group(name).__doc__ or name).partition("\n")
    heading = f"### {title.rstrip('.')} (`{name}`)"
    return f"{heading}\n\n{notes.strip()}" if notes.strip() else heading


def _machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        processor = found[1] if found else processor
    versions = [f"Python {platform.python_version()}"]
    for library in _LIBRARIES.split():
        with suppress(PackageNotFoundError):
            versions.append(f"{library} {version(library)}")
    words = f"Measured on {processor} ({os.cpu_count()} cores) under {platform.system()}, with "
    return textwrap.fill(f"{words}{', '.join(versions)}.", 100, break_on_hyphens=False)
