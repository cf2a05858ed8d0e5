"""Claims about a matrix with symbols, on the set that the assumptions describe."""
