"""The local processes behind `--jobs`."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field
from multiprocessing.connection import Connection

from exactloc.errors import InputError
from exactloc_fuzz.dependencies import require_extra
from exactloc_fuzz.judge.trial import Session, Trial
from exactloc_fuzz.run.processes import kill_all_for_good, stopping_signals
from exactloc_fuzz.run.targets import Solver


@dataclass
class _Worker:
    """A process of the pool. It serves one campaign, so its solver is loaded and warmed up once."""

    stack: ExitStack = field(default_factory=ExitStack)
    session: Session | None = None


_worker: _Worker | None = None


def batch_session(trial: Trial) -> AbstractContextManager[Session]:
    """The solver for one batch. It outlasts the batch only in our own pool, which will stop it."""
    if _worker is None:
        return trial.session()
    if _worker.session is None:
        _worker.session = _worker.stack.enter_context(trial.session())
    return nullcontext(_worker.session)


@contextmanager
def local_pool(jobs: int, solver: Solver) -> Iterator[Executor]:
    """A process pool that ends at once, with its solvers, when the block or this process does."""
    require_extra()
    try:
        pickle.dumps(solver)
    except (pickle.PicklingError, AttributeError, TypeError):
        raise InputError("jobs: the solver must be a function at the top of a module") from None
    # Not fork: a solver library's threads do not survive it, and the solver would hang.
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (lifeline,))
    try:
        yield pool
    finally:
        held.close()
        # A worker may end halfway through sending a result. The pool would wait for the rest for
        # ever, unless its own copy of the pipe's writing end is closed. It has no public handle.
        vars(pool)["_result_queue"]._writer.close()
        pool.shutdown()
        lifeline.close()


def _start_worker(lifeline: Connection) -> None:
    global _worker
    _worker = _Worker()
    # Ctrl-C reaches the whole process group, and it is for the campaign to act on it.
    # A handler, unlike SIG_IGN, is not passed on to the solver.
    signal.signal(signal.SIGINT, lambda *_: None)
    for number in stopping_signals():
        signal.signal(number, lambda *_: _leave_after(None))
    _leave_after(lifeline)


def _leave_after(lifeline: Connection | None) -> None:
    """End this worker once the lifeline closes. A thread does it, since a solver may be hung."""

    def leave() -> None:
        if lifeline is not None:
            lifeline.poll(None)
        kill_all_for_good()
        os._exit(0)

    # No daemon: a worker that is told to exit must first wait for its solver to be killed.
    threading.Thread(target=leave).start()
