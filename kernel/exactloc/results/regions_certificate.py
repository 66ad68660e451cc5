"""A proof of regions as the checker takes it, as a part of a certificate, and back."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import fraction_text, rational
from exactloc.geometry.vector import Vector
from exactloc.model.document import point_rows
from exactloc.model.regions_proof import Block, Lemma, RegionsProof, Use
from exactloc.results.certificate import Document
from exactloc.results.claims import checker_number, checker_points
from exactloc_check.regions import claim as checker


def regions_claim(proof: RegionsProof) -> checker.RegionsClaim:
    """The claim that the regions are exact."""

    def uses(listed: Sequence[Use]) -> list[checker.Use]:
        return [checker.Use(kind, k, [*map(checker_number, n)]) for kind, k, n in listed]

    def plane(i: int, normal: Vector, bound: mpq) -> checker.HalfPlane:
        return checker.HalfPlane(i, checker_points([normal])[0], checker_number(bound))

    return checker.RegionsClaim(
        list(map(checker_points, proof.regions)),
        [checker.Step(plane(i, *half), uses(listed)) for i, half, listed in proof.steps],
        [list(map(uses, sides)) for sides in proof.sides],
        [checker.Block(own, list(map(checker_points, points))) for own, points in proof.blocks],
    )


def claimed_regions(claim: checker.RegionsClaim) -> RegionsProof:
    """The inverse of `regions_claim`."""

    def uses(listed: Sequence[checker.Use]) -> list[Use]:
        return [Use(kind, k, tuple(map(rational, numbers))) for kind, k, numbers in listed]

    return RegionsProof(
        [list(map(Vector.of, outline)) for outline in claim.outlines],
        [
            Lemma(i, HalfPlane(Vector.of(normal), rational(bound)), uses(listed))
            for (i, normal, bound), listed in claim.steps
        ],
        [list(map(uses, sides)) for sides in claim.sides],
        [Block(own, [list(map(Vector.of, w)) for w in points]) for own, points in claim.blocks],
    )


def regions_document(proof: RegionsProof) -> Document:
    """The value of the key `optimal_set`."""

    def uses(listed: Sequence[Use]) -> list[list[int | str]]:
        return [[kind, k, *map(fraction_text, numbers)] for kind, k, numbers in listed]

    return {
        "regions": map(point_rows, proof.regions),
        "steps": (
            {"half_plane": [i, *map(fraction_text, (*normal, bound))], "uses": uses(listed)}
            for i, (normal, bound), listed in proof.steps
        ),
        "sides": (list(map(uses, sides)) for sides in proof.sides),
        "blocks": (
            {"facilities": list(facilities), "witnesses": list(map(point_rows, witnesses))}
            for facilities, witnesses in proof.blocks
        ),
    }
