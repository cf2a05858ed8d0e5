"""Equiangular frames and unbiased bases in number fields of high degree, as sympy matrices."""

from sympy import I, Matrix, Rational, cos, exp, eye, pi, sin, sqrt


def orbit(psi):
    """The d² shifts and modulations of a fiducial vector."""
    d = len(psi)
    return Matrix(d, d * d, lambda k, j: exp(2 * pi * I * (j * k % d) / d) * psi[(k - j // d) % d])


def fiducial_4():
    """Zauner's: a combination of two eigenvectors of his unitary of order 3."""
    rho = exp(I * pi / 4)
    first, second = Matrix([rho + 1, I, rho - 1, I]) / sqrt(6), Matrix([0, 1, 0, -1]) / sqrt(2)
    return list(sqrt(3 - 3 / sqrt(5)) * first + rho * sqrt(1 + 3 / sqrt(5)) * second)


def fiducial_5():
    """From the tables that go with Appleby, Yadsan-Appleby and Zauner, arXiv:1209.1813."""
    a, r, t = sqrt(3), sqrt(5), sin(pi / 5)
    b = I * sqrt(5 * a + (5 + 3 * r) * t)
    u = (3 - a) * (3 * r - 5) / 4 - 15 * I * (a - 1) * (r + 1) / 4
    v = r * t * (3 * (a - 1) + I * (a - 3))
    p = a * b * (I * ((r + 3) * t + (1 - r) / 2) - (r + 1) * t - 1)
    q = b * I * ((12 - 14 * a - 6 * a * r) * t + (9 - a) * r + 15 - a) / 4
    q += b * (((4 * a + 6) * r + 8 * a + 6) * t - (a + 3) * r - 3 * a - 15) / 4
    return [2 * (3 - a) * (r + 5), u + v + p, u - v + q, u - v - q, u + v - p]


def fiducial_7():
    """Appleby's."""
    c = -sqrt(sqrt(2) + 1) / 2
    signs = (1 if r in (1, 2, 4) else -1 for r in range(1, 7))
    rest = (sqrt((4 - sqrt(2)) / 28) * (c + s * I * sqrt(1 - c**2)) for s in signs)
    return [sqrt((2 + 3 * sqrt(2)) / 14), *rest]


def fiducial_8():
    """From the same tables as that in dimension 5."""
    r, t, b, c = sqrt(2), cos(pi / 8), I * sqrt(sqrt(5) - 1), 3 - sqrt(5)
    u, v, w, z = c * (I - 1), 2 * b * t * (I + r - 1), b * r * (1 + I), c * t * (I * r + 2 - r)
    odd = [u + v - w + z, u + v + w - z, u - v - w - z, u - v + w + z]
    return [x for pair in zip([2 * c, -2 * I * r * b, -2 * c, 2 * I * r * b], odd) for x in pair]


def harmonic(n, rows, factor=1):
    return Matrix([[exp(2 * pi * I * (j * k % n) / n) * factor for j in range(n)] for k in rows])


def paley(q):
    """q unit vectors in (q − 1)/2 dimensions, for a prime q that is 3 modulo 4."""
    return harmonic(q, sorted({k * k % q for k in range(1, q)}), sqrt(Rational(2, q - 1)))


def eleven():
    z = 1 + sqrt(2) + sqrt(3) + sqrt(5) + I * (1 + sqrt(1 + sqrt(2)))
    return harmonic(11, (1, 3, 4, 5, 9), z)


def unbiased(p):
    """p + 1 mutually unbiased bases, for an odd prime p."""
    chirps = Matrix(p, p * p, lambda k, j: exp(2 * pi * I * ((j // p * k + j) * k % p) / p))
    return eye(p).row_join(chirps / sqrt(p))
