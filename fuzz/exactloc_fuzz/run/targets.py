"""The three ways to reach a solver: a command, a named Python function, or a callable."""

import json
import os
import re
import shlex
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from exactloc.errors import InputError, quoted
from exactloc.writers.report import printable
from exactloc_fuzz.dependencies import require_extra
from exactloc_fuzz.run.calling import SolverFunction, reply_within, require_signature
from exactloc_fuzz.run.processes import KEPT, Child
from exactloc_fuzz.run.reply import Reply, Verdict
from exactloc_fuzz.run.timing import Line

DEFAULT_TIMEOUT = 10.0

_LOADING_SECONDS = 120
_SHELL_CANNOT_RUN = (126, 127)
# What shells, loaders and interpreters say when the program that they were given is unusable.
_CANNOT_LOAD = re.compile(
    r"not found|no such file|permission denied|no module named|importerror|syntax ?error"
    r"|indentationerror|(can't|cannot|could not|unable to) (open|find|access|execute)",
    re.IGNORECASE,
)
# What Python, Node.js and R say when a running program needs a module that is not installed.
_MISSING_MODULE = re.compile(
    r"^(it raised )?(ModuleNotFound|Import)Error: .*\Z"
    r"|^Error.*(Cannot find (module|package)|there is no package called).*",
    re.MULTILINE,
)
_SERVE = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from exactloc_fuzz.run.worker import serve; serve(*sys.argv[1:3])"
)


@dataclass(frozen=True)
class Command:
    """A solver that `sh` starts once per problem, with the problem on standard input.

    >>> Command("node solver.js")
    Command(line='node solver.js')
    """

    line: str

    def __post_init__(self) -> None:
        if not isinstance(self.line, str) or not self.line.strip() or "\0" in self.line:
            raise InputError(f"expected a command line, found {quoted(self.line)}")


@dataclass(frozen=True)
class Function:
    """A Python solver, named as "module:function" or "file.py:function".

    It is loaded once, in a process of its own, so that it can hang or crash without harm.

    >>> Function("exactloc_fuzz.adapters.highs:solve").name
    'exactloc_fuzz.adapters.highs:solve'
    """

    name: str

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"[^\0]+:[\w.]+", self.name):
            raise InputError(f"expected module:function, found {quoted(self.name)}")


Solver: TypeAlias = Command | Function | Callable[..., object]
"""A callable takes the problem as a dict, or with `call` its arrays."""


def solver_of(solver: Solver) -> Solver:
    """`solver`, if it is one."""
    if isinstance(solver, Command | Function):
        require_extra()
    elif not callable(solver):
        raise InputError(f"expected a callable, a Command or a Function, found {quoted(solver)}")
    return solver


def solver_option(solver: Solver) -> str:
    """How the command line names this solver."""
    if isinstance(solver, Command):
        return f"--command {shlex.quote(solver.line)}"
    return f"--python {shlex.quote(function_name(solver))}"


def function_name(solver: Function | SolverFunction) -> str:
    """A Python solver as "module:function" or "file.py:function"."""
    if isinstance(solver, Function):
        return solver.name
    name = getattr(solver, "__qualname__", "<unnamed>")
    if "<" in name:  # A lambda or a local function: the user must give it a name first.
        return "MODULE:FUNCTION"
    # A script or a test module need not be importable by name, so its file is the safer address.
    module = sys.modules.get(solver.__module__)
    file = getattr(module, "__file__", None)
    by_file = file and (solver.__module__ == "__main__" or not _is_in_package(file))
    return f"{file if by_file else solver.__module__}:{name}"


def _is_in_package(file: str) -> bool:
    return os.path.exists(os.path.join(os.path.dirname(file), "__init__.py"))


@contextmanager
def line_to(solver: Solver, call: str | None, seconds: float) -> Iterator[Line]:
    """Yields the way to ask the solver. Nothing is left running."""
    if isinstance(solver, Command):
        yield Line(partial(_run, solver.line))
    elif isinstance(solver, Function):
        host = _Host(solver.name, call, seconds)
        try:
            yield Line(host.ask, host.revive)
        finally:
            host.stop()
    else:
        require_signature(solver, call)
        yield Line(partial(reply_within, solver, call))


def require_modules(reply: Reply) -> None:
    """A crash for want of a module is a fault of the installation, not of the solver."""
    if reply.failure is Verdict.CRASH:
        for text in (reply.cause, reply.log.strip()):
            if missing := _MISSING_MODULE.search(text):
                cause = printable(missing[0].removeprefix("it raised "))
                raise InputError(f"the solver cannot start: {cause}; install what it needs")


def _run(line: str, seconds: float, text: str) -> Reply:
    data = text.encode()
    source, sink = os.pipe()
    # We keep the reading end too: what is left in the pipe shows whether the solver read it.
    with open(source, "rb") as stdin:
        threading.Thread(target=_feed, args=(sink, data), daemon=True).start()
        child = Child(["/bin/sh", "-c", line], stdin)
        try:
            reply = child.listen(seconds)
        finally:
            child.stop()
        os.set_blocking(source, True)  # Node.js, for one, leaves it non-blocking.
        unread = stdin.read() == data
    if reply.failure is Verdict.CRASH:
        refused, missing = (
            child.process.returncode in _SHELL_CANNOT_RUN,
            _CANNOT_LOAD.search(reply.log),
        )
        if (unread and (refused or missing)) or (refused and missing):
            raise _cannot_start(line, reply)
    return reply


def _feed(pipe: int, data: bytes) -> None:
    with suppress(BrokenPipeError), open(pipe, "wb") as stream:
        stream.write(data)


def _cannot_start(name: str, reply: Reply) -> InputError:
    lines = reply.log.strip().splitlines() or [reply.cause]
    telling = [line for line in lines if _CANNOT_LOAD.search(line)] or lines
    return InputError(f"the solver {quoted(name)} cannot start: {printable(telling[-1].strip())}")


class _Host:
    """The worker process of a `Function`, started anew whenever it has died or been stopped."""

    def __init__(self, name: str, call: str | None, seconds: float) -> None:
        self._name, self._call, self._seconds = name, call, seconds
        self._child: Child | None = None

    def revive(self) -> bool:
        if is_stopped := self._child is None:
            self._start()
        return is_stopped

    def ask(self, seconds: float, text: str) -> Reply:
        child = self._child or self._start()
        assert child.process.stdin is not None
        with suppress(BrokenPipeError):  # Listening tells how it died.
            child.process.stdin.write(text.encode())
            child.process.stdin.flush()
        heard = child.listen(seconds, one_line=True)
        if heard.failure is not None:
            self.stop()
            return heard
        output, log, failure, cause = json.loads(heard.output)
        return Reply(output, (heard.log + log)[-KEPT:], failure and Verdict(failure), cause)

    def _start(self) -> Child:
        arguments = [sys.executable, "-c", _SERVE, self._name, self._call or ""]
        self._child = Child([*arguments, os.getcwd(), *sys.path], subprocess.PIPE)
        greeting = self._child.listen(max(self._seconds, _LOADING_SECONDS), one_line=True)
        if greeting.failure is not None:
            raise _cannot_start(self._name, greeting)
        return self._child

    def stop(self) -> None:
        if self._child is not None:
            self._child.stop()
            self._child = None
