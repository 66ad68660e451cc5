"""A strict reader of format 2."""

from collections.abc import Sequence

from ..certificate import Invalid, Number, Unreadable
from ..problem_reader import read_problem
from ..values import read_index, read_list, read_number, read_numbers, read_object, read_points
from .claim import Bounds, Branch, Claim, Forces, Leaf

BOUNDS_FORMAT = "exactloc-certificate/2"
MAX_ROOT_BITS = 2**17


def read_claim(document: dict[str, object], others: Sequence[str] = ()) -> Claim:
    """The claim in a parsed file, which may have the `others` keys too. Nothing is verified yet."""
    keys = ["format", "problem", "root_denominator", "tree"]
    if document.get("infeasible") is True:
        fields, bounds = read_object(document, "the top level", [*keys, "infeasible"]), None
    else:
        keys += ["locations", "lower_bound", "upper_bound", "flows"]
        fields = read_object(document, "the top level", keys, ["location_error", *others])
        bounds = Bounds(
            read_points(fields["locations"], "locations"),
            read_number(fields["lower_bound"], "lower_bound"),
            read_number(fields["upper_bound"], "upper_bound"),
        )
    grid = _whole(fields["root_denominator"], "root_denominator")
    if grid.bit_length() > MAX_ROOT_BITS:
        raise Unreadable(f"root_denominator has more bits than the limit of {MAX_ROOT_BITS:,}")
    flows, nodes = read_list(fields.get("flows", []), "flows"), read_list(fields["tree"], "tree")
    return Claim(
        read_problem(fields["problem"], is_general=True),
        bounds,
        [read_forces(flow, f"flows[{k}]") for k, flow in enumerate(flows)],
        [read_node(node, f"tree[{k}]") for k, node in enumerate(nodes)],
        grid,
        _radii(fields["location_error"]) if "location_error" in fields else None,
    )


def read_forces(value: object, place: str) -> Forces:
    """One flow."""
    fields = read_object(value, place, ["denominator", "forces"], ["multipliers"])
    forces = read_points(fields["forces"], f"{place}.forces")
    has_mu = "multipliers" in fields
    return Forces(
        [x for x, _ in forces],
        [y for _, y in forces],
        _whole(fields["denominator"], f"{place}.denominator"),
        read_numbers(fields["multipliers"], f"{place}.multipliers") if has_mu else None,
    )


def read_node(value: object, place: str) -> Branch | Leaf:
    """A branch or a leaf."""
    if isinstance(value, dict) and "obstacle" in value:
        fields = read_object(value, place, ["facility", "obstacle"])
        return Branch(read_index(fields["facility"], place), read_index(fields["obstacle"], place))
    fields = read_object(value, place, ["flow", "limits", "sides"])
    limits = []
    for k, row in enumerate(read_list(fields["limits"], f"{place}.limits")):
        numbers = read_numbers(row, f"{place}.limits[{k}]")
        if len(numbers) != 3:
            raise Invalid("form", f"{place}.limits[{k}]", "expected [x, y, price]")
        limits.append((numbers[0], numbers[1], numbers[2]))
    sides = read_numbers(fields["sides"], f"{place}.sides")
    flow = None if fields["flow"] is None else read_index(fields["flow"], place)
    return Leaf(flow, limits, sides)


def _whole(value: object, place: str) -> int:
    number = read_number(value, place)
    if number.denominator != 1:
        raise Invalid("form", place, "expected a positive whole number")
    return number.numerator


def _radii(value: object) -> list[Number | None]:
    return [
        None if radius is None else read_number(radius, f"location_error[{i}]")
        for i, radius in enumerate(read_list(value, "location_error"))
    ]
