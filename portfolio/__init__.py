"""A parallel route optimiser."""
