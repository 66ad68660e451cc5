"""The status line, which the commands share with exactloc-check."""

from exactloc_check.progress import status_line

__all__ = ["status_line"]
