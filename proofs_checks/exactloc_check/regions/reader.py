"""A strict reader of the key `optimal_set`."""

from ..certificate import Invalid
from ..path.reader import read_indexed
from ..values import read_index, read_list, read_object, read_points
from .claim import Block, HalfPlane, RegionsClaim, Step, Use

_NUMBERS_OF_USE = {"term": 2, "limit": 2, "region": 2, "step": 1}


def read_regions_claim(value: object) -> RegionsClaim:
    """The claim about the regions. Nothing is verified yet."""
    keys = ["regions", "steps", "sides", "blocks"]
    fields = read_object(value, "optimal_set", keys)
    regions, steps, sides, blocks = (_placed(fields[key], f"optimal_set.{key}") for key in keys)
    return RegionsClaim(
        [read_points(*region) for region in regions],
        [_read_step(*step) for step in steps],
        [[_read_uses(*side) for side in _placed(*own)] for own in sides],
        [_read_block(*block) for block in blocks],
    )


def _placed(value: object, place: str) -> list[tuple[object, str]]:
    return [(entry, f"{place}[{k}]") for k, entry in enumerate(read_list(value, place))]


def _read_step(value: object, place: str) -> Step:
    fields = read_object(value, place, ["half_plane", "uses"])
    i, (x, y, bound) = read_indexed(fields["half_plane"], f"{place}.half_plane", 3)
    return Step(HalfPlane(i, (x, y), bound), _read_uses(fields["uses"], f"{place}.uses"))


def _read_uses(value: object, place: str) -> list[Use]:
    uses = []
    for entry, here in _placed(value, place):
        kind, *rest = read_list(entry, here) or [None]
        if not isinstance(kind, str) or kind not in _NUMBERS_OF_USE:
            raise Invalid("form", here, 'expected "term", "limit", "region" or "step" first')
        uses.append(Use(kind, *read_indexed(rest, here, _NUMBERS_OF_USE[kind])))
    return uses


def _read_block(value: object, place: str) -> Block:
    fields = read_object(value, place, ["facilities", "witnesses"])
    return Block(
        [read_index(*i) for i in _placed(fields["facilities"], f"{place}.facilities")],
        [read_points(*points) for points in _placed(fields["witnesses"], f"{place}.witnesses")],
    )
