"""exactsh beside plain sympy, PPL, Normaliz and lrcalc. See docs/benchmarks.md."""
