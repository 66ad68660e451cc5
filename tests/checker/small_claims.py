"""Small certificates of format 2 that no solver made, and the means to forge them."""

import copy
from fractions import Fraction

import pytest

from exactloc_check import Invalid, verify

TINY = Fraction(1, 10**100)
L1 = [[1, 0], [0, 1], [-1, 0], [0, -1]]
TRIANGLE = [[1, 0], [0, 1], [-1, -1]]
INDICES = ("facility", "obstacle", "flow", "infeasible")


def spelled(value, key=None):
    if key in INDICES or value is None:
        return value
    if isinstance(value, dict):
        return {k: spelled(v, k) for k, v in value.items()}
    if key in ("links", "problem limits"):
        return [[i, j, *spelled(rest)] for i, j, *rest in value]
    return [spelled(item) for item in value] if isinstance(value, list) else str(value)


def document(claim):
    claim = copy.deepcopy(claim)
    limits = claim["problem"].pop("limits", None)
    text = spelled({"format": "exactloc-certificate/2", "root_denominator": 1, **claim})
    if limits is not None:
        text["problem"]["limits"] = spelled(limits, "problem limits")
    return text


def leaf(flow=0, limits=(), sides=()):
    return {"flow": flow, "limits": list(limits), "sides": list(sides)}


def flow(*forces, denominator=1, **more):
    return {"denominator": denominator, "forces": list(forces), **more}


def claim(problem, locations, value, flows, tree=None, **more):
    bounds = {"lower_bound": value, "upper_bound": value}
    tree = tree or [leaf()]
    return dict(problem=problem, locations=locations, **bounds, flows=flows, tree=tree) | more


def one(norm, *demands, **keys):
    return {"norm": norm, "facilities": [{"demands": list(demands), **keys}]}


def changed(base, *edits):
    """A copy in which each (path, value) is set. The value ... deletes."""
    result = copy.deepcopy(base)
    for path, value in edits:
        *way, last = [int(step) if step.isdigit() else step for step in path.split(".")]
        target = result
        for step in way:
            target = target[step]
        if value is ...:
            del target[last]
        else:
            target[last] = value
    return result


def rejection(base, *edits):
    with pytest.raises(Invalid) as caught:
        verify(document(changed(base, *edits)))
    return caught.value.condition, caught.value.place, caught.value.reason


# The heavier end of a 3-4-5 segment is optimal.
MEDIAN = claim(
    one("l2", [1, 1, 2], [4, 5, 1]), [[1, 1]], 5, [flow([3, 4], [-3, -4], denominator=5)]
)
# The smallest circle round a diameter and a point inside.
CIRCLE = claim(
    one("l2", [-2, 0, 1], [4, 8, 1], [1, 5, 1]) | {"objective": "max"},
    [[1, 4]],
    5,
    [flow([3, 4], [-3, -4], [0, 0], denominator=10, multipliers=["1/2", "1/2", 0])],
)
# Each facility is held 5 from its demand: by its region, and by a limit to the other.
TETHER = claim(
    {
        "norm": "l2",
        "facilities": [
            {"demands": [[-3, 2, 1]], "region": [[2, 1], [5, 1], [5, 4], [2, 4]]},
            {"demands": [[2, 2, "1/2"]], "within": [[8, 10, 5]]},
        ],
        "limits": [[1, 0, 99]],
    },
    [[2, 2], [5, 6]],
    "15/2",
    [flow([10, 0], [3, 4], denominator=10)],
    [leaf(limits=[["-3/10", "-4/10", "1/2"], [0, 0, 0]])],
)
# The demand is in a rectangle, 1 above its lower edge, 4, 2 and 3 from the others.
LAKE = claim(
    one(L1, [4, 2, 1]) | {"forbidden": [[[1, 1], [8, 1], [8, 4], [1, 4]]]},
    [[4, 1]],
    1,
    [flow([0, -1]), flow([1, 0]), flow([0, 1]), flow([-1, 0])],
    [
        {"facility": 0, "obstacle": 0},
        *(leaf(k, sides=[price]) for k, price in enumerate(["1/7", "1/3", "1/7", "1/3"])),
    ],
)
# Two discs of radius 2, with centres 5 apart.
APART = {
    "infeasible": True,
    "problem": one("l2", within=[[0, 0, 2], [3, 4, 2]]),
    "tree": [leaf(None, [[3, 4, 5], [-3, -4, 5]])],
}
# Under the triangle, (-2, -2) is 2 long, with p = (1, -2), and (2, 2) is 4.
SLOPE = claim(
    {
        "norm": TRIANGLE,
        "norms": {"round": "lp:3"},
        "facilities": [
            {"demands": [[1, 1, 9, "round"]]},
            {"demands": [[3, 3, 9], [3, 3, "1/3"]], "objective": "top:1"},
        ],
        "links": [[0, 1, "1/2"]],
    },
    [[1, 1], [3, 3]],
    1,
    [flow([-1, 2], [1, -2], [0, 0], [1, -2], denominator=2, multipliers=[1, 1, 0, 1])],
)
