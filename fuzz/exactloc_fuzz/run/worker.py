"""The process that hosts a `Function`. It reads one problem a line, and writes one reply a line."""

import json
import os
import pkgutil
import runpy
import sys
from typing import cast

from exactloc.errors import InputError
from exactloc_fuzz.run.calling import SolverFunction, reply_of, require_signature


def serve(name: str, call: str) -> None:
    """Load the function, print an empty line, and answer until the input ends."""
    # The solver may print, from C too, or read. Neither may touch the two channels.
    requests, replies = open(os.dup(0), encoding="utf-8"), open(os.dup(1), "w", encoding="utf-8")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    sys.argv = [name]
    function = _load(name)
    try:
        require_signature(function, call or None)
    except InputError as error:
        raise SystemExit(str(error)) from None
    print(file=replies, flush=True)
    for line in requests:
        reply = reply_of(function, call or None, line)
        sys.stderr.flush()
        print(json.dumps(reply), file=replies, flush=True)


def _load(name: str) -> SolverFunction:
    source, _, attribute = name.rpartition(":")
    if source.endswith(".py"):
        sys.path.insert(0, os.path.dirname(os.path.abspath(source)))
        function = runpy.run_path(source).get(attribute)
    else:
        function = pkgutil.resolve_name(name)
    if not callable(function):
        raise SystemExit(f"{source} has no function {attribute!r}")
    return cast(SolverFunction, function)
