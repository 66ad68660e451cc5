"""Results as text, and in other programs' formats."""
