"""Exact scalars: algebraic numbers, affine forms, rational functions, and their enclosures."""
