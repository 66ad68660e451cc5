"""Running a solver so that a fault of ours is told apart from the caller's own exceptions."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from exactloc.collector import collector_paused
from exactloc.errors import ExactlocError, InputError, InternalError, quoted
from exactloc.model.document import problem_to_dict
from exactloc.model.problem import Problem
from exactloc_check.certificate import Invalid


def require_problem(problem: object) -> None:
    """Refuse what is no `Problem`, and say how to make one."""
    if not isinstance(problem, Problem):
        maker = "problem_from_dict" if isinstance(problem, dict) else "read"
        raise InputError(f"expected a Problem, found {quoted(problem)}; see exactloc.{maker}")


@contextmanager
def guarded(
    problem: Problem, method: str, progress: Callable[[str], None] | None
) -> Iterator[Callable[[str], None]]:
    """Yields the function that reports progress. A failure within becomes an `InternalError`."""
    if progress is not None and not callable(progress):
        raise InputError(f"progress: expected a function, found {quoted(progress)}")
    theirs: list[Exception] = []

    def report(status: str) -> None:
        try:
            if progress is not None:
                progress(status)
        except Exception as error:  # It passes through: raising is how a caller stops a run.
            theirs.append(error)
            raise

    try:
        with collector_paused():
            yield report
    except Exception as error:
        if theirs or isinstance(error, ExactlocError | MemoryError):
            raise
        if isinstance(error, Invalid):
            cause = f"the checker rejected the result of {method!r}: {error}"
        else:
            cause = f"the method {method!r} failed with {error!r}"
        raise _fault(problem, cause) from error


def _fault(problem: Problem, cause: str) -> InternalError:
    """The error for a fault of our own, with the problem saved for a report."""
    import tempfile

    try:
        with tempfile.NamedTemporaryFile(
            "w", prefix="exactloc-bug-", suffix=".problem.json", delete=False
        ) as stream:
            json.dump(problem_to_dict(problem), stream)
        saved = f"The problem is saved as {stream.name}; please attach it to a bug report."
    except OSError as error:
        saved = f"The problem could not be saved ({error.strerror}); please report the bug with it."
    return InternalError(f"{cause}. This is a fault in exactloc, not in the input. {saved}")
