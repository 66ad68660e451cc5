"""Rationals, vectors, gauges and cones."""

import math
import pickle
from decimal import Context, Decimal
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactloc import Gauge, InputError, Vector
from exactloc.geometry import convex_hull, orientation, rational
from exactloc.geometry.rationals import decimal_text

SMALL = st.integers(-6, 6)
POINTS = st.builds(Vector, SMALL, SMALL)
GAUGES = st.lists(POINTS, max_size=6).map(
    lambda points: Gauge(convex_hull([*points, Vector(1, 0), Vector(0, 1), Vector(-1, -1)]))
)


@pytest.mark.parametrize(
    "tenth",
    [
        "0.1",
        "1/10",
        "1e-1",
        0.1,
        Fraction(1, 10),
        Decimal("0.1"),
        mpq(1, 10),
        sympy.Rational(1, 10),
        np.float64(0.1),
        np.float32(0.1),
    ],
    ids=repr,
)
def test_every_way_to_write_a_tenth_is_exact(tenth):
    assert (type(rational(tenth)), rational(tenth)) == (mpq, mpq(1, 10))


def test_integers_of_other_libraries_do_not_wrap_round():
    for big in (np.int64(2**62), np.uint64(2**62), gmpy2.mpz(2**62), sympy.Integer(2**62)):
        assert rational(big) * 4 == 2**64


@pytest.mark.parametrize(
    "bad",
    [
        math.nan,
        math.inf,
        Decimal("NaN"),
        True,
        None,
        1j,
        sympy.pi,
        gmpy2.mpfr(1),
        "1 2/3",
        "1e",
        "1/0",
    ],
    ids=repr,
)
def test_what_is_no_rational_is_refused(bad):
    with pytest.raises(InputError):
        rational(bad)


@given(st.fractions(), st.integers(-400, 400), st.integers(1, 15))
def test_displayed_decimals_are_correctly_rounded(value, power, digits):
    value *= Fraction(10) ** power
    expected = Context(digits, "ROUND_HALF_UP").divide(value.numerator, value.denominator)
    assert Decimal(decimal_text(rational(value), digits)) == expected


def test_no_float_survives_in_a_vector():
    vector = 0.1 * Vector(0.5, 3) / 0.25
    assert vector == (mpq(1, 5), mpq(6, 5))
    assert set(map(type, vector)) == {mpq}


def test_values_are_immutable_hashable_and_picklable():
    gauge = Gauge("polygon:5")
    for value, field in [
        (Vector(1, 2), "x"),
        (gauge, "vertices"),
        (gauge.normal_cone((0, 0)), "generators"),
    ]:
        clone = pickle.loads(pickle.dumps(value))
        assert (clone, hash(clone), type(clone)) == (value, hash(value), type(value))
        with pytest.raises(AttributeError):
            setattr(value, field, 0)


@given(SMALL, SMALL)
def test_the_named_norms_have_their_formulas(x, y):
    assert Gauge("l1")((x, y)) == abs(x) + abs(y)
    assert Gauge("linf")((x, y)) == max(abs(x), abs(y))
    assert Gauge("hex")((x, y)) == max(abs(x), abs(y), abs(x + y))
    assert Gauge("l1").polar == Gauge("linf")


@given(GAUGES, POINTS)
def test_the_gauge_is_the_least_factor_that_brings_z_into_the_ball(gauge, z):
    # z is in μB when it is on the inner side of every edge of μB.
    edges = zip(gauge.vertices, gauge.vertices[1:] + gauge.vertices[:1], strict=True)
    assert gauge(z) == max(z.cross(b - a) / a.cross(b) for a, b in edges)
    assert gauge.polar.polar == gauge


@given(GAUGES, POINTS, st.data())
def test_normal_cones_meet_definition_2_3(gauge, z, data):
    a, b = (data.draw(st.sampled_from(gauge.polar_vertices)) for _ in range(2))
    p = (a + b) / 2
    for x in (z, *gauge.vertices):
        expected = all(x.dot(q - p) <= 0 for q in gauge.polar_vertices)
        assert (x in gauge.normal_cone(p)) == expected


def test_a_cone_look_up_makes_logarithmically_many_comparisons():
    class Counting(list):
        reads = 0

        def __getitem__(self, index):
            self.reads += 1
            return super().__getitem__(index)

    gauge = Gauge("polygon:1024")
    angles = vars(gauge)["_angles"] = Counting(gauge._angles)
    assert gauge.sector((-3, 1)) == int(math.atan2(1, -3) / math.tau * 1024)
    assert 1 <= angles.reads <= 11


@pytest.mark.parametrize("count", [*range(3, 14), 64, 255, 4096])
def test_polygons_are_near_regular_on_the_unit_circle(count):
    gauge = Gauge(f"polygon:{count}")
    assert len(gauge.vertices) == count
    assert gauge.is_symmetric == (count % 2 == 0)
    for k, (x, y) in enumerate(gauge.vertices):
        assert x * x + y * y == 1
        assert abs(math.atan2(y, x) % math.tau / math.tau * count - k) < 0.01


def test_order_repeats_and_points_on_edges_do_not_matter():
    assert Gauge([(0, -1), (1, 0), ("1/2", "1/2"), (-1, 0), (0, 1), (1, 0)]) == Gauge("l1")


@pytest.mark.parametrize(
    ("norm", "message"),
    [
        ([(1, 1), (-1, -1), (2, 2)], "flat"),
        ([], "flat"),
        ([(1, 0), (0, 1), (-1, 0)], "origin strictly inside"),
        ([(1, 1), (2, 1), (1, 2)], "origin strictly inside"),
        ([(4, 0), (0, 4), (-4, -4), (1, 1)], r"not convex: \(1, 1\)"),
        ([(1, 0), (0, 1), (-1, -1, 0)], "vertex 2: expected a point"),
        ("lp:1/2", "above 1.*not convex"),
        ("lp:0", "above 1"),
        ("lp:1", "the polygon l1"),
        ("lp:inf", "linf"),
        ("lp:1.00000001", "numerator of P is past the limit of 1,000"),
        ("lp:1e9999", "numerator of P is past the limit"),
        ("lp:two", "not a number"),
        ("l3", "unknown norm 'l3'"),
        ("polygon:2", "R must be from 3"),
        ("polygon:1000000000", "limit of 4096"),
        (7, "a norm's name or a list of vertices"),
    ],
)
def test_a_bad_ball_is_refused_with_the_cause(norm, message):
    with pytest.raises(InputError, match=message):
        Gauge(norm)


def test_plain_pairs_are_read_exactly_wherever_a_vector_may_stand():
    vector = Vector(1, 2)
    assert (vector.dot((0.1, 0.2)), vector.cross((0.1, 0.3))) == (mpq(1, 2), mpq(1, 10))
    assert (0.1, 0) + vector == vector + (0.1, 0) == (mpq(11, 10), 2)  # noqa: RUF005
    assert (0.1, 0) - vector == -(vector - (0.1, 0)) == (mpq(-9, 10), -2)
    assert orientation((0, 0), (0.1, 0.3), (0.3, 0.9)) == 0
    assert convex_hull([(0, 0), (0.1, 0.3), (0.3, 0.9)]) == ((0, 0), (mpq(3, 10), mpq(9, 10)))
    with pytest.raises(InputError):
        vector - (1, 2, 3)


def test_numpy_print_options_do_not_change_a_number():
    with np.printoptions(legacy="1.13", precision=2):
        assert rational(np.float32(1234567.5)) == mpq(2469135, 2)
