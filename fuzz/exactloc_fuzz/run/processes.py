"""A solver's process: listening to it within limits, and stopping it with its children."""

import os
import selectors
import signal
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

from exactloc.errors import InputError
from exactloc_fuzz.run.reply import Reply, Verdict

MAX_OUTPUT = 16 * 2**20
"""Bytes of standard output for one problem."""

KEPT = 16 * 2**10
"""Bytes kept from the end of a log, or from the start of a flood."""

_POLL_SECONDS = 0.05
_alive: set["Child"] = set()
_starting = threading.Lock()


class Child:
    """A running process, which leads a session of its own so that its children can be found."""

    def __init__(self, arguments: Sequence[str], stdin: IO[bytes] | int) -> None:
        if os.name != "posix":
            raise InputError("running a solver as a process needs Linux, macOS or WSL")
        pipe = subprocess.PIPE
        try:
            with _starting:
                self.process = subprocess.Popen(
                    arguments, stdin=stdin, stdout=pipe, stderr=pipe, start_new_session=True
                )
                _alive.add(self)
        except OSError as error:
            raise InputError(f"the solver cannot start: {error}") from None

    def listen(self, seconds: float, *, one_line: bool = False) -> Reply:
        """What it prints until it exits, or until a line ends. After a failure, call `stop`."""
        output, log = bytearray(), bytearray()
        failure, cause = self._collect(output, log, seconds, one_line)
        if failure is not None:
            del output[KEPT:]
        return Reply(output.decode(errors="replace"), log.decode(errors="replace"), failure, cause)

    def _collect(
        self, output: bytearray, log: bytearray, seconds: float, one_line: bool
    ) -> tuple[Verdict | None, str]:
        process, deadline = self.process, time.monotonic() + seconds
        assert process.stdout is not None and process.stderr is not None
        with selectors.DefaultSelector() as selector:
            selector.register(process.stdout, selectors.EVENT_READ, output)
            selector.register(process.stderr, selectors.EVENT_READ, log)
            while selector.get_map():
                # A child left in the background keeps the pipes open, so their end is no signal.
                exited = process.poll() is not None
                before = len(output)
                for key, _ in selector.select(0 if exited else _POLL_SECONDS):
                    if chunk := os.read(key.fd, 2**16):
                        key.data.extend(chunk)
                    else:
                        selector.unregister(key.fileobj)
                del log[:-KEPT]
                if len(output) > MAX_OUTPUT:
                    return Verdict.MALFORMED_OUTPUT, f"it printed more than {MAX_OUTPUT:,} bytes"
                if one_line and output.endswith(b"\n"):
                    return None, ""
                if exited and len(output) == before:
                    break
                if not exited and time.monotonic() > deadline:
                    return Verdict.TIMEOUT, out_of_time(seconds)
        try:
            status = process.wait(max(deadline - time.monotonic(), _POLL_SECONDS))
        except subprocess.TimeoutExpired:
            return Verdict.TIMEOUT, out_of_time(seconds)
        return (Verdict.CRASH, _ending(status)) if status or one_line else (None, "")

    def stop(self) -> None:
        """Kill the process and all that it started, and release its pipes."""
        _kill_family(self.process)
        with _starting:  # If we are killing all for good, its death must not pass for a crash.
            _alive.discard(self)
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout, self.process.stderr):
            if stream is not None:
                with suppress(OSError):
                    stream.close()


def kill_all_for_good() -> None:
    """Kill every solver that this process has started, and let no other start."""
    _starting.acquire()
    for child in list(_alive):
        _kill_family(child.process)


def _kill_family(process: "subprocess.Popen[bytes]") -> None:
    """Kill the session that `process` began, and its descendants in other sessions."""
    import psutil

    leader = process.pid
    doomed: list[int] = []
    if process.poll() is None:
        with suppress(OSError, psutil.Error):
            os.killpg(leader, signal.SIGSTOP)  # So that it starts nothing while we look.
            doomed += [child.pid for child in psutil.Process(leader).children(recursive=True)]
    with suppress(OSError):
        os.killpg(leader, signal.SIGKILL)
    for pid in psutil.pids():
        with suppress(OSError):
            if pid in doomed or os.getsid(pid) == leader:
                os.kill(pid, signal.SIGKILL)


def stopping_signals() -> list[signal.Signals]:
    """The signals that would end this process with no clean-up. An ignored one stays so."""
    numbers = (signal.SIGTERM, signal.SIGHUP) if os.name == "posix" else ()
    return [number for number in numbers if signal.getsignal(number) is signal.SIG_DFL]


def out_of_time(seconds: float) -> str:
    """The cause of a time-out."""
    return f"it did not finish within {seconds:g} s"


def _ending(status: int) -> str:
    if status >= 0:
        return f"it exited with status {status}"
    return f"it was killed by signal {-status} ({signal.strsignal(-status)})"
