"""The characteristic polynomial of a rational matrix, in calls to FLINT that are all short.

Ctrl-C waits for FLINT to return, and FLINT's own method takes minutes on a matrix of order 1,000.
"""

from __future__ import annotations

from math import isqrt
from random import Random

from flint import fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly, nmod_mat
from gmpy2 import next_prime

from exactsh.limits import Budget
from exactsh.progress import Progress

# For order n and entries of b bits, FLINT takes the time of n⁴·b/this operations on terms, and a
# product takes n³·b/this. Both are measured.
_POLYNOMIAL_SPEED = 50_000
_PRODUCT_SPEED = 30_000
# Work up to this is left to one call, which returns in about a tenth of a second.
_ONE_CALL = 50_000
# A structured matrix with a few misprints has at most this many distinct eigenvalues.
_FEW = 12
_PRIME_BITS = 61  # FLINT's moduli fit a machine word


def charpoly(matrix: fmpq_mat, budget: Budget) -> fmpq_poly:
    """det(tI − A).

    >>> from exactsh.limits import UNLIMITED
    >>> charpoly(fmpq_mat([[2, 1], [1, 2]]) / 2, UNLIMITED)
    x^2 + (-2)*x + 3/4
    """
    integers, denominator = matrix.numer_denom()
    n, bits = matrix.nrows(), max(map(abs, integers.entries())).bit_length() + 1
    work = n**4 * bits // _POLYNOMIAL_SPEED
    if work <= _ONE_CALL:
        budget.spend(work)
        return matrix.charpoly()
    found = _with_few_eigenvalues(integers, bits, budget)
    if found is None:
        budget.spend(work)
        found = _by_residues(integers)
    return fmpq_poly(found(fmpz_poly([0, denominator])), denominator**n)


def _with_few_eigenvalues(A: fmpz_mat, bits: int, budget: Budget) -> fmpz_poly | None:
    """The characteristic polynomial χ, if q(A) = 0 for a squarefree q of low degree.

    Then χ is a product of powers of the factors of q. The series χ′/χ = Σ tr(A^k)/t^(k+1) is p/q,
    where p is the polynomial part of q times it. A factor has the power p/q′, taken at its roots.
    """
    n, q = A.nrows(), _likely_minimal_polynomial(A)
    if q is None or q.gcd(q.derivative()) != 1:
        return None
    growth = bits + n.bit_length()
    budget.spend(sum(n * n + n**3 * k * growth // _PRODUCT_SPEED for k in range(1, q.degree())))
    # The steps of Horner's rule for q(A) have the coefficients of p as their traces.
    traces, value = [n], A * 1
    for power in reversed(range(q.degree())):
        for k in range(n):
            value[k, k] += q[power]
        if power:
            traces.append(sum(int(value[k, k]) for k in range(n)))
            value *= A
    if value != fmpz_mat(n, n):
        return None
    p, slope, found = fmpq_poly(traces[::-1]), fmpq_poly(q.derivative()), fmpz_poly([1])
    for factor, _ in q.factor()[1]:
        residue = (p % factor) // (slope % factor)
        found *= factor ** int(residue[0])
    return found


def _likely_minimal_polynomial(A: fmpz_mat) -> fmpz_poly | None:
    """The first linear relation among v, Av, A²v, ... for one random v, if it comes early."""
    random = Random(0)
    vectors = [fmpz_mat([[random.getrandbits(20)] for _ in range(A.nrows())])]
    for _ in range(_FEW):
        vectors.append(A * vectors[-1])
        kernel, nullity = fmpz_mat([v.entries() for v in vectors]).transpose().nullspace()
        if nullity:
            relation = [kernel[k, 0] for k in range(len(vectors))]
            return fmpz_poly([c // relation[-1] for c in relation])
    return None


def _by_residues(A: fmpz_mat) -> fmpz_poly:
    """The characteristic polynomial modulo one prime after another, until it is determined.

    A coefficient is a sum of principal minors. By Hadamard's inequality it is at most the product
    of 1 + ‖row‖ over the rows.
    """
    bound = 1
    for row in A.tolist():
        bound *= 2 + isqrt(int(sum(x * x for x in row)))
    coefficients, modulus, prime = [0] * (A.nrows() + 1), 1, 2**_PRIME_BITS
    with Progress("Characteristic polynomial, bits") as progress:
        while modulus <= 2 * bound:
            prime = int(next_prime(prime))
            residues, inverse = nmod_mat(A, prime).charpoly().coeffs(), pow(modulus, -1, prime)
            for k, residue in enumerate(residues):  # the Chinese remainder theorem
                coefficients[k] += modulus * ((int(residue) - coefficients[k]) * inverse % prime)
            modulus *= prime
            progress.update(min(modulus, bound).bit_length(), bound.bit_length())
    return fmpz_poly([c - modulus if 2 * c > modulus else c for c in coefficients])
