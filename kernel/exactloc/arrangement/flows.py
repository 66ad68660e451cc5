"""The flows that define an object, and how to find one with a given divergence."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.generators import minkowski_sum
from exactloc.geometry.rationals import Exact, total
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, PointLike, Vector, items


@dataclass(frozen=True, slots=True)
class PossibleFlows:
    """P^G of Definition 2.7. Get it from `Arrangement.possible_flows`.

    `choices[m]` is S_m of Theorem 3.7: a vertex of B°, an edge, or all of B° (at the demand
    itself, and for a weight of 0). A flow is in P^G if it takes each p_m from its S_m, and its
    divergence Σ w_m·p_m lies in the relative interior of `divergence`.
    """

    choices: tuple[Region, ...]
    weights: tuple[mpq, ...]
    divergence: Region

    def __contains__(self, flow: Iterable[PointLike]) -> bool:
        vectors = vectors_of(flow, len(self.choices), "flow")
        if not all(p in choice for p, choice in zip(vectors, self.choices, strict=True)):
            return False
        return self.divergence.has_inside(weighted_sum(vectors, self.weights))

    def with_divergence(self, divergence: PointLike) -> tuple[Vector, ...]:
        """One flow in P^G whose divergence is the given point of DiVal(G)."""
        target = Vector.of(divergence)
        if not self.divergence.has_inside(target):
            raise InputError(f"{target} is not in the relative interior of {self.divergence}")
        return split(target, self.choices, self.weights)


def vectors_of(flow: Iterable[PointLike], count: int, place: str) -> list[Vector]:
    """A user's flow, which must have one vector for each of so many terms."""
    try:
        vectors = [Vector.of(p) for p in items(flow, "a list of vectors")]
        if len(vectors) != count:
            raise InputError(f"expected {count} vectors, found {len(vectors)}")
    except InputError as error:
        raise error.at(place) from None
    return vectors


def weighted_sum(flow: Sequence[Vector], weights: Sequence[Exact]) -> Vector:
    """Σ w·p."""
    x, y = (total(p[axis] * w for p, w in zip(flow, weights, strict=True)) for axis in (0, 1))
    return Vector(x, y)


def split(
    target: Vector, polygons: Sequence[Region], weights: Sequence[Exact]
) -> tuple[Vector, ...]:
    """A p from each polygon, with Σ w·p = target. A term of weight 0 gets the origin.

    The target is a mean of at most three corners of the weighted sum of the polygons. Each
    corner splits in one way only: into the points that lie furthest in its outward direction.
    """
    # Equal polygons share one p. Callers repeat the very same object, which is quick to spot.
    totals: defaultdict[int, Exact] = defaultdict(int)
    for polygon, weight in zip(polygons, weights, strict=True):
        totals[id(polygon)] += weight
    distinct = {id(polygon): polygon.vertices for polygon in polygons}
    scaled = ([p * totals[key] for p in distinct[key]] for key in distinct if totals[key])
    whole = Region(minkowski_sum(scaled))
    mean = [(whole.outward(corner), share) for corner, share in _mean(whole.vertices, target)]
    chosen = {
        key: sum((max(corners, key=outward.dot) * share for outward, share in mean), ORIGIN)
        for key, corners in distinct.items()
    }
    pairs = zip(polygons, weights, strict=True)
    return tuple(chosen[id(polygon)] if weight else ORIGIN for polygon, weight in pairs)


def _mean(corners: Sequence[Vector], target: Vector) -> list[tuple[Vector, mpq]]:
    """At most three corners of a polygon that holds the target, and their shares in it."""
    apex = corners[0]
    offset = target - apex
    if len(corners) == 1:
        return [(apex, mpq(1))]
    if len(corners) == 2:
        edge = corners[1] - apex
        share = offset.dot(edge) / edge.dot(edge)
        return [(apex, 1 - share), (corners[1], share)]
    k = next(k for k in range(2, len(corners)) if offset.cross(corners[k] - apex) >= 0)
    a, b = corners[k - 1] - apex, corners[k] - apex
    s, t = offset.cross(b) / a.cross(b), a.cross(offset) / a.cross(b)
    return [(apex, 1 - s - t), (corners[k - 1], s), (corners[k], t)]
