"""Many examples, with their findings and their summary."""
