"""Random problems, aimed at what breaks solvers."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.geometry.gauge import Gauge
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.model.terms import Demand, Link
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.kinds import MERGE_THRESHOLD
from exactloc_fuzz.generate.random_balls import random_gauge
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.generate.threshold import merge_threshold

_OFFSETS = (10**6, 2**24, 10**8, 10**9)
_EXACT_OFFSETS = (10**6, 2**53, 10**17, 10**30)
_FURTHER_NORMS = ("a", "b")


class Example(NamedTuple):
    """A problem, with the kinds that are known from how it was built."""

    problem: Problem
    kinds: tuple[str, ...]


def random_example(dice: Dice, scope: Scope) -> Example:
    """A problem within the scope."""
    while True:
        draft = _plain_draft(dice, scope)
        if not scope.integers and dice.one_in(3):
            draft = _with_close_weights(dice, scope, draft)
        draft = _rescaled(dice, scope, draft)
        kinds: tuple[str, ...] = ()
        if draft.links and dice.one_in(5):
            draft, kinds = _near_threshold(dice, draft)
        # A few drafts are untied, or leave the scope by chance. Rolling again beats repair.
        if (problem := draft.build()) is not None and scope.admits(draft):
            return Example(problem, kinds)


def _plain_draft(dice: Dice, scope: Scope) -> Draft:
    norm = random_gauge(dice, scope)
    names = _FURTHER_NORMS[: dice.between(0, 2)] if scope.norm == "mixed" else ()
    norms = {name: random_gauge(dice, scope) for name in names}
    choices = (None, *names)
    low, high = scope.facilities
    # Two facilities are the paper's case, and the smallest in which links matter.
    count = 2 if low <= 2 <= high and dice.one_in(4) else dice.between(low, high)
    heaviest = dice.pick((1, 3, 3, 9))
    zeros = scope.allows("zero-weights") and dice.one_in(5)
    groups = []
    for points in _point_groups(dice, scope, norm, count):
        weights = _weights(dice, len(points), heaviest, zeros)
        pairs = zip(points, weights, strict=True)
        groups.append([Demand(x, y, w, _pick_norm(dice, choices)) for (x, y), w in pairs])
    links = []
    # If every problem had a heavy link, most would merge, and the other links would not matter.
    light = not dice.between(0, 1)
    for i, j in _pairs(dice, scope.links, count):
        weight = _link_weight(dice, groups[dice.pick((i, j))], light, zeros)
        links.append(Link(i, j, weight, _pick_norm(dice, choices)))
    return Draft(groups, links, norm, norms)


def _pick_norm(dice: Dice, choices: Sequence[str | None]) -> str | None:
    return dice.pick(choices) if len(choices) > 1 else None


def _point_groups(dice: Dice, scope: Scope, norm: Gauge, count: int) -> list[list[Vector]]:
    """Small grids give ties by themselves. The other layouts force them."""
    radius = dice.pick((2, 4, 10, 100))
    layout = dice.pick(("scatter", "scatter", "scatter", "line", "rays", "repeats"))
    empties = count > 1 and scope.allows("empty-facilities") and dice.one_in(5)
    drift = dice.pick((0, 0, radius, 3 * radius))

    def scatter(reach: int) -> Vector:
        return Vector(dice.between(-reach, reach), dice.between(-reach, reach))

    along = scatter(2) if dice.one_in(2) else dice.pick(norm.vertices)
    seen: list[Vector] = []
    taken: set[Vector] = set()
    groups = []
    for _ in range(count):
        centre = scatter(drift)
        size = 0 if empties and dice.one_in(3) else dice.between(1, scope.max_demands)
        group: list[Vector] = []
        for _ in range(size):
            if layout == "line":
                point = centre + along * dice.between(-radius, radius)
            elif layout == "rays" and seen:
                point = dice.pick(seen) + dice.pick(norm.vertices) * dice.between(-2, 2)
            elif layout == "repeats" and seen and dice.one_in(2):
                point = dice.pick(seen)
            else:
                point = centre + scatter(radius)
            while not scope.allows("duplicates") and point in taken:
                point += Vector(1 + len(seen) // 4, 0)
            taken.add(point)
            group.append(point)
            seen.append(point)
        groups.append(group)
    return groups


def _weights(dice: Dice, count: int, heaviest: int, zeros: bool) -> list[mpq]:
    weights = [0 if zeros and dice.one_in(3) else dice.between(1, heaviest) for _ in range(count)]
    if count > 1 and dice.one_in(8):  # One demand that just balances the rest is a classic tie.
        weights[-1] = sum(weights[:-1])
    return [mpq(weight) for weight in weights]


def _pairs(dice: Dice, shape: str, count: int) -> list[tuple[int, int]]:
    if shape == "any":
        shape = dice.pick(("chain", "chain", "tree", "graph", "graph"))
    if shape == "none" or count == 1:
        return []
    if shape == "chain":
        return [(t, t + 1) for t in range(count - 1)]
    pairs = [(dice.between(0, j - 1), j) for j in range(1, count)]
    if shape == "graph":
        if dice.one_in(4):
            del pairs[dice.between(0, count - 2)]
        for _ in range(dice.between(1, count)):
            i = dice.between(0, count - 1)
            pairs.append((i, (i + dice.between(1, count - 1)) % count))
    return [(j, i) if dice.one_in(2) else (i, j) for i, j in pairs]


def _link_weight(dice: Dice, end: Sequence[Demand], light: bool, zeros: bool) -> mpq:
    if zeros and dice.one_in(4):
        return mpq(0)
    total = max(1, int(sum(demand.weight for demand in end)))
    most = (total + 2) // 3 if light else dice.pick((total, 2 * total, None))
    return mpq(total if most is None else dice.between(1, most))


def _with_close_weights(dice: Dice, scope: Scope, draft: Draft) -> Draft:
    """The draft with its ties broken by fractions of a weight, as by 1.75 against 2.

    A common factor on all weights moves no optimum, so `_rescaled` cannot make fractions matter.
    """
    step = mpq(1, dice.pick((4, 7, 10, 10**18) if scope.fractions else (4, 4, 8, 64)))
    level = dice.pick((None, 1, 2, 3))  # Equal demands have the most ties to break.

    def near(weight: mpq, whole: int | None = None) -> mpq:
        return (whole or weight) + step * dice.between(-2, 2) if weight else weight

    return draft._replace(
        groups=[[d._replace(weight=near(d.weight, level)) for d in row] for row in draft.groups],
        links=[link._replace(weight=near(link.weight)) for link in draft.links],
    )


def _rescaled(dice: Dice, scope: Scope, draft: Draft) -> Draft:
    """The draft with fractional numbers, mixed scales or a large offset, each now and then."""
    divisors = (2, 3, 7, 10, 10**18) if scope.fractions else (2, 4, 8, 64)
    unit, far, heavy, offset = mpq(1), 1, 1, Vector(0, 0)
    if not scope.integers and dice.one_in(4):
        unit /= dice.pick(divisors)
    if not scope.integers and dice.one_in(5):
        draft = draft.with_weights_times(mpq(1, dice.pick(divisors)))
    if scope.allows("mixed-scales") and dice.one_in(8):
        factor = dice.pick((10**4, 10**9, 10**20) if scope.fractions else (10**4, 10**5, 10**6))
        far, heavy = dice.pick(((factor, 1), (1, factor)))
    elif scope.allows("large-offsets") and dice.one_in(8):
        size = dice.pick(_EXACT_OFFSETS if scope.fractions else _OFFSETS)
        offset = Vector(*dice.pick(((1, 1), (1, 0), (-1, 1), (0, -1), (-1, -1)))) * size

    def moved(demand: Demand) -> Demand:
        chosen = far != heavy and dice.one_in(3)
        x, y = demand.point * (unit * far if chosen else unit) + offset
        return Demand(x, y, demand.weight * heavy if chosen else demand.weight, demand.norm)

    if unit == 1 and far == heavy and offset.is_zero():
        return draft
    return draft._replace(groups=[[moved(demand) for demand in group] for group in draft.groups])


def _near_threshold(dice: Dice, draft: Draft) -> tuple[Draft, tuple[str, ...]]:
    """The draft with one link at the weight where its ends merge, or one unit to either side."""
    k = dice.between(0, len(draft.links) - 1)
    nudge = dice.pick((0, 0, 0, 0, -1, 1))
    threshold = merge_threshold(draft, k)
    if not threshold:
        return draft, ()
    # Scaling every weight moves no optimum, and makes the threshold a whole number.
    scaled = draft.with_weights_times(mpq(threshold.denominator))
    kinds = () if nudge else (MERGE_THRESHOLD,)
    return scaled.with_link_weight(k, mpq(threshold.numerator + nudge)), kinds
