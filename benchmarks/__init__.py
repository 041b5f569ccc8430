"""Measurements against other solvers. Not part of the installed package."""
