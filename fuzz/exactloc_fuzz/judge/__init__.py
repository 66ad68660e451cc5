"""Judging a solver's reply against a certified result."""
