"""Telling a solver that hangs from one that is slow to start, or was stalled once."""

import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from exactloc_fuzz.run.processes import out_of_time
from exactloc_fuzz.run.reply import Reply, Verdict

# A first call may import or compile for this long, plus so many times the time limit.
_WARM_UP_SECONDS = 10.0
_WARM_UP_FACTOR = 3
_LEAST_HASTY_SECONDS = 0.2
_HASTY_FACTOR = 10


class Line(NamedTuple):
    """A way to reach a solver.

    `ask` takes the seconds allowed and a problem's text. `revive` starts the solver's process
    if it has one that is not running, and says whether it did.
    """

    ask: Callable[[float, str], Reply]
    revive: Callable[[], bool] = lambda: False


class Caller:
    """Asks a solver. The first time-out that it reports has been confirmed with far more time."""

    def __init__(self, line: Line, seconds: float) -> None:
        self._line, self._seconds = line, seconds
        self._patience = _WARM_UP_SECONDS + _WARM_UP_FACTOR * seconds
        self._has_hung = False
        self._times: deque[float] = deque(maxlen=25)
        # The slowest call paid for any lazy import, so its problem warms a new process up.
        self._slowest: tuple[float, str] | None = None

    def ask(self, text: str, *, hasty: bool = False) -> Reply:
        """The reply. `hasty` gives up far sooner on a solver that is known to hang."""
        if self._has_hung:
            return self._timed(self._hasty_limit() if hasty else self._seconds, text)[0]
        is_first = self._slowest is None
        if not is_first and not _is_late(reply := self._timed(self._seconds, text)[0]):
            return reply
        reply, seconds = self._timed(self._patience, text)
        if _is_late(reply) and not is_first:
            reply = reply._replace(cause=out_of_time(self._seconds))
        elif seconds > self._seconds:  # Now it is warm, or else it has stalled only once.
            reply, _ = self._timed(self._seconds, text)
        self._has_hung = _is_late(reply)
        return reply

    def _timed(self, limit: float, text: str) -> tuple[Reply, float]:
        if self._line.revive() and self._slowest is not None:
            self._line.ask(self._patience, self._slowest[1])
            self._line.revive()
        start = time.monotonic()
        reply = self._line.ask(limit, text)
        seconds = time.monotonic() - start
        if reply.failure is None:
            self._times.append(seconds)
            self._slowest = max(self._slowest or (0.0, ""), (seconds, text))
        return reply, seconds

    def _hasty_limit(self) -> float:
        times = sorted(self._times)
        usual = times[(len(times) - 1) // 2] if times else self._seconds / _HASTY_FACTOR**2
        return min(self._seconds, max(_LEAST_HASTY_SECONDS, _HASTY_FACTOR * usual))


def _is_late(reply: Reply) -> bool:
    return reply.failure is Verdict.TIMEOUT
