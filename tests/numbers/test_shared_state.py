"""Settings that a process shares stay as the user had them, also under threads."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy
from flint import ctx

import exactsh as sh
from exactsh.wording import long_integers


def test_threads_get_the_right_digits_and_leave_the_settings_alone():
    def work(k):
        text = sh.Frame([[f"10^5000 + {k}"]]).text()
        digits = sh.Frame([[f"sqrt({k} + sqrt(7 + cos(pi/7)))"] * 9]).evalf(20 * k)
        return text, digits, sh.untf(7, 3).eigensteps().frame().evalf(10 * k)

    def settings():
        return ctx.prec, getattr(sys, "get_int_max_str_digits", int)()

    before, interval = settings(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(work, range(1, 17)))
    finally:
        sys.setswitchinterval(interval)
    assert settings() == before and found == list(map(work, range(1, 17)))
    exact = sympy.sqrt(16 + sympy.sqrt(7 + sympy.cos(sympy.pi / 7)))
    assert abs(found[-1][1][0] - exact.n(400)) < sympy.Rational(1, 10**318)


@pytest.mark.skipif(not hasattr(sys, "get_int_max_str_digits"), reason="Python has no such limit")
def test_the_limit_on_digits_stays_lifted_until_the_last_user_leaves():
    before = sys.get_int_max_str_digits()
    first, second = long_integers(), long_integers()
    first.__enter__()
    with second:
        first.__exit__(None, None, None)
        assert len(str(10**5000)) == 5001
    assert sys.get_int_max_str_digits() == before
