"""A solution whose regions the checker has accepted too."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.model.proof import Bounded
from exactloc.model.regions_proof import RegionsProof
from exactloc.results.bounds_certificate import bounds_document
from exactloc.results.bounds_claims import bounds_claim
from exactloc.results.certificate import Document
from exactloc.results.regions_certificate import regions_claim, regions_document
from exactloc.results.solution import Solution
from exactloc.solvers.optimal_set.optima import OptimalSet
from exactloc.solvers.optimal_set.proof import prove_regions
from exactloc.solvers.scope import require_convex_sum
from exactloc_check.bounds.rule import check_claim
from exactloc_check.regions.rule import check_regions


@dataclass(frozen=True, repr=False)
class ProvedRegions(Solution):
    """What `solve` returns under `prove_all`. Its certificate is always of format 2."""

    regions_proof: RegionsProof = field(kw_only=True, hash=False)

    def __post_init__(self) -> None:
        claim = bounds_claim(self.problem, self.bounded._replace(upper=self.objective))
        check_claim(claim)
        check_regions(claim, regions_claim(self.regions_proof))

    @cached_property
    def bounded(self) -> Bounded:
        """The optimum under the general rule, on which the proof of the regions rests."""
        if isinstance(self._result, Candidate):
            return Bounded.of(self.problem, self._result, self.objective)
        return self._result

    @property
    def regions_proved(self) -> bool:
        return True

    @cached_property
    def optimal_set(self) -> OptimalSet:
        optima = OptimalSet(self.problem, self._result)
        rings = ((ring, ring.index(min(ring))) for ring in self.regions_proof.regions)
        optima.regions = tuple((*ring[first:], *ring[:first]) for ring, first in rings)
        return optima

    def _document(self) -> Document:
        proof = {"optimal_set": regions_document(self.regions_proof)}
        return bounds_document(self.problem, self.bounded, ()) | proof


def require_provable(problem: Problem) -> None:
    """Refuse, before any work, a problem whose regions cannot be proved."""
    require_convex_sum(problem, "a proof of the regions", "do without that proof")


def with_proved_regions(solution: Solution, report: Callable[[str], None]) -> ProvedRegions:
    """The same solution, with its regions found, proved and checked."""
    report("proving the regions")
    problem, result = solution.problem, solution._result
    proof = prove_regions(problem, result)
    report("checking the regions")
    return ProvedRegions(
        problem, solution.objective, result, solution.method, solution.trace, regions_proof=proof
    )
