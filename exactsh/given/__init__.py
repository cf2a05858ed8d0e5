"""Questions about a matrix that the user brings."""
