"""One side of one case, in a process of its own. The arguments are those of `main`."""

from __future__ import annotations

import hashlib
import json
import resource
import signal
import sys
import time
from importlib import import_module

import sympy

from benchmarks.cases import group

_MEMORY = 8 * 2**30


def _clear_caches() -> None:
    """Forget what preparing the job has worked out, in sympy and in exactsh."""
    sympy.core.cache.clear_cache()
    ours = [module for name, module in sys.modules.items() if name.startswith("exactsh")]
    for value in (value for module in ours for value in vars(module).values()):
        if hasattr(value, "cache_clear"):
            value.cache_clear()


def main(name: str, index: str, side: str, seconds: str) -> None:
    if sys.platform == "linux":
        ceiling = resource.getrlimit(resource.RLIMIT_AS)[1]
        most = _MEMORY if ceiling == resource.RLIM_INFINITY else min(_MEMORY, ceiling)
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
    for library in ("numpy", "z3"):  # loading a library is timed on neither side
        import_module(library)
    job = getattr(list(group(name).cases())[int(index)], side)()
    _clear_caches()
    signal.signal(signal.SIGALRM, signal.SIG_DFL)  # ends the process, also inside compiled code
    signal.alarm(int(seconds))
    start = time.perf_counter()
    answer = job()
    elapsed = time.perf_counter() - start
    signal.alarm(0)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    entries = list(map(hash, answer)) if isinstance(answer, sympy.MatrixBase) else answer
    digest = hashlib.sha256(str(entries).encode()).hexdigest()
    print(json.dumps([elapsed, megabytes, digest]))


if __name__ == "__main__":
    main(*sys.argv[1:])
