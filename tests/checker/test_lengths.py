"""The checker's lengths, beside high-precision decimals and brute force."""

import random
from decimal import Context, Decimal
from fractions import Fraction

import pytest

from exactloc_check.bounds.columns import Vectors, column_of
from exactloc_check.bounds.lengths import (
    climb,
    lengths_above,
    polar_of,
    root_above,
    support,
    too_long,
)

HIGH = Context(prec=90)


@pytest.mark.parametrize("degree", [1, 2, 3, 50, 997])
def test_a_root_is_the_least_that_suffices(degree):
    for root in [1, 2, 3, 2**31 - 1, 2**33 + 5, 10**40 + 7]:
        assert root_above(root**degree, degree) == root
        assert root_above(root**degree + 1, degree) == root + 1


@pytest.mark.parametrize("exponent", ["2", "3", "3/2", "89/50", "101/100"])
def test_a_curved_length_is_just_above_the_true_one(exponent):
    rng, power, grid = random.Random(1), Fraction(exponent), 10**30
    xs, ys = ([Fraction(rng.randint(-90, 90), 7) for _ in range(30)] + [0, 0, -5] for _ in "xy")
    ys[-2] = 3
    lengths = lengths_above(polar_of(power), Vectors(xs, ys, 3), grid)
    p = HIGH.divide(power.numerator, power.denominator)
    for k, point in enumerate(zip(xs, ys, strict=True)):
        a, b = (HIGH.power(HIGH.divide(abs(c.numerator), 3 * c.denominator), p) for c in point)
        true = Fraction(HIGH.power(HIGH.add(a, b), HIGH.divide(Decimal(1), p)))
        assert -Fraction(1, 10**80) <= lengths.at(k) - true <= Fraction(20, grid)


@pytest.mark.parametrize("count", [3, 12, 13, 40])
def test_the_support_is_the_greatest_product_from_any_start(count):
    rng = random.Random(count)
    parabola = [(Fraction(k - 1, 3), Fraction(2 * (k - 1) ** 2 - 1, 5)) for k in range(count)]
    zs = [(rng.randint(-9, 9), rng.randint(-9, 9)) for _ in range(60)] + [(0, 0), (9, -5), (-9, 5)]
    best = [max(a * x + b * y for a, b in parabola) for x, y in zs]
    found = support(parabola, Vectors(*zip(*zs, strict=True), 2))
    assert [2 * found.at(k) for k in range(len(zs))] == best
    for start in range(count):
        assert [climb(parabola, start, *z) for z in zs] == best


def test_a_column_keeps_its_numbers_however_many_denominators_they_have():
    for count in (5, 2000):
        numbers = [Fraction(k - 3, k + 1) for k in range(count)]
        column = column_of(numbers, 7)
        assert column.unit % 7 == 0
        assert [column.at(k) for k in range(count)] == numbers


@pytest.mark.parametrize(
    "kite", [[(2, 0), (0, 1), (-1, 0), (0, -1)], [(1, 0), (0, 2), (-1, 0), (0, -1)]]
)
def test_a_mirror_line_does_not_make_a_polygon_symmetric(kite):
    assert support(kite, Vectors([-1, 0], [0, -1], 1)).values == [1, 1]


@pytest.mark.parametrize("exponent", [2, 3])
def test_a_whole_exponent_compares_across_denominators(exponent):
    z, most = Vectors([3, 4], [0, 0], 7), column_of([Fraction(1, 2)] * 2)
    assert too_long(polar_of(Fraction(exponent)), z, most, 1) == [False, True]
