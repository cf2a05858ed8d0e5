"""Run the cases, and print a Markdown table."""

from __future__ import annotations

import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.case import RELEASED, since_release
from benchmarks.cases import CASES

# The fixed hash seed lets two processes compare matrices by the hashes of their entries.
_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
_REPEATED_BELOW = 5.0
_RELEASE = "9e4407c"
_ROOT = Path(__file__).resolve().parent.parent


class Result(NamedTuple):
    seconds: float
    megabytes: float
    answer: str


@cache
def _released() -> TemporaryDirectory[str]:
    """A folder with the package as it was released, and today's benchmarks."""
    folder = TemporaryDirectory()
    archive = subprocess.check_output(["git", "archive", _RELEASE, "exactsh"], cwd=_ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder.name, check=True)
    shutil.copytree(_ROOT / "benchmarks", Path(folder.name, "benchmarks"))
    return folder


def measure(index: int, side: str, patience: int, released: bool = False) -> Result | str:
    """The median of three runs, or one run if it is long; else why there is no result."""
    command = [sys.executable, "-m", "benchmarks.measure", str(index), side, str(patience)]
    folder = _released().name if released else str(_ROOT)
    environment = os.environ | _ENVIRONMENT | {"PYTHONPATH": folder}
    results: list[Result] = []
    while len(results) < (1 if results and results[0].seconds > _REPEATED_BELOW else 3):
        run = subprocess.run(command, capture_output=True, text=True, env=environment, cwd=folder)
        if run.returncode == -signal.SIGALRM:
            return f"over {patience} s"
        if run.returncode:
            return "failed: " + "".join(run.stderr.strip().splitlines()[-1:])[:80]
        results.append(Result(*json.loads(run.stdout.splitlines()[-1])))
    return sorted(results)[len(results) // 2]


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,g}"


def _cell(result: Result | str) -> str:
    if isinstance(result, str):
        return result
    return f"{_rounded(result.seconds)} s, {result.megabytes:,.0f} MB"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the cases with one of these in the name")
    parser.add_argument("--patience", type=int, default=60, help="seconds for each side (60)")
    parser.add_argument("--released", action="store_true", help=f"take {RELEASED} as every peer")
    options = parser.parse_args()
    status = 0
    print("| work | exactsh | peer | ratio |\n|---|---|---|---|")
    for index, case in enumerate(CASES):
        if options.words and not any(word in case.name for word in options.words):
            continue
        if options.released:
            case = since_release(case.name, case.ours)
        ours, peer, ratio = measure(index, "ours", options.patience), "", ""
        status |= isinstance(ours, str)
        if case.peer:
            released = case.peer_name == RELEASED
            theirs = measure(index, "ours" if released else "peer", options.patience, released)
            peer = f"{case.peer_name}: {_cell(theirs)}"
            if isinstance(ours, Result) and isinstance(theirs, Result):
                agree = ours.answer == theirs.answer
                ratio = f"{_rounded(theirs.seconds / ours.seconds)}×" if agree else "answers differ"
                status |= not agree
            elif isinstance(ours, Result) and str(theirs).startswith("over"):
                ratio = f"over {_rounded(options.patience / ours.seconds)}×"
        print(f"| {case.name} | {_cell(ours)} | {peer} | {ratio} |", flush=True)
    return status


sys.exit(main())
