"""Counts, volumes and samples of the tables of a problem."""
