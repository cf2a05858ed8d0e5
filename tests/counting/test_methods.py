from gmpy2 import mpq
from hypothesis import given

import exactsh as sh
from exactsh.counting import methods, residues
from exactsh.limits import Budget
from exactsh.numbers.terms import to_mpq
from tests.oracle import integer_tables, problems

FREE = Budget(None, "")


def parts(data):
    data = sh.Problem(*data)._data
    return methods._parts(data.spectrum, data.diagonal)


@given(problems(most=5, low=0, high=5))
def test_residues_and_counts_give_one_volume(data):
    for part in parts(data):
        by_counts = to_mpq(part.polynomial(FREE).coeffs()[-1])
        spectrum, diagonal = (tuple(map(mpq, s)) for s in (part.spectrum, part.diagonal))
        assert residues.volume(spectrum, diagonal, FREE) == by_counts > 0


@given(problems(most=4, low=0, high=4))
def test_the_interpolated_polynomial_counts_tables_beyond_its_nodes(data):
    for part in parts(data):
        scaled = ([3 * x for x in s] for s in (part.spectrum, part.diagonal))
        assert part.polynomial(FREE)(3) == sum(1 for _ in integer_tables(*scaled))
