"""Step A: from a problem to its tables of eigensteps."""
