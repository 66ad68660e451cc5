"""Fuzz testing of location solvers."""
