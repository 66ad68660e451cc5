"""The independent checker of exactloc certificates. It needs only the standard library."""

from .certificate import Invalid, Unreadable
from .summary import Summary
from .verdict import verify, verify_file

__all__ = ["Invalid", "Summary", "Unreadable", "verify", "verify_file"]
