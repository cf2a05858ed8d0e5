"""The mathematics, as plain functions on tuples of scalars. Indices here count from 0."""
