"""Run the cases, and print a Markdown table."""

from __future__ import annotations

import argparse
import json
import os
import signal
import subprocess
import sys
from typing import NamedTuple

from benchmarks.cases import CASES

# The fixed hash seed lets two processes compare matrices by the hashes of their entries.
_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
_REPEATED_BELOW = 5.0


class Result(NamedTuple):
    seconds: float
    megabytes: float
    answer: str


def measure(index: int, side: str, patience: int) -> Result | str:
    """The median of three runs, or one run if it is long; else why there is no result."""
    command = [sys.executable, "-m", "benchmarks.measure", str(index), side, str(patience)]
    results: list[Result] = []
    while len(results) < (1 if results and results[0].seconds > _REPEATED_BELOW else 3):
        run = subprocess.run(command, capture_output=True, text=True, env=os.environ | _ENVIRONMENT)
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
    options = parser.parse_args()
    status = 0
    print("| work | exactsh | peer | ratio |\n|---|---|---|---|")
    for index, case in enumerate(CASES):
        if options.words and not any(word in case.name for word in options.words):
            continue
        ours, peer, ratio = measure(index, "ours", options.patience), "", ""
        status |= isinstance(ours, str)
        if case.peer:
            theirs = measure(index, "peer", options.patience)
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
