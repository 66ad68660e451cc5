"""The independent checker of exactloc certificates. It needs only the standard library."""

from importlib import import_module
from typing import TYPE_CHECKING

from .certificate import Invalid, Unreadable

__all__ = ["Invalid", "Summary", "Unreadable", "verify", "verify_file"]

if TYPE_CHECKING:
    from .summary import Summary
    from .verdict import verify, verify_file
else:

    def __getattr__(name: str) -> object:
        # Imported on first use, since a solver that needs one rule should not wait for all.
        if name not in __all__:
            raise AttributeError(f"module 'exactloc_check' has no attribute {name!r}")
        return getattr(import_module(".verdict", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
