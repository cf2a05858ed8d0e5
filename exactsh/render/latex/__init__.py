"""LaTeX for a manuscript."""
