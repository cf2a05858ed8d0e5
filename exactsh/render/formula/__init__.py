"""A matrix in closed form, as text, as LaTeX and as a program."""
