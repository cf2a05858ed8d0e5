"""Text, LaTeX, pictures and widgets of plain sympy data."""
