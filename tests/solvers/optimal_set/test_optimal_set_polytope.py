from itertools import combinations

from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactloc.geometry import Vector, convex_hull
from exactloc.solvers.optimal_set.polytope import Polytope, Row, feasible_point

SMALL = st.integers(-2, 2)
NORMALS = st.tuples(SMALL, SMALL, SMALL).filter(any)
CUBE = [(tuple(s * (k == axis) for k in range(3)), 3) for axis in range(3) for s in (1, -1)]


def form(normal):
    return tuple((v, mpq(c)) for v, c in enumerate(normal) if c)


def dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=True))


def determinant(a, b, c):
    return sum(a[k] * (b[k - 2] * c[k - 1] - b[k - 1] * c[k - 2]) for k in range(3))


def vertices(planes):
    """By Cramer's rule on every three planes."""
    for three in combinations(planes, 3):
        if size := determinant(*(n for n, _ in three)):
            tops = [determinant(*((*n[:k], b, *n[k + 1 :]) for n, b in three)) for k in range(3)]
            point = [mpq(top, size) for top in tops]
            if all(dot(n, point) <= b for n, b in planes):
                yield point


@settings(max_examples=200)
@given(
    st.lists(st.tuples(NORMALS, st.integers(-1, 1)), max_size=6),
    st.lists(st.tuples(NORMALS, SMALL), max_size=2),
    st.lists(NORMALS, min_size=3, max_size=3),
    st.tuples(SMALL, SMALL, SMALL),
)
def test_feasibility_maxima_and_shadows_agree_with_listing_the_vertices(
    planes, equations, goals, guess
):
    planes = CUBE + planes + equations + [(tuple(-c for c in n), -b) for n, b in equations]
    rows = [Row(form(normal), mpq(bound)) for normal, bound in planes]
    corners = list(vertices(planes))
    start = feasible_point(rows, [mpq(c) for c in guess])
    assert (start is None) == (not corners)
    if corners:
        polytope = Polytope(rows, start)
        for goal in goals:
            polytope.maximise(form(goal))
            assert all(dot(normal, polytope.point) <= bound for normal, bound in planes)
            assert dot(goal, polytope.point) == max(dot(goal, corner) for corner in corners)
        assert polytope.shadow(0, 2).vertices == convex_hull(Vector(x, z) for x, _, z in corners)
