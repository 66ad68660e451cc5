"""Calling a Python solver in this process."""

import inspect
import json
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from exactloc.errors import InputError, ScopeError
from exactloc.results.infeasibility import InfeasibleError
from exactloc_fuzz.run.arrays import on_arrays
from exactloc_fuzz.run.processes import KEPT, out_of_time
from exactloc_fuzz.run.protocol import answer_text
from exactloc_fuzz.run.reply import Reply, Verdict

# It takes a dict or a TypedDict of its own, or with `--call` one or two arrays.
SolverFunction: TypeAlias = Callable[..., object]


class _Overdue(BaseException):
    """No Exception, so that a solver's own handlers let it through."""


def require_signature(function: SolverFunction, call: str | None) -> None:
    """A function that cannot take the arguments is wrongly used, not faulty."""
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # Compiled functions need not have one.
        return
    arguments = (call or "problem").split(",")
    try:
        signature.bind(*arguments)
    except TypeError as error:
        raise InputError(
            f"the function cannot be called with ({', '.join(arguments)}): {error}; "
            "choose its arguments with --call points or --call points,weights, or wrap it"
        ) from None


def reply_of(function: SolverFunction, call: str | None, text: str) -> Reply:
    """The function's reply to the problem that `text` spells. `call` names its arrays, if any."""
    try:
        document = json.loads(text)
        answer = function(document) if call is None else on_arrays(function, call, document)
        return Reply(answer_text(answer))
    except InfeasibleError:
        return Reply(answer_text({"infeasible": True}))
    except ScopeError as error:
        return Reply("", "", Verdict.UNSUPPORTED, str(error))
    except (Exception, SystemExit) as error:
        frames = error.__traceback__
        while frames is not None and frames.tb_frame.f_globals.get("__package__") == __package__:
            frames = frames.tb_next  # The first ones are ours.
        log = "".join(traceback.format_exception(type(error), error, frames))
        first_line = str(error).strip().partition("\n")[0][:300]
        cause = f"it raised {type(error).__name__}: {first_line}".removesuffix(": ")
        return Reply("", log[-KEPT:], Verdict.CRASH, cause)


def reply_within(function: SolverFunction, call: str | None, seconds: float, text: str) -> Reply:
    """As `reply_of`, with a time limit wherever a signal can enforce one: on the main thread."""
    if threading.current_thread() is not threading.main_thread() or not hasattr(signal, "SIGALRM"):
        return reply_of(function, call, text)
    try:
        with _alarm(seconds):
            return reply_of(function, call, text)
    except _Overdue:
        return Reply("", "", Verdict.TIMEOUT, out_of_time(seconds))


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    def ring(*_: object) -> None:
        raise _Overdue

    start = time.monotonic()
    handler = signal.signal(signal.SIGALRM, ring)
    # It rings again each second, in case a bare `except` swallows the first ring.
    earlier, interval = signal.setitimer(signal.ITIMER_REAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL if handler is None else handler)
        if earlier:  # A test runner's own time limit keeps running.
            left = earlier - (time.monotonic() - start)
            signal.setitimer(signal.ITIMER_REAL, max(left, 0.001), interval)
