"""The exactloc command."""
