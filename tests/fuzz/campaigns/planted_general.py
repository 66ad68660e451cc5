"""As planted.py, for curved norms, objectives and constraints. Those on arrays use only floats."""

from itertools import combinations
from math import dist

import numpy as np

import exactloc
from exactloc_fuzz import Verdict

GOLDEN = (5**0.5 - 1) / 2


def least(cost, low, high):
    """The (value, argument) of a convex function's minimum, by golden sections."""
    a, b = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
    at_a, at_b = cost(a), cost(b)
    for _ in range(38):
        if at_a < at_b:
            high, b, at_b = b, a, at_a
            at_a = cost(a := high - GOLDEN * (high - low))
        else:
            low, a, at_a = a, b, at_b
            at_b = cost(b := low + GOLDEN * (high - low))
    return at_a, a


def right_median(points, weights):
    near = points - points[0]
    rows = list(zip(near.tolist(), weights.tolist(), strict=True))
    xs, ys = zip(near.min(axis=0).tolist(), near.max(axis=0).tolist(), strict=True)

    def best_y(x):
        return least(lambda y: sum([w * dist((x, y), p) for p, w in rows]), *ys)

    _, x = least(lambda x: best_y(x)[0], *xs)
    return points[0] + (x, best_y(x)[1])


def circumcentre(a, b, c):
    b, c = b - a, c - a
    return a + (abs(b) ** 2 * c - abs(c) ** 2 * b) / (2j * (b.conjugate() * c).imag)


def smallest_circle(points, is_triangle):
    near = [complex(*point) for point in points - points[0]]
    centres = [0j, *((a + b) / 2 for a, b in combinations(near, 2))]
    centres += [circumcentre(*three) for three in combinations(near, 3) if is_triangle(*three)]
    best = min(centres, key=lambda centre: max(abs(centre - z) for z in near))
    return points[0] + (best.real, best.imag), max(abs(best - z) for z in near)


def right_circle(points):
    return smallest_circle(points, lambda a, b, c: ((b - a).conjugate() * (c - a)).imag)


def weiszfeld_stops_on_a_demand(points, weights):
    """It starts at the mean, and takes a distance of 0 for convergence."""
    mean = weights @ points / weights.sum()
    return mean if (points == mean).all(axis=1).any() else right_median(points, weights)


def stops_at_a_small_gradient(points, weights):
    """The test is absolute, so with tiny weights it holds from the start."""
    mean = weights @ points / weights.sum()
    return mean if weights.sum() < 1e-8 else right_median(points, weights)


def fermat_point_past_120_degrees(points):
    """The construction for a triangle, where it should have taken the obtuse corner."""
    if len(np.unique(points, axis=0)) != 3 or len(points) != 3:
        return right_median(points, np.ones(len(points)))
    a, b, c = (complex(*point) for point in points - points[0])
    side = 1 if ((b - a).conjugate() * (c - a)).imag > 0 else -1
    turn = complex(0.5, -side * 3**0.5 / 2)
    u, v = b + (c - b) * turn - a, c + (a - c) * turn - b
    z = a + u * ((b - a).conjugate() * v).imag / (u.conjugate() * v).imag
    return points[0] + (z.real, z.imag)


def circle_on_two_points_only(points):
    return smallest_circle(points, lambda *three: False)


def circle_through_collinear_points(points):
    return smallest_circle(points, lambda *three: len(set(three)) == 3)


def optimum(document):
    return exactloc.solve(exactloc.problem_from_dict(document))


def ranks_without_the_links(document):
    """It gives the objective at the top to each facility."""
    rest = {key: value for key, value in document.items() if key != "objective"}
    facilities = [{**f, "objective": document["objective"]} for f in document["facilities"]]
    return {"locations": optimum({**rest, "facilities": facilities}).locations}


def projects_onto_the_region(document):
    [facility] = exactloc.problem_from_dict(document).facilities
    if facility.region is None or not any(facility.demands.weights):
        return optimum(document)
    free = {**document, "facilities": [{"demands": document["facilities"][0]["demands"]}]}
    return {"locations": [facility.region.nearest(optimum(free).locations[0])]}


def avoids_only_the_first_obstacle(document):
    first = {**document, "forbidden": document.get("forbidden", [])[:1]}
    return {"locations": optimum(first).locations}


def needs_room_inside_each_limit(document):
    """As an interior-point method with no care for a limit of 0."""
    rows = [row for facility in document["facilities"] for row in facility.get("within", ())]
    return optimum(document) if all(row[2] for row in rows) else {"infeasible": True}


MEDIAN = {"call": "points,weights"}
CIRCLE = {"call": "points", "objective": "max"}
PLANTED = {
    weiszfeld_stops_on_a_demand: (Verdict.NOT_OPTIMAL, MEDIAN),
    stops_at_a_small_gradient: (Verdict.NOT_OPTIMAL, MEDIAN),
    fermat_point_past_120_degrees: (Verdict.NOT_OPTIMAL, {"call": "points"}),
    circle_on_two_points_only: (Verdict.NOT_OPTIMAL, CIRCLE),
    circle_through_collinear_points: (Verdict.CRASH, CIRCLE),
    ranks_without_the_links: (Verdict.NOT_OPTIMAL, {"objective": "top:2"}),
    projects_onto_the_region: (Verdict.NOT_OPTIMAL, {"facilities": 1, "with_": ["regions"]}),
    avoids_only_the_first_obstacle: (
        Verdict.INFEASIBLE_ANSWER,
        {"facilities": 1, "with_": ["forbidden"]},
    ),
    needs_room_inside_each_limit: (Verdict.WRONGLY_INFEASIBLE, {"with_": ["limits"]}),
}
