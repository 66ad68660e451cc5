"""The rule for the regions of all optimal locations."""
