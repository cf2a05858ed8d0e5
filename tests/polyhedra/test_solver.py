import os
import signal
import subprocess
import sys

import pytest
import z3
from gmpy2 import mpq

import exactsh as sh
from exactsh.numbers.affine import variable
from exactsh.polyhedra.shadow import shadow
from exactsh.polyhedra.solver import Solver

x, y, z = map(variable, "xyz")


def test_strict_inequalities_are_exact():
    tiny = mpq(1, 10**5000)
    assert Solver([x, tiny - x]).has_interior() and not Solver([x, -x]).has_interior()
    assert 0 < Solver().point([x, tiny - x])["x"] < tiny


def test_a_form_that_only_touches_is_redundant():
    assert Solver().irredundant([x, y, x + y, 2 * x, 1 - x - y]) == [x, y, 1 - x - y]


def test_the_shadow_of_an_octahedron():
    facets = [1 + a * x + b * y + c * z for a in (1, -1) for b in (1, -1) for c in (1, -1)]
    assert shadow(facets, "x", "z") == [(-1, 0), (0, -1), (1, 0), (0, 1)]


@pytest.mark.parametrize(
    ("reason", "error"), [("canceled", KeyboardInterrupt), ("max. memory", sh.ExactshError)]
)
def test_unknown_never_passes_for_an_answer(monkeypatch, reason, error):
    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda _: reason)
    with pytest.raises(error):
        sh.untf(5, 3).polytope().facets()


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("work", ["9, 4).polytope().cells", "13, 6).polytope().vertices"])
@pytest.mark.parametrize("delay", [0.3, 0.55])
def test_ctrl_c_stops_the_work_and_leaves_the_session_usable(work, delay):
    code = f"""
import os, signal, threading, z3, exactsh as sh
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer({delay}, os.kill, (os.getpid(), {signal.SIGINT.value})).start()
try:
    sh.untf({work}(limit=None)
except KeyboardInterrupt:
    print(len(sh.untf(5, 3).polytope().cells()))
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert (run.stdout, run.stderr) == ("2\n", "")
