"""The exceptions and warnings that exactloc raises on purpose."""


class ExactlocError(Exception):
    """Base of every exactloc error."""


class InputError(ExactlocError, ValueError):
    """Input that cannot be used. The message names the place and the cause."""

    def at(self, place: str) -> "InputError":
        """The same error, with an enclosing place put before its message."""
        return type(self)(f"{place}: {self}")


class ScopeError(InputError):
    """A valid problem that the chosen method or view does not cover."""


class UndecidedError(ScopeError):
    """Neither a feasible placement nor a proof that there is none was found."""


class InternalError(ExactlocError):
    """A fault in exactloc itself, such as a result that the checker rejected."""


class InputWarning(UserWarning):
    """Input that was read, but perhaps not as its author meant it."""


def quoted(value: object) -> str:
    """A user's value as it appears in a message: escaped, and cut short if long."""
    try:
        shown = repr(value)
    except (ValueError, RecursionError):  # an int past Python's digit limit, or deep nesting
        return f"a very large {type(value).__name__}"
    return shown if len(shown) <= 60 else f"{shown[:45]}…{shown[-10:]}"
