"""What lies behind `formula`, `factors` and `lambdify`: the closed form of Step B, in sympy."""
