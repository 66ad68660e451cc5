"""Regions against brute force: Carathéodory's theorem, and every point of a small lattice."""

import pickle
from itertools import combinations, product

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc import InputError
from exactloc.geometry import Region, Vector

points = st.builds(Vector, st.integers(-3, 3), st.integers(-3, 3))
directions = st.builds(Vector, st.integers(-2, 2), st.integers(-2, 2))
generators = st.tuples(st.lists(points, min_size=1, max_size=5), st.lists(directions, max_size=3))
regions = generators.map(lambda pair: Region(*pair))
LATTICE = [Vector(x, y) for x, y in product(range(-4, 5), repeat=2)]


def spanned(corners, rays):
    """A membership test: no normal to two generators' span, nor a generator, may separate."""
    spans = [a - b for a, b in combinations(corners, 2)] + rays + [Vector(1, 0), Vector(0, 1)]
    normals = {n * sign for s in spans for n in (s, s.perpendicular()) for sign in (1, -1)}
    bounds = [
        (n, max(map(n.dot, corners))) for n in normals if all(n.dot(ray) <= 0 for ray in rays)
    ]
    return lambda z: all(n.dot(z) <= bound for n, bound in bounds)


@pytest.mark.parametrize(
    ("corners", "rays", "dimension", "faces", "text"),
    [
        ([(1, 2), (1, 2)], [(0, 0)], 0, 0, "(1, 2)"),
        ([(2, 2), (0, 0), (1, 1)], [], 1, 2, "conv((0, 0), (2, 2))"),
        ([(2, 2), (0, 0)], [("1/2", "1/2")], 1, 1, "(0, 0) + cone((1, 1))"),
        ([(5, 1)], [(-2, 0), (3, 0)], 1, 0, "(0, 1) + cone((1, 0), (-1, 0))"),
        ([(0, 1), (1, 0), (0, 0)], [], 2, 6, "conv((0, 0), (1, 0), (0, 1))"),
        ([(1, 0), (0, 1)], [(0, 1), (1, 0)], 2, 5, "conv((0, 1), (1, 0)) + cone((1, 0), (0, 1))"),
        ([(7, 0), (3, 1)], [(1, 0), (-1, 0)], 2, 2, "conv((0, 0), (0, 1)) + cone((1, 0), (-1, 0))"),
        ([(7, 2)], [(1, 0), (-1, 0), (5, 1)], 2, 1, "(0, 2) + cone((1, 0), (0, 1), (-1, 0))"),
    ],
)
def test_each_shape_has_its_shortest_form(corners, rays, dimension, faces, text):
    region = Region(corners, rays)
    assert (region.dimension, len(region.faces()), str(region)) == (dimension, faces, text)
    assert pickle.loads(pickle.dumps(region)) == region


def test_no_half_planes_leave_the_plane():
    assert Region.from_half_planes([]) == Region([(3, 3)], [(1, 0), (-1, 1), (-1, -1)])


@given(generators)
def test_membership_is_that_of_the_generators(pair):
    region, member = Region(*pair), spanned(*pair)
    assert [z in region for z in LATTICE] == [member(z) for z in LATTICE]
    assert region.has_inside(region.inner_point)
    assert not any(region.has_inside(face.inner_point) for face in region.faces())


@given(regions)
def test_half_planes_give_back_an_equal_region(region):
    assert Region.from_half_planes(region.half_planes) == region


@settings(max_examples=200)
@given(st.lists(st.tuples(directions, st.integers(-2, 3)), max_size=6))
def test_half_planes_keep_exactly_the_points_that_meet_them_all(planes):
    region = Region.from_half_planes(planes)
    kept = [z for z in LATTICE if all(normal.dot(z) <= bound for normal, bound in planes)]
    assert kept == ([] if region is None else [z for z in LATTICE if z in region])


@given(generators, generators)
def test_sum_and_difference_are_spanned_by_all_pairs(one, two):
    a, b = Region(*one), Region(*two)
    assert a + b == Region([p + q for p in one[0] for q in two[0]], one[1] + two[1])
    assert a - b == a + -b


@given(regions, regions)
def test_a_closest_pair_is_separated_by_its_difference(a, b):
    x, y = a.closest_pair(b)
    gap = x - y
    assert x in a
    assert y in b
    assert x in a.face(-gap)
    assert y in b.face(gap)
    assert a.squared_distance(b) == gap.dot(gap)
    assert gap.is_zero() == (a.intersection(b) is not None)


@given(regions, directions)
def test_reach_stops_on_the_boundary(region, direction):
    start = region.inner_point
    length = region.reach(start, direction)
    if length is None:
        assert start + direction * 1000 in region
    else:
        assert start + direction * length in region
        assert start + direction * (length + mpq(1, 10**9)) not in region


@given(regions, directions)
def test_the_normal_cone_holds_the_directions_whose_face_has_the_point(region, direction):
    face = region.face(direction)
    for vertex in region.vertices:
        assert (direction in region.normal_cone(vertex)) == (face is not None and vertex in face)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Region([]), "at least one point"),
        (lambda: Region([(1, 2, 3)]), "expected a point"),
        (lambda: Region.from_half_planes([(1, 2, 3)]), "expected a half-plane"),
        (lambda: Region([(0, 0)]).normal_cone((1, 0)), "lies outside"),
        (lambda: Region([(0, 0)]).reach((1, 0), (1, 0)), "lies outside"),
        (lambda: Region([(0, 0)]).squared_distance((1, 0)), "expected a Region"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
