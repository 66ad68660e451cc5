"""A proof that the regions are exact."""

from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded
from exactloc.model.regions_proof import RegionsProof
from exactloc.solvers.optimal_set.conditions import Conditions
from exactloc.solvers.optimal_set.inner import blocks_of
from exactloc.solvers.optimal_set.network import Network
from exactloc.solvers.optimal_set.outer import sides_of


def prove_regions(problem: Problem, result: Candidate | Bounded) -> RegionsProof:
    """The regions of an exact optimum of a sum, with a proof that rests on its flow."""
    conditions = Conditions(problem, result)
    regions = Network(conditions, {}).regions
    return RegionsProof(regions, *sides_of(conditions, regions), blocks_of(conditions, regions))
