"""Exact polyhedra, given by affine forms with rational coefficients that are nonnegative."""
