"""Regions and obstacles as users list them."""

import random
import re
from itertools import permutations

import pytest
import shapely

from exactloc import InputError, Vector
from exactloc.geometry import Region
from exactloc.geometry.shapes import obstacle_of, region_of

PENTAGON = [(0, 0), (4, 0), (5, 3), (2, 5), (-1, 3)]


def test_of_all_orders_of_the_corners_only_those_round_the_polygon_are_taken():
    rings = [tuple(ring[k:] + ring[:k]) for ring in (PENTAGON, PENTAGON[::-1]) for k in range(5)]
    for order in permutations(PENTAGON):
        if order in rings:
            assert region_of(order) == Region(PENTAGON)
        else:
            with pytest.raises(InputError, match=r"corner \d, \(.*list the corners in order"):
                region_of(order)


def test_closed_rings_and_repeated_or_collinear_corners_are_fine():
    rng = random.Random(0)
    for _ in range(50):
        ring = []
        for a, b in zip(PENTAGON, PENTAGON[1:] + PENTAGON[:1], strict=True):
            ring += [a] * rng.randint(1, 2) + [(Vector(*a) + b) / 2] * rng.randint(0, 2)
        ring = (ring[(k := rng.randrange(len(ring))) :] + ring[:k])[:: rng.choice([1, -1])]
        assert obstacle_of(ring + ring[: rng.randint(0, 1)]) == Region(PENTAGON)


def test_a_region_may_be_a_segment_or_a_point_but_an_obstacle_may_not():
    assert region_of([(0, 0), (2, 2), (1, 1), (0, 0)]).vertices == ((0, 0), (2, 2))
    assert region_of([(3, 1), (3, 1)]).vertices == ((3, 1),)
    with pytest.raises(InputError, match="no interior to forbid"):
        obstacle_of([(0, 0), (2, 2), (1, 1)])


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        (
            [(0, 0), (4, 0), (4, 4), (2, 1), (0, 4)],
            "at corner 3, (2, 1), so the shape is not convex",
        ),
        ([(0, 0), (4, 0), (2, 0), (4, 0), (0, 4)], "doubles back at corner 1"),
        (PENTAGON * 2, "second lap"),
        (
            [PENTAGON, [(1, 1), (2, 1), (1, 2)]],
            "has a hole or a second ring, with the corner (1, 1)",
        ),
        ([PENTAGON], "found a list of rings"),
        ([], "at least one corner"),
        ([(0, 0), (1, "x")], "corner 1: 'x' is not a number"),
        ([(k, k * k) for k in range(5000)], "limit of 4,096"),
        (Region([(0, 0)], [(1, 0)]), "unbounded"),
    ],
)
def test_a_bad_shape_is_refused_with_the_corner_at_fault(shape, message):
    for read in (region_of, obstacle_of):
        with pytest.raises(InputError, match=re.escape(message)):
            read(shape)


@pytest.mark.parametrize(
    ("wkt", "corners"),
    [
        ("POLYGON Z ((0 0 7, 0 4 7, 0.5 0 7, 0 0 7))", [(0, 0), ("1/2", 0), (0, 4)]),
        ("LINESTRING (0 0, 1 1, 3 3)", [(0, 0), (3, 3)]),
        ("POINT (1 2)", [(1, 2)]),
    ],
)
def test_a_shapely_geometry_is_a_shape(wkt, corners):
    assert region_of(shapely.from_wkt(wkt)).vertices == tuple(map(Vector.of, corners))


@pytest.mark.parametrize(
    ("wkt", "message"),
    [
        (
            "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))",
            r"has a hole or a second ring, with the corner \(1, 1\)",
        ),
        ("POLYGON ((0 0, 4 0, 1 1, 0 4, 0 0))", r"corner 2, \(1, 1\)"),
        ("LINESTRING (0 0, 4 0, 0 4)", "the line bends"),
        ("MULTIPOINT (0 0, 4 0, 0 4)", "expected one polygon, segment or point"),
        ("POLYGON EMPTY", "at least one corner"),
        ("POINT EMPTY", "at least one corner"),
        ("LINESTRING EMPTY", "at least one corner"),
    ],
)
def test_a_shapely_geometry_is_never_replaced_by_its_hull(wkt, message):
    with pytest.raises(InputError, match=message):
        region_of(shapely.from_wkt(wkt))
