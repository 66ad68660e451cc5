"""The exactloc-fuzz command."""
