"""Lengths under l2 and lp, beside Python's decimals."""

import random
from decimal import Context
from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactloc import Gauge, ScopeError

HIGH = Context(prec=120)


@pytest.mark.parametrize("exponent", ["2", "3", "3/2", "1.78", "1000/999"])
def test_the_bounds_hold_the_length_and_are_as_close_as_asked(exponent):
    rng, gauge, power = random.Random(2), Gauge(f"lp:{exponent}"), Fraction(exponent)
    p = HIGH.divide(power.numerator, power.denominator)
    for _ in range(10):
        x, y = rng.randint(-99, 99) * 10 ** rng.randint(0, 30), rng.randint(1, 99)
        true = HIGH.power(HIGH.add(HIGH.power(abs(x), p), HIGH.power(y, p)), HIGH.divide(1, p))
        low, high = gauge.bounds((x, y), 25)
        slack = low / 10**110
        assert low - slack <= mpq(*true.as_integer_ratio()) <= high + slack
        assert (high - low) * 10**25 <= low


def test_a_rational_length_is_exact_and_an_irrational_one_is_refused():
    assert Gauge("l2")(("-3/7", "4/7")) == mpq(5, 7)
    assert Gauge("lp:5/4")((0, -3)) == 3
    with pytest.raises(ScopeError, match="irrational; use bounds"):
        Gauge("l2")((1, 1))
    with pytest.raises(ScopeError, match="l2 is curved"):
        Gauge("l2").vertices  # noqa: B018


def test_a_limit_is_decided_however_close_it_is():
    l2, tiny = Gauge("l2"), mpq(1, 10**100)
    assert l2.is_at_most((3, 4), 5)
    assert l2.is_at_most((3, 4 - tiny), 5)
    assert not l2.is_at_most((3, 4 + tiny), 5)
    assert not Gauge("lp:3/2").is_at_most((1, tiny), 1)


def test_aliases_and_spellings_name_one_norm():
    assert Gauge("Euclidean") == Gauge("lp:2.0") == Gauge("l2") != Gauge("lp:3")
    assert Gauge("manhattan") == Gauge("rectilinear") == Gauge("l1")
    assert Gauge("chebyshev") == Gauge("linf")
    assert Gauge("lp:1.5").polar == Gauge("lp:3")
