"""The exactloc-check command."""

import argparse
import gc
import sys
from collections.abc import Sequence

from .certificate import Invalid, Unreadable
from .progress import status_line
from .streams import open_missing_streams, say
from .verdict import FORMATS, verify_file


def main(arguments: Sequence[str] | None = None) -> int:
    """Print the verdict. The status is 0 only for a valid certificate."""
    open_missing_streams()
    parser = argparse.ArgumentParser(
        description="Verify an exactloc certificate in exact arithmetic.",
        epilog="Exit status: 0 valid, 1 invalid, 2 no readable certificate, 3 internal fault.",
    )
    parser.add_argument("certificate", help="a certificate file, or - for standard input")
    parser.add_argument(
        "--version", action="version", version=f"checker of {' and '.join(FORMATS)}"
    )
    path = parser.parse_args(arguments).certificate
    was_collecting = gc.isenabled()
    gc.disable()  # Nothing here makes cycles, and looking for them doubles the reading time.
    try:
        with status_line("checking"):
            summary = verify_file(path)
        return _report(str(summary), 0)
    except Invalid as error:
        return _report(f"INVALID: {error}", 1)
    except Unreadable as error:
        reason, status = str(error), 2
    except MemoryError:
        reason, status = "there is not enough memory to check this file", 2
    except KeyboardInterrupt:
        reason, status = "interrupted before a verdict", 130
    except Exception as error:  # Python's own status, 1, would read as a verdict.
        reason, status = f"internal fault: {error!r}", 3
    finally:
        if was_collecting:
            gc.enable()
    say(f"error: {path}: {reason}", sys.stderr)
    return status


def _report(verdict: str, status: int) -> int:
    error = say(verdict, sys.stdout)
    if error is None or isinstance(error, BrokenPipeError):
        return status
    say(f"error: cannot write the verdict: {error.strerror}", sys.stderr)
    return status or 2
