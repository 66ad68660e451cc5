"""The packages of the `fuzz` extra."""

from importlib.util import find_spec

_MODULES = ("hypothesis", "psutil")


class MissingExtra(ImportError):
    """The `fuzz` extra is not installed."""


def require_extra() -> None:
    """Say how to install the extra, if a part of it is missing."""
    if missing := [module for module in _MODULES if find_spec(module) is None]:
        raise MissingExtra(
            f"fuzzing needs {' and '.join(missing)}: "
            'run pip install ".[fuzz]" in the exactloc checkout'
        )
