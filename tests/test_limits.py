import os
from fractions import Fraction

import numpy as np
import pytest
import sympy

import exactsh as sh
from tests import tools

PAST_A_LIMIT = """
n("9^9^9")
n("1e999999999")
n("1e-999999999")
n("1e" + "9" * 5000)
n("2^(1/10^9)")
n("(1 + sqrt(2))^(10^9)")
n("((10^9999)^9999)^9999")
n("(" * 10_000 + "1" + ")" * 10_000)
n("sqrt" + "(sqrt" * 10_000)
n("√" * 10_000 + "2")
n("2^" * 10_000 + "2")
n("1" * 200_000)
n("1+" * 1_000_000 + "1")
n("*".join(f"(1 + sqrt({p}))" for p in sympy.primerange(200)))
n("1/(" + "+".join(f"sqrt({p})" for p in sympy.primerange(200)) + ")")
n("CRootOf(x^99999 - 2, 0)")
n(1 << 10**7)
n(decimal.Decimal("1e999999999"))
n(sympy.Pow(9, 9**9, evaluate=False))
sh.untf(10**9, 3)
sh.Problem(itertools.count(), [1])
sh.Problem("[" * 10_000, [1])
sh.Problem("1," * 10**6, [1])
sh.Frame("[" * 10_000 + "]" * 10_000)
sh.Frame("{" * 10_000)
sh.Frame(sympy.SparseMatrix(10**6, 10**6, {}))
sh.read(io.StringIO('{"a":' * 100_000))
sh.Eigensteps([[1]], M=10**9)
sh.untf(3, 2).top_kill().frame().evalf(10**9)
sh.untf(5, 3).polytope().sample(10**12)
sh.untf(5000, 2001).polytope().volume()
"""


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="caps memory as Linux does")
def test_input_past_a_limit_is_refused_under_a_cap_on_memory():
    cases = PAST_A_LIMIT.strip().splitlines()
    code = """
import decimal, io, itertools, resource, sympy, exactsh as sh
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
def n(value):
    return sh.Problem([value], [1])
"""
    for k, case in enumerate(cases):
        code += (
            f"try:\n    {case}\nexcept sh.TooLargeError as e:\n    print({k}, len(str(e)) < 400)\n"
        )
    run = tools.python("-c", code, env={"OPENBLAS_NUM_THREADS": "1"})
    assert run.stdout.splitlines() == [f"{k} True" for k in range(len(cases))], run.stderr[-2000:]


def test_input_just_below_the_limits_is_read():
    assert sh.majorizes(["9" * 100_000], ["9" * 100_000])
    assert sh.majorizes(["(" * 50 + "1" + ")" * 50], ["1e-99999 * 1e99999"])
    assert sh.untf(5000, 3).N == 5000


@pytest.mark.parametrize("limit", [-1, "many"])
def test_a_limit_is_a_number(limit):
    with pytest.raises(sh.InputError, match="limit must be"):
        sh.untf(5, 3).polytope().vertices(limit=limit)


@pytest.mark.parametrize("kind", [sympy.Integer, sympy.Float, np.int32, np.float64, Fraction])
def test_a_limit_is_any_kind_of_number(kind):
    P = sh.untf(7, 3).polytope()
    assert len(P.vertices(limit=kind(600))) == 81
    with pytest.raises(sh.TooLargeError, match="limit of 10;"):
        P.vertices(limit=kind(10))


def test_unlimited_ends_with_its_block():
    P = sh.untf(7, 3).polytope()
    with pytest.raises(ZeroDivisionError), sh.unlimited():
        len(P.vertices(limit=10)) / 0
    with pytest.raises(sh.TooLargeError):
        P.vertices(limit=10)
