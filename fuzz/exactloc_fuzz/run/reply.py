"""What a solver printed, and the verdicts that it can get."""

from enum import StrEnum
from typing import NamedTuple


class Verdict(StrEnum):
    """What one run of a solver showed. Each member is also its name in reports."""

    CORRECT = "correct"
    UNSUPPORTED = "unsupported"
    INFEASIBLE_ANSWER = "infeasible-answer"
    WRONGLY_INFEASIBLE = "wrongly-infeasible"
    NOT_OPTIMAL = "not-optimal"
    WRONG_OBJECTIVE = "wrong-objective"
    INVALID_FLOW = "invalid-flow"
    MALFORMED_OUTPUT = "malformed-output"
    CRASH = "crash"
    TIMEOUT = "timeout"

    @property
    def is_fault(self) -> bool:
        """Whether this counts against the solver."""
        return self not in (Verdict.CORRECT, Verdict.UNSUPPORTED)


class Reply(NamedTuple):
    """What a solver printed. `failure` is set, with its `cause`, if it did not end normally."""

    output: str
    log: str = ""
    failure: Verdict | None = None
    cause: str = ""
