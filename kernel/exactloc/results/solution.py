"""A result that the checker has accepted."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from gmpy2 import mpq

from exactloc.errors import ScopeError
from exactloc.files import FilePath
from exactloc.geometry.vector import PointLike, Vector, items
from exactloc.model.constraints import Binding
from exactloc.model.flow import Candidate, Flow
from exactloc.model.problem import Problem
from exactloc.model.terms import Term
from exactloc.results.certificate import (
    Document,
    certificate_dict,
    optimum_document,
    write_certificate,
)
from exactloc.results.claims import claim, problem_claim
from exactloc_check.rule import check

if TYPE_CHECKING:
    import numpy as np
    from geopandas import GeoDataFrame
    from numpy.typing import NDArray
    from pandas import DataFrame

    from exactloc.model.proof import Bounded
    from exactloc.results.assessment import Assessment
    from exactloc.solvers.optimal_set.optima import OptimalSet
    from exactloc.solvers.paper.trace import Step


@dataclass(frozen=True, repr=False)
class Solution:
    """An optimum, or bounds on it, with its proof. Get one from `solve` or `read_certificate`.

    None exists unchecked: the constructor raises unless the checker accepts. `objective` is the
    upper bound, and the optimum itself if `is_exact`. `method` names what found it, and `trace`
    holds the update steps of the methods "descent" and "hybrid".
    """

    problem: Problem
    objective: mpq
    _result: "Candidate | Bounded" = field(hash=False)
    method: str
    trace: "tuple[Step, ...]" = ()
    # The digits that were asked for. A certificate does not say, so it has the fewest.
    _digits: int = field(default=1, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        if isinstance(self._result, Candidate):
            check(claim(self.problem, self.objective, self._result))
            return
        # What format 2 needs is imported where it is used, to keep the command's start quick.
        from exactloc.results.bounds_claims import bounds_claim
        from exactloc_check.bounds.rule import check_claim

        check_claim(bounds_claim(self.problem, self._result._replace(upper=self.objective)))

    @property
    def locations(self) -> tuple[Vector, ...]:
        """One location per facility. They are feasible, and cost at most `upper_bound`."""
        return self._result.locations

    @property
    def lower_bound(self) -> mpq:
        """No feasible placement costs less."""
        return self.objective if isinstance(self._result, Candidate) else self._result.lower

    @property
    def upper_bound(self) -> mpq:
        """The locations cost at most this."""
        return self.objective

    @property
    def is_exact(self) -> bool:
        """Whether the bounds meet, so that `objective` is the optimum itself."""
        return self.lower_bound == self.objective

    @property
    def is_gap_open(self) -> bool:
        """Whether the search ended before the bounds came as close as was asked.

        A certificate does not say what was asked, so under curved norms one digit counts as enough.
        """
        allowed = self.objective / 10**self._digits if self.problem.is_curved else 0
        return self.objective - self.lower_bound > allowed

    @cached_property
    def location_error(self) -> tuple[mpq | None, ...]:
        """For each facility, a radius about its location that holds it in every optimum, or None.

        Radii are proved under `l2` with the objective `sum`, where no obstacle is in the way.
        """
        if isinstance(self._result, Candidate) or not self.problem.is_curved:
            return (None,) * len(self.locations)
        from exactloc.results.bounds_claims import bounds_claim
        from exactloc.results.location_error import location_radii

        return location_radii(bounds_claim(self.problem, self._result), self.objective)

    @cached_property
    def deciding_terms(self) -> tuple[Term, ...]:
        """The terms that an ordered objective counts, with their ties: under `max`, the largest.

        Under `centdian` they are the largest too. A sum has none.
        """
        if isinstance(self._result, Candidate):
            return ()
        from exactloc.results.deciding import deciding_terms

        return deciding_terms(self.problem, self._result)

    @cached_property
    def binding(self) -> tuple[Binding, ...]:
        """The constraints that the locations press against, and what each limit is worth."""
        if isinstance(self._result, Candidate) or not self.problem.is_constrained:
            return ()
        from exactloc.results.deciding import binding_constraints

        found = binding_constraints(self.problem, self._result)
        # The prices are those of the lower bound, which an open gap parts from the locations.
        return tuple(Binding(name) for name, _ in found) if self.is_gap_open else found

    def at(self, locations: Iterable[PointLike]) -> "Assessment":
        """What other locations cost, one per facility, and how much more that is."""
        from exactloc.results.assessment import assess

        points, cuts = items(locations, "a list of locations"), None
        if (projection := self.problem.metadata.projection) is not None:
            from exactloc.writers.lonlat import question_degrees, stretches

            question_degrees(self.problem, points)
            cuts = stretches if projection.is_geodesic else None
        return assess(self.problem, self.lower_bound, self.upper_bound, points, cuts)

    @cached_property
    def _flow(self) -> Flow:
        if isinstance(self._result, Candidate):
            return self._result.flow
        if len(self._result.proof.flows) > 1:
            raise ScopeError(
                "the proof branches at forbidden polygons, so there is no single flow; "
                "the certificate has one for each branch"
            )
        return self._result.proof.flows[0].flow(self.problem)

    @cached_property
    def demand_flows(self) -> tuple[tuple[Vector, ...], ...]:
        """For each facility, the p of each demand."""
        return self._flow.demand_flows

    @cached_property
    def link_flows(self) -> tuple[Vector, ...]:
        """The p of each link: the paper's p̃_t on a trajectory."""
        return self._flow.link_flows

    @property
    def certificate(self) -> dict[str, object]:
        """The content of the certificate file, as a fresh dict that `json.dump` accepts."""
        return certificate_dict(self._document())

    def write_certificate(self, path: FilePath) -> None:
        """Write the certificate file. If that fails, an older file of that name stays whole."""
        write_certificate(self._document(), path)

    def _document(self) -> Document:
        if isinstance(self._result, Candidate):
            return optimum_document(self.problem, self.objective, self._result)
        from exactloc.results.bounds_certificate import bounds_document

        return bounds_document(self.problem, self._result, self.location_error)

    @cached_property
    def fingerprint(self) -> str:
        """The problem's SHA-256, as the checker prints it."""
        from exactloc_check.identity import fingerprint

        return fingerprint(problem_claim(self.problem))

    @cached_property
    def optimal_set(self) -> "OptimalSet":
        """All optimal solutions. Nothing is computed before it is asked for."""
        from exactloc.solvers.optimal_set.optima import OptimalSet

        return OptimalSet(self.problem, self._result)

    @cached_property
    def is_unique(self) -> bool | None:
        """Whether there is only one optimum, or None if that is not cheap to know."""
        from exactloc.solvers.optimal_set.uniqueness import quick_uniqueness

        return quick_uniqueness(self.problem, self._result)

    @property
    def regions_proved(self) -> bool:
        """Whether the checker has verified the regions of `optimal_set`: see `prove_all`."""
        return False

    def __repr__(self) -> str:
        value = f"objective={self.objective}"
        if not self.is_exact:
            value = f"lower_bound={self.lower_bound}, upper_bound={self.upper_bound}"
        return f"<Solution: {value}, facilities={len(self.locations)}>"

    @property
    def lonlat(self) -> tuple[tuple[float, float], ...]:
        """Each location's longitude and latitude on WGS 84. `ScopeError` if its CRS is unknown."""
        from exactloc.writers.lonlat import positions

        return tuple(positions(self.problem, self.locations))

    def to_numpy(self) -> "NDArray[np.float64]":
        """The locations as n × 2 floats."""
        from exactloc.writers.frames import float_array

        return float_array(self.locations)

    def to_dataframe(self, *, per_demand: bool = False) -> "DataFrame":
        """A pandas table of the facilities or the demands, with the columns of the CSV export."""
        from exactloc.writers.frames import data_frame

        return data_frame(self, per_demand)

    def to_geodataframe(self, *, per_demand: bool = False) -> "GeoDataFrame":
        """As `to_dataframe`, with each row's point in the coordinate system of the input."""
        from exactloc.writers.frames import geo_data_frame

        return geo_data_frame(self, per_demand)

    @property
    def __geo_interface__(self) -> dict[str, object]:
        """The locations as a GeoJSON FeatureCollection."""
        from exactloc.writers.geojson import geo_interface

        return geo_interface(self)

    def _repr_html_(self) -> str:
        from exactloc.writers.notebook import solution_html

        return solution_html(self)
