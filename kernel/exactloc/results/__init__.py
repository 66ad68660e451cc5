"""Picks a method, and has the result checked."""
