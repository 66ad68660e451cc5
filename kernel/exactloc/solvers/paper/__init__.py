"""Algorithms 4.1 and 4.4 of Maier (2015)."""
