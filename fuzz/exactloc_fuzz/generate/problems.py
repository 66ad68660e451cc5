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
from exactloc_fuzz.generate.layouts import rearranged, repaired
from exactloc_fuzz.generate.random_balls import NAMED, random_gauge
from exactloc_fuzz.generate.random_constraints import random_rules
from exactloc_fuzz.generate.random_objectives import random_objectives
from exactloc_fuzz.generate.scales import at_extremes, rescaled, with_close_weights
from exactloc_fuzz.generate.scope import CONSTRAINTS, Scope
from exactloc_fuzz.generate.threshold import merge_threshold

_FURTHER_NORMS = ("a", "b")


class Example(NamedTuple):
    """A problem, with the kinds that are known from how it was built."""

    problem: Problem
    kinds: tuple[str, ...]


def random_example(dice: Dice, scope: Scope) -> Example:
    """A problem within the scope."""
    while True:
        draft = _plain_draft(dice, scope)
        draft = draft._replace(objectives=random_objectives(dice, scope, len(draft.groups)))
        if not scope.extras.isdisjoint(CONSTRAINTS):
            draft = draft._replace(rules=random_rules(dice, scope, draft))
        if not scope.integers and dice.one_in(3 if scope.is_classic else 5):
            draft = with_close_weights(dice, scope, draft)
        draft = rescaled(dice, scope, draft)
        kinds: tuple[str, ...] = ()
        if draft.links and draft.is_plain and not scope.unit_weights and dice.one_in(5):
            draft, kinds = _near_threshold(dice, draft)
        draft = at_extremes(dice, scope, draft)
        if scope.unit_weights:
            draft = draft.with_weights(lambda _: mpq(1))
        # A few drafts are untied, or leave the scope by chance. Rolling again beats repair.
        if (problem := draft.build()) is not None and scope.admits(draft):
            return Example(problem, kinds)


def _plain_draft(dice: Dice, scope: Scope) -> Draft:
    norm = random_gauge(dice, scope)
    names = _FURTHER_NORMS[: dice.between(0, 2)] if scope.norm in ("mixed", "any") else ()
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
        if scope.unit_weights:  # The layouts below depend on the weights.
            weights = [mpq(1)] * len(points)
        pairs = zip(points, weights, strict=True)
        group = [Demand(x, y, w, _pick_norm(dice, choices)) for (x, y), w in pairs]
        if group and not scope.is_classic and dice.one_in(2):
            group = rearranged(dice, scope, group)
        groups.append(group)
    links = []
    # If every problem had a heavy link, most would merge, and the other links would not matter.
    light = not dice.between(0, 1)
    for i, j in _pairs(dice, scope.links, count):
        weight = _link_weight(dice, groups[dice.pick((i, j))], light, zeros)
        links.append(Link(i, j, weight, _pick_norm(dice, choices)))
    return Draft(repaired(scope, groups), links, norm, norms)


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

    rays = (norm if norm.exponent is None else NAMED[0]).vertices
    along = scatter(2) if dice.one_in(2) else dice.pick(rays)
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
                point = dice.pick(seen) + dice.pick(rays) * dice.between(-2, 2)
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
