"""Which problems a solver is given."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypedDict

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.hull import convex_hull
from exactloc.geometry.vector import Vector, items
from exactloc_fuzz.arguments import one_of, whole_number
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.kinds import AVOIDABLE, is_thin
from exactloc_fuzz.run.protocol import fits_double

FAMILIES = ("block", "gauge", "mixed")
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


@dataclass(frozen=True)
class Scope:
    """Validated `ScopeOptions`. `norm` is one fixed gauge, or the name of a family."""

    norm: Gauge | str
    facilities: tuple[int, int]
    links: str
    max_demands: int
    integers: bool
    fractions: bool
    without: frozenset[str]

    @staticmethod
    def of(options: ScopeOptions) -> "Scope":
        known = tuple(ScopeOptions.__annotations__)
        for key in options:
            one_of(key, known, "option")
        integers, fractions = options.get("integers", False), options.get("fractions", False)
        without = options.get("without", ())
        kinds = [without] if isinstance(without, str) else items(without, "a list of kinds")
        scope = Scope(
            _norm(options.get("norm", "gauge"), integers, fractions),
            _facility_range(options.get("facilities", (1, 4))),
            one_of(options.get("links", "any"), LINK_SHAPES, "link shape"),
            whole_number(options.get("max_demands", 6), "max demands", 1, MAX_DEMANDS),
            bool(integers),
            bool(fractions),
            frozenset(one_of(kind, tuple(AVOIDABLE), "kind to leave out") for kind in kinds),
        )
        if isinstance(scope.norm, Gauge) and is_thin(scope.norm) and not scope.allows("thin-balls"):
            raise InputError("norm: this ball is thin, and thin-balls are left out")
        return scope

    def allows(self, kind: str) -> bool:
        return kind not in self.without

    def admits(self, draft: Draft) -> bool:
        """Whether a valid problem is one of those that the solver is said to support."""
        low, high = self.facilities
        return (
            low <= len(draft.groups) <= high
            and all(len(group) <= self.max_demands for group in draft.groups)
            and self._admits_links(draft)
            and self._admits_norms(draft)
            and _can_send(draft.numbers(), self.integers, self.fractions)
            and not any(AVOIDABLE[kind](draft) for kind in self.without)
        )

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
        if self.norm == "mixed":
            return True
        if self.norm == "block":
            return not draft.norms and draft.norm.is_symmetric
        return not draft.norms and self.norm in ("gauge", draft.norm)


def _can_send(numbers: Iterable[mpq], integers: bool, fractions: bool) -> bool:
    return all(
        (number.denominator == 1 or not integers) and (fractions or fits_double(number))
        for number in numbers
    )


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
