"""A result that the checker has accepted."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from gmpy2 import mpq

from exactloc.files import FilePath
from exactloc.geometry.vector import Vector
from exactloc.model.flow import Candidate
from exactloc.model.problem import Problem
from exactloc.results.certificate import certificate_dict, write_certificate
from exactloc.results.claims import claim, problem_claim
from exactloc_check.identity import fingerprint
from exactloc_check.rule import check

if TYPE_CHECKING:
    from exactloc.solvers.optimal_set import OptimalSet
    from exactloc.solvers.paper.trace import Step


@dataclass(frozen=True, repr=False)
class Solution:
    """An optimum with its proof. Get one from `solve` or `read_certificate`.

    None exists unchecked: the constructor raises unless the checker accepts. `method` names
    what found it, and `trace` holds the update steps of the methods "descent" and "hybrid".
    """

    problem: Problem
    objective: mpq
    _result: Candidate
    method: str
    trace: "tuple[Step, ...]" = ()

    def __post_init__(self) -> None:
        check(claim(self.problem, self.objective, self._result))

    @property
    def locations(self) -> tuple[Vector, ...]:
        """One optimal location per facility."""
        return self._result.locations

    @cached_property
    def demand_flows(self) -> tuple[tuple[Vector, ...], ...]:
        """For each facility, the p of each demand."""
        return self._result.flow.demand_flows

    @cached_property
    def link_flows(self) -> tuple[Vector, ...]:
        """The p of each link: the paper's p̃_t on a trajectory."""
        return self._result.flow.link_flows

    @property
    def certificate(self) -> dict[str, object]:
        """The content of the certificate file, as a fresh dict that `json.dump` accepts."""
        return certificate_dict(self.problem, self.objective, self._result)

    def write_certificate(self, path: FilePath) -> None:
        """Write the certificate file. If that fails, an older file of that name stays whole."""
        write_certificate(self.problem, self.objective, self._result, path)

    @cached_property
    def fingerprint(self) -> str:
        """The problem's SHA-256, as the checker prints it."""
        return fingerprint(problem_claim(self.problem))

    @cached_property
    def optimal_set(self) -> "OptimalSet":
        """All optimal solutions. Nothing is computed before it is asked for."""
        from exactloc.solvers.optimal_set import OptimalSet

        return OptimalSet(self.problem, self._result)

    def __repr__(self) -> str:
        return f"<Solution: objective={self.objective}, facilities={len(self._result.locations)}>"

    def _repr_html_(self) -> str:
        from exactloc.writers.notebook import solution_html

        return solution_html(self.problem, self.objective, self.locations)
