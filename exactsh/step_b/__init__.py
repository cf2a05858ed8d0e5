"""Step B: from a table to a matrix, and back. Indices here count from 0."""
