"""The rule of regions: each facility's optimal locations are its outline, no more and no less.

The rule of bounds has shown that the stated locations are optimal. So the optima are the X at
which each term, limit and region keeps to its face (see faces), and each face is convex.

No optimum leaves an outline:
1. step:     each step's half-plane is a sum of bounds over faces and of earlier steps.
2. outline:  so is each of the half-planes that make up an outline.

Each point of an outline is in some optimum. A tie is a link or limit between two facilities.
3. corner:   each corner keeps to the faces of its facility's demands, `within` limits and region.
4. blocks:   each block shares at most one facility with all the blocks before it.
5. witness:  a block's witnesses lie in the outlines, keep to the faces of the ties within the
             block, and between them take each of its facilities to each of its corners.
6. tie:      a tie that is within no block keeps to its face at every pair of corners.

By convexity, 3 and 6 hold all over the outlines, and by 5 any point of one outline extends to its
whole block. By 4, such extensions fit together, one block after another, to a whole optimum.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple, cast

from ..bounds.claim import Bounds, Claim
from ..bounds.lengths import edges_of
from ..bounds.rule import is_in_region
from ..certificate import Invalid, Number, Point, Polygon
from ..form import check_length
from ..numerals import show, show_point
from ..rows import Row, Tally, dot
from .claim import Block, HalfPlane, RegionsClaim, Use
from .faces import Faces
from .form import check_regions_form


class Face(NamedTuple):
    """A link or a limit, and the test of whether its z keeps to its face."""

    name: str
    row: Row
    holds: Callable[[Point], bool]


def check_regions(claim: Claim, regions: RegionsClaim) -> None:
    """Raise Invalid unless the outlines are exact. `check_claim` must have accepted the claim."""
    check_regions_form(claim, regions)
    optimum = cast(Bounds, claim.bounds).locations
    faces, outlines = Faces(claim), regions.outlines
    known: list[HalfPlane] = []
    for k, (plane, uses) in enumerate(regions.steps):
        check_sum(faces, known, plane, uses, "step", f"optimal_set.steps[{k}]")
        known.append(plane)
    for i, (outline, sides) in enumerate(zip(outlines, regions.sides, strict=True)):
        planes = outline_planes(i, outline)
        check_length(sides, len(planes), f"optimal_set.sides[{i}]")
        for k, (plane, uses) in enumerate(zip(planes, sides, strict=True)):
            check_sum(faces, known, plane, uses, "outline", f"optimal_set.sides[{i}][{k}]")
    for i, outline in enumerate(outlines):
        check_own_faces(faces, i, optimum[i], outline)
    within, loose = sorted_into_blocks(list(links_and_limits(faces)), regions.blocks)
    for k, block in enumerate(regions.blocks):
        check_witnesses(block, within[k], outlines, f"optimal_set.blocks[{k}]")
    for face in loose:
        check_all_corners(face, outlines)


def outline_planes(i: int, outline: Polygon) -> list[HalfPlane]:
    """What `is_in_region` tests: each edge, and then the box from the right, counter-clockwise."""
    normals = [(by - ay, ax - bx) for (ax, ay), (bx, by) in edges_of(outline)]
    planes = [HalfPlane(i, n, dot(n, a)) for n, a in zip(normals, outline, strict=True)]
    axes = (1, 0), (0, 1), (-1, 0), (0, -1)
    return planes + [HalfPlane(i, n, max(dot(n, a) for a in outline)) for n in axes]


def check_sum(
    faces: Faces,
    known: Sequence[HalfPlane],
    plane: HalfPlane,
    uses: Sequence[Use],
    condition: str,
    place: str,
) -> None:
    """Conditions 1 and 2. Each use adds a function that is at most 0 in every optimum."""
    tally = Tally()
    for k, use in enumerate(uses):
        if (most := add_use(faces, known, use, tally)) is None:
            reason = f"use {k}, of {use.kind} {show(use.number)}, gives no bound"
            raise Invalid(condition, place, reason)
        tally.constant -= most
    tally.add_force(plane.facility, -plane.normal[0], -plane.normal[1])
    for i, force in tally.forces.items():
        raise Invalid(condition, place, f"{show_point(force)} is left over at facility {i}")
    if -tally.constant > plane.bound:
        raise Invalid(condition, place, f"the sum is {show(-tally.constant - plane.bound)} too far")


def add_use(faces: Faces, known: Sequence[HalfPlane], use: Use, tally: Tally) -> Number | None:
    """Add the left side of an inequality, and return its right side, or None if there is none."""
    kind, k, numbers = use
    rows = faces.rows
    if kind == "step":
        if not 0 <= k < len(known) or (factor := numbers[0]) < 0:
            return None
        i, (x, y), bound = known[k]
        tally.add_force(i, factor * x, factor * y)
        return factor * bound
    x, y = numbers
    if kind == "region":
        tally.add_force(k, x, y)
        return faces.region_most(k, (x, y)) if k in rows.problem.sites else None
    table = rows.terms if kind == "term" else rows.limits
    if not 0 <= k < len(table):
        return None
    tally.add_work(table[k], x, y)
    return faces.term_most(k, (x, y)) if kind == "term" else faces.limit_most(k, (x, y))


def check_own_faces(faces: Faces, i: int, optimal: Point, outline: Polygon) -> None:
    """Condition 3, but for `within`, which is tested with the ties."""
    others = [corner for corner in outline if corner != optimal]
    if others and not faces.demands_hold(i, optimal, others):
        reason = "a corner is not optimal: a demand has slack there"
        raise Invalid("corner", f"optimal_set.regions[{i}]", reason)
    for corner in others:
        if not faces.region_holds(i, corner):
            reason = f"{show_point(corner)} is not on the face of the facility's region"
            raise Invalid("corner", f"optimal_set.regions[{i}]", reason)


def links_and_limits(faces: Faces) -> Iterator[Face]:
    """All but those from a facility to itself, whose z is the same as at the stated locations."""
    rows = faces.rows
    for k, row in enumerate(rows.terms[rows.first_link :], rows.first_link):
        if row.i != row.j:
            yield Face(f"term {k}", row, partial(faces.term_holds, k))
    for k, row in enumerate(rows.limits):
        if row.i != row.j:
            yield Face(f"limit {k}", row, partial(faces.limit_holds, k))


def sorted_into_blocks(
    faces: Sequence[Face], blocks: Sequence[Block]
) -> tuple[list[list[Face]], list[Face]]:
    """Condition 4. Returns the ties within each block, and all other rows."""
    homes: dict[int | None, set[int]] = {}
    for k, block in enumerate(blocks):
        if len(shared := [i for i in block.facilities if i in homes]) > 1:
            reason = f"facilities {shared[0]} and {shared[1]} are both in earlier blocks"
            raise Invalid("blocks", f"optimal_set.blocks[{k}]", reason)
        for i in block.facilities:
            homes.setdefault(i, set()).add(k)
    within: list[list[Face]] = [[] for _ in blocks]
    loose: list[Face] = []
    for face in faces:
        common = homes.get(face.row.i, set()) & homes.get(face.row.j, set())
        (within[min(common)] if common else loose).append(face)
    return within, loose


def check_witnesses(
    block: Block, ties: Sequence[Face], outlines: Sequence[Polygon], place: str
) -> None:
    """Condition 5."""
    for m, i in enumerate(block.facilities):
        taken, corners = {witness[m] for witness in block.witnesses}, set(outlines[i])
        for corner in corners - taken:
            raise Invalid("witness", place, f"none has facility {i} at {show_point(corner)}")
        for point in taken - corners:
            if not is_in_region(point, outlines[i]):
                reason = f"{show_point(point)} is outside the region of facility {i}"
                raise Invalid("witness", place, reason)
    for m, witness in enumerate(block.witnesses):
        locations = dict(zip(block.facilities, witness, strict=True))
        for name, row, holds in ties:
            if not holds(row.offset(locations)):
                raise Invalid("witness", f"{place}.witnesses[{m}]", f"{name} leaves its face")


def check_all_corners(face: Face, outlines: Sequence[Polygon]) -> None:
    """Condition 6, and condition 3 for a `within` limit."""
    name, row, holds = face
    for a, b in product(outlines[row.i], [row.point] if row.j is None else outlines[row.j]):
        if not holds((a[0] - b[0], a[1] - b[1])):
            reason = f"{name} leaves its face between {show_point(a)} and {show_point(b)}"
            condition = "corner" if row.j is None else "tie"
            raise Invalid(condition, f"optimal_set.regions[{row.i}]", reason)
