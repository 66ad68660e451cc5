"""Fuzz testing of location solvers: the smallest problem that one gets wrong, with proof."""

from typing import TYPE_CHECKING

from exactloc_fuzz.assertion import assert_correct
from exactloc_fuzz.campaign import run_campaign
from exactloc_fuzz.extra import require_extra as _require_extra
from exactloc_fuzz.findings import Finding
from exactloc_fuzz.summary import Summary
from exactloc_fuzz.targets import Command, Function
from exactloc_fuzz.trial import examine
from exactloc_fuzz.verdicts import Judgement, Verdict

__all__ = [
    "Command",
    "Finding",
    "Function",
    "Judgement",
    "Summary",
    "Verdict",
    "assert_correct",
    "examine",
    "gauges",
    "problems",
    "run_campaign",
]

if TYPE_CHECKING:
    from exactloc_fuzz.strategies import gauges, problems
else:

    def __getattr__(name: str) -> object:
        # Hypothesis is slow to import, and every solver's process imports this package.
        if name not in ("gauges", "problems"):
            raise AttributeError(f"module 'exactloc_fuzz' has no attribute {name!r}")
        _require_extra()
        from exactloc_fuzz import strategies

        return getattr(strategies, name)
