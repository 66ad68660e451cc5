"""The step length of (15), through `Walk.update` and `Region.reach`.

Three polygons limit a step: cl DiVal₁(Ḡ₁), in which −q moves along −Δp, and cl DiVal₂(Ḡ₂) and
v₁B°, in which q moves along Δp. Each is given here by two walls that the step approaches, and by
walls that it runs along or leaves behind, both through its start and at a distance.
"""

from itertools import accumulate, product
from unittest.mock import Mock, patch

from exactloc.geometry import half_planes, region, vector
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.solvers.paper.walk import Walk

from .unknowns import Assumptions, Point, Unknown, dot, least, require


def prove_step_length() -> None:
    """λ¹ and λ² are the maxima of (15b), and q moves by their minimum, in any order or tie."""
    for order in product(range(3), repeat=3):
        if set(order) == set(range(max(order) + 1)):
            given = Assumptions()
            scale = given.positive()
            # `rational` and `mpq` only convert a number's type. The kernel clears denominators
            # for speed, and the proof lets it multiply by any positive number instead.
            with (
                patch.object(vector, "rational", lambda value: value),
                patch.multiple(half_planes, mpq=lambda value: value, lcm=Mock(return_value=scale)),
                patch.object(Unknown, "denominator", None, create=True),
                patch.object(region, "min", least, create=True),
            ):
                _prove_in_order(given, order)


def _prove_in_order(given: Assumptions, order: tuple[int, ...]) -> None:
    q, direction = given.point(), given.point()
    # A polygon of rank k is left after a step of lengths[k], and these increase.
    lengths = list(accumulate(given.positive() for _ in range(4)))
    signs = (-1, 1, 1)
    first, second, ball = (
        _polygon(given, _times(sign, q), _times(sign, direction), [lengths[3], lengths[rank]])
        for sign, rank in zip(signs, order, strict=True)
    )

    walk = Mock(ball=ball, steps=[])
    objects = Mock(), Mock()
    walk.first.face.return_value.divergence = first
    walk.second.face.return_value.divergence = second
    Walk.update(walk, Mock(q=Vector(*q), objects=objects), Vector(*direction))
    [step] = walk.steps

    def excess(sign: int, polygon: Region, length: Unknown) -> list[Unknown]:
        point = _times(sign, (q[0] + length * direction[0], q[1] + length * direction[1]))
        return [dot(normal, point) - bound for normal, bound in polygon.half_planes]

    further = given.positive()
    for sign, polygon, limit in zip(signs, (first, second), step.step_limits, strict=False):
        here = excess(sign, polygon, limit) + excess(1, ball, limit)
        beyond = excess(sign, polygon, limit + further) + excess(1, ball, limit + further)
        require(all(value <= 0 for value in here), "the step stays inside")
        leaves = (after > 0 for at, after in zip(here, beyond, strict=True) if at == 0)
        require(any(leaves), "every longer step leaves")

    require(step.step_length == lengths[0], "(15a)")
    moved = (q[0] + lengths[0] * direction[0], q[1] + lengths[0] * direction[1])
    require(step.next_q == moved, "the next q")
    for sign, side, g in zip(signs, (walk.first, walk.second), objects, strict=False):
        require(side.face.call_args.args == (g, _times(sign, direction)), "the face of (14)")
        require(side.next_object.call_args.args[1] == _times(sign, moved), "the next object")


def _polygon(given: Assumptions, start: Point, towards: Point, lengths: list[Unknown]) -> Region:
    """Any walls ahead that are met at these lengths, any alongside, and any behind."""
    walls: list[tuple[Point, Unknown | int]] = []  # each normal, with its slack at the start
    for length in lengths:
        normal = given.point()
        walls.append((normal, length * given.positive(dot(normal, towards))))
    behind = given.point()
    retreat = given.positive(-dot(behind, towards))
    alongside = _times(given.unknown(), (-towards[1], towards[0]))
    walls += [(behind, 0), (behind, given.positive() * retreat)]
    walls += [(alongside, 0), (alongside, given.positive())]
    # A region normally finds its walls from its vertices, which symbols could not put in order.
    polygon = object.__new__(Region)
    vars(polygon)["half_planes"] = [
        HalfPlane(Vector(*normal), dot(normal, start) + slack) for normal, slack in walls
    ]
    return polygon


def _times(factor: Unknown | int, point: Point) -> Point:
    return factor * point[0], factor * point[1]
