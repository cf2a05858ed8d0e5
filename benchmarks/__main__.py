"""Measure the cases and print Markdown tables. With --write, put them in docs/benchmarks.md."""

from __future__ import annotations

import argparse
import json
import os
import signal
import subprocess
import sys
from typing import NamedTuple

from benchmarks import page
from benchmarks.case import Case, Side
from benchmarks.cases import GROUPS, group

# The fixed hash seed lets two processes compare matrices by the hashes of their entries.
_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
_REPEATED_BELOW = 2.0  # seconds; a longer run varies less, and is made once


class Result(NamedTuple):
    seconds: float
    megabytes: float
    answer: str


class Runner:
    """Measures the cases of one group. A side that two cases share is run once."""

    def __init__(self, name: str, patience: int) -> None:
        self._name, self._patience = name, patience
        self._known: dict[Side, Result | str] = {}
        self.failed = False

    def _run(self, index: int, side: str) -> Result | str:
        """The median of three runs, or one run if it is long; else why there is no result."""
        arguments = [self._name, str(index), side, str(self._patience)]
        command = [sys.executable, "-m", "benchmarks.measure", *arguments]
        environment = os.environ | _ENVIRONMENT | {"PYTHONPATH": str(page.ROOT)}
        results: list[Result] = []
        for _ in range(3):
            run = subprocess.run(command, capture_output=True, text=True, env=environment)
            if run.returncode == -signal.SIGALRM:
                return f"over {self._patience} s"
            if run.returncode:
                self.failed = True
                return "failed: " + "".join(run.stderr.strip().splitlines()[-1:])[:80]
            results.append(Result(*json.loads(run.stdout.splitlines()[-1])))
            if results[0].seconds > _REPEATED_BELOW:
                break
        return sorted(results)[len(results) // 2]

    def _measured(self, index: int, name: str, side: Side) -> Result | str:
        if side not in self._known:
            self._known[side] = self._run(index, name)
        return self._known[side]

    def _ratio(self, ours: Result, theirs: Result | str) -> str:
        if isinstance(theirs, str):
            timed_out = theirs == f"over {self._patience} s"
            return f"over {_rounded(self._patience / ours.seconds)}×" if timed_out else ""
        if ours.answer != theirs.answer:
            self.failed = True
            return "answers differ"
        return f"{_rounded(theirs.seconds / ours.seconds)}×"

    def row(self, index: int, case: Case) -> str:
        """A line of the table."""
        ours, peer, ratio = self._measured(index, "ours", case.ours), "", ""
        self.failed |= isinstance(ours, str)
        if case.peer:
            theirs = self._measured(index, "peer", case.peer)
            peer = f"{case.peer_name}: {_cell(theirs)}"
            ratio = "" if isinstance(ours, str) else self._ratio(ours, theirs)
        return f"| {case.name} | {_cell(ours)} | {peer} | {ratio} |"


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.12g}"


def _cell(result: Result | str) -> str:
    if isinstance(result, str):
        return result
    return f"{_rounded(result.seconds)} s, {result.megabytes:,.0f} MB"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(GROUPS)}; all by default")
    parser.add_argument("--only", metavar="WORDS", default="", help="the cases named with these")
    parser.add_argument("--patience", type=int, default=60, help="seconds for each side (60)")
    parser.add_argument("--write", action="store_true", help="put each table in the manual")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"there is no group {min(unknown)}; --only picks cases by name")
    failed = False
    for name in options.groups or GROUPS:
        runner, rows = Runner(name, options.patience), {}
        chosen = [(k, x) for k, x in enumerate(group(name).cases()) if options.only in x.name]
        if not chosen:
            continue
        print(f"\n{name}\n{page.HEADER}")
        for index, case in chosen:
            rows[index] = runner.row(index, case)
            print(rows[index], flush=True)
        if options.write:
            page.write(name, rows)
        failed |= runner.failed
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
