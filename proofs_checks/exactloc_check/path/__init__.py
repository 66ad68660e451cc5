"""The rule for the optimum at every link factor."""
