"""The paper's geometry (§2, §3, §4.1): objects, divergence sets and the cone subdivision."""

from exactloc.arrangement.arrangement import Arrangement
from exactloc.arrangement.divergence import divergences
from exactloc.arrangement.feasible import FeasibleObjects
from exactloc.arrangement.flows import PossibleFlows
from exactloc.arrangement.links import link_range
from exactloc.arrangement.objects import GeometricObject

__all__ = [
    "Arrangement",
    "FeasibleObjects",
    "GeometricObject",
    "PossibleFlows",
    "divergences",
    "link_range",
]
