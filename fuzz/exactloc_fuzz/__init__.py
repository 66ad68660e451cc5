"""Fuzz testing of location solvers: the smallest problem that one gets wrong, with proof."""

from typing import TYPE_CHECKING

from exactloc_fuzz.campaigns.assertion import assert_correct
from exactloc_fuzz.campaigns.campaign import run_campaign
from exactloc_fuzz.campaigns.findings import Finding
from exactloc_fuzz.campaigns.summary import Summary
from exactloc_fuzz.dependencies import require_extra as _require_extra
from exactloc_fuzz.generate.scope import ScopeOptions
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.trial import examine
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.run.targets import Command, Function, Solver

__all__ = [
    "Command",
    "Finding",
    "Function",
    "Judgement",
    "ScopeOptions",
    "Solver",
    "Summary",
    "Verdict",
    "assert_correct",
    "examine",
    "gauges",
    "problems",
    "run_campaign",
]

if TYPE_CHECKING:
    from exactloc_fuzz.generate.strategies import gauges, problems
else:

    def __getattr__(name: str) -> object:
        # Hypothesis is slow to import, and every solver's process imports this package.
        if name not in ("gauges", "problems"):
            raise AttributeError(f"module 'exactloc_fuzz' has no attribute {name!r}")
        _require_extra()
        from exactloc_fuzz.generate import strategies

        return getattr(strategies, name)
