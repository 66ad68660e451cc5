"""The entry point."""

import gc
from collections.abc import Sequence


def script() -> int:
    """`main`, for a process that ends with it: the last collection would only cost time."""
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)  # Large inputs are millions of objects, and none is in a cycle.
    try:
        # Only now, since collections during these imports would slow the start.
        from exactloc.cli.group import exactloc
        from exactloc.cli.status import exit_status

        return exit_status(exactloc, "exactloc", arguments)
    finally:
        gc.set_threshold(*thresholds)
