"""Which problems a solver is given."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypedDict

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.rationals import rational
from exactloc.geometry.vector import Vector, items
from exactloc.model.objective import Objective, ObjectiveLike, objective_of
from exactloc_fuzz.arguments import one_of, whole_number
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.kinds import AVOIDABLE, is_thin
from exactloc_fuzz.run.protocol import fits_double, is_double

FAMILIES = ("block", "gauge", "mixed", "curved", "any")
CONSTRAINTS = ("regions", "limits", "forbidden")
EXTRAS = (*CONSTRAINTS, "infeasible", "extreme-coordinates")
LINK_SHAPES = ("none", "chain", "tree", "any")
MAX_FACILITIES = 1000
MAX_DEMANDS = 10_000

# The finest binary grid on which every number from -1 to 1 prints in 15 digits, so in full.
_GRID = 2**15


class ScopeOptions(TypedDict, total=False):
    """The keywords that restrict problems. `exactloc_fuzz.problems` describes them."""

    norm: NormLike
    facilities: int | tuple[int, int]
    links: str
    max_demands: int
    integers: bool
    fractions: bool
    without: Iterable[str]
    objective: ObjectiveLike
    per_facility: bool
    unit_weights: bool
    with_: Iterable[str]


@dataclass(frozen=True)
class Scope:
    """Validated `ScopeOptions`. `norm` and `objective` are each fixed, or the name of a family.

    `extras` holds the words of `with_`. `call` names the arrays of a solver that takes arrays.
    """

    norm: Gauge | str
    facilities: tuple[int, int]
    links: str
    max_demands: int
    integers: bool
    fractions: bool
    without: frozenset[str]
    objective: Objective | str
    per_facility: bool
    unit_weights: bool
    extras: frozenset[str]
    call: str | None

    @staticmethod
    def of(options: ScopeOptions, call: str | None = None) -> "Scope":
        known = tuple(ScopeOptions.__annotations__)
        for key in options:
            one_of(key, known, "option")
        integers, fractions = options.get("integers", False), options.get("fractions", False)
        scope = Scope(
            _norm(options.get("norm", "l2" if call else "gauge"), integers, fractions),
            _facility_range(options.get("facilities", 1 if call else (1, 4))),
            one_of(options.get("links", "any"), LINK_SHAPES, "link shape"),
            whole_number(options.get("max_demands", 6), "max demands", 1, MAX_DEMANDS),
            bool(integers),
            bool(fractions),
            _words(options.get("without", ()), tuple(AVOIDABLE), "kind to leave out"),
            _objective(options.get("objective", "sum"), fractions),
            bool(options.get("per_facility", False)),
            bool(options.get("unit_weights", False)) or call == "points",
            _words(options.get("with_", ()), EXTRAS, "kind to add"),
            call,
        )
        scope._require_consistent()
        return scope

    def _require_consistent(self) -> None:
        if isinstance(self.norm, Gauge) and is_thin(self.norm) and not self.allows("thin-balls"):
            raise InputError("norm: this ball is thin, and thin-balls are left out")
        if not self.allows("few-points") and self.max_demands < 3:
            raise InputError("max demands: without few-points, a facility needs at least 3")
        can_conflict = "limits" in self.extras or self.extras >= {"regions", "forbidden"}
        if "infeasible" in self.extras and not can_conflict:
            raise InputError("with: infeasible needs limits, or both regions and forbidden")
        is_fixed = isinstance(self.norm, Gauge) and isinstance(self.objective, Objective)
        is_single = self.facilities == (1, 1) and self.extras.isdisjoint(CONSTRAINTS)
        if self.call is not None and not (is_fixed and is_single):
            raise InputError(
                "call: the arrays describe one facility with no constraints, under one norm and "
                "one objective; for more, leave out --call and let the function take a dict"
            )

    @property
    def is_classic(self) -> bool:
        """Whether every problem is a sum under polygons."""
        norm, objective = self.norm, self.objective
        is_curved = norm.exponent if isinstance(norm, Gauge) else norm in ("curved", "any")
        return not is_curved and isinstance(objective, Objective) and objective.is_sum

    def allows(self, kind: str) -> bool:
        return kind not in self.without

    def fixed_objectives(self, count: int) -> dict[int | None, Objective]:
        """The `objectives` of a draft with so many facilities, unless they are left to chance."""
        if not isinstance(self.objective, Objective) or self.objective.is_sum:
            return {}
        return dict.fromkeys(range(count) if self.per_facility else (None,), self.objective)

    def admits(self, draft: Draft) -> bool:
        """Whether a valid problem is one of those that the solver is said to support.

        No edit adds a constraint, and only solving shows whether the problem is feasible.
        """
        low, high = self.facilities
        return (
            low <= len(draft.groups) <= high
            and all(len(group) <= self.max_demands for group in draft.groups)
            and self._admits_links(draft)
            and self._admits_norms(draft)
            and self._admits_objectives(draft)
            and not (self.unit_weights and any(term.weight != 1 for term in draft.terms))
            and _can_send(draft.numbers(), self.integers, self.fractions, bool(self.call))
            and not any(AVOIDABLE[kind](draft) for kind in self.without)
        )

    def _admits_objectives(self, draft: Draft) -> bool:
        if isinstance(self.objective, Objective):
            return draft.objectives == self.fixed_objectives(len(draft.groups))
        return not (self.per_facility and None in draft.objectives)

    def _admits_links(self, draft: Draft) -> bool:
        pairs = [(link.i, link.j) for link in draft.links]
        if self.links == "any":
            return all(i != j for i, j in pairs)
        if self.links == "chain":
            return pairs == [(t, t + 1) for t in range(len(draft.groups) - 1)]
        if self.links == "tree":  # Each facility but the first hangs on one earlier facility.
            later = sorted(max(i, j) for i, j in pairs if i != j)
            return len(later) == len(pairs) and later == list(range(1, len(draft.groups)))
        return not pairs

    def _admits_norms(self, draft: Draft) -> bool:
        if self.norm == "any":
            return True
        if isinstance(self.norm, Gauge):
            return draft.gauges == [self.norm]
        if self.norm == "curved":
            return not draft.norms and not draft.polygons
        if draft.polygons != draft.gauges:
            return False
        is_of_family = self.norm == "gauge" or draft.norm.is_symmetric
        return self.norm == "mixed" or (not draft.norms and is_of_family)


def _can_send(
    numbers: Iterable[mpq], integers: bool, fractions: bool, as_arrays: bool = False
) -> bool:
    fits = is_double if as_arrays else fits_double  # No one reads an array as decimals.
    return all(
        (number.denominator == 1 or not integers) and (fractions or fits(number))
        for number in numbers
    )


def _words(given: Iterable[str], choices: tuple[str, ...], name: str) -> frozenset[str]:
    words = given.split(",") if isinstance(given, str) else items(given, "a list of kinds")
    return frozenset(one_of(word, choices, name) for word in words)


def _objective(spec: ObjectiveLike, fractions: bool) -> Objective | str:
    if isinstance(spec, str) and spec.strip().lower() == "any":
        return "any"
    objective = objective_of(spec) or Objective("sum")
    listed = () if isinstance(objective.spec, str) else objective.spec
    if not _can_send(map(rational, listed), False, fractions):
        raise InputError("objective: no double holds one of the rank weights; allow fractions")
    return objective


def _facility_range(facilities: int | tuple[int, int]) -> tuple[int, int]:
    ends = facilities if isinstance(facilities, tuple | list) else (facilities, facilities)
    if len(ends) != 2:
        raise InputError(f"facilities: expected a count or (least, most), found {quoted(ends)}")
    low = whole_number(ends[0], "facilities", 1, MAX_FACILITIES)
    return low, whole_number(ends[1], "facilities", low, MAX_FACILITIES)


def _norm(norm: NormLike, integers: bool, fractions: bool) -> Gauge | str:
    if isinstance(norm, str) and norm.strip().lower() in FAMILIES:
        return norm.strip().lower()
    try:
        gauge = Gauge.of(norm)
    except InputError as error:
        raise InputError(f"norm: {error} (or a family: {', '.join(FAMILIES)})") from None
    if gauge.exponent is not None:
        return gauge
    if gauge.name is not None and gauge.name.startswith("polygon:") and not fractions:
        gauge = Gauge(convex_hull(Vector(_on_grid(x), _on_grid(y)) for x, y in gauge.vertices))
    if not _can_send((c for vertex in gauge.vertices for c in vertex), integers, fractions):
        cause = "are not integers" if integers else "no double holds; allow fractions"
        raise InputError(f"norm: the unit ball has coordinates that {cause}")
    return gauge


def _on_grid(value: mpq) -> mpq:
    """Halves round away from zero, so that a symmetric ball stays symmetric."""
    size = mpq((2 * _GRID * abs(value) + 1) // 2, _GRID)
    return size if value >= 0 else -size
