"""The climb that spares the ball check most vertices of a large ball."""

import random

import pytest

import exactloc
from exactloc_check import Invalid, verify
from exactloc_check.form import counter_clockwise
from exactloc_check.rule import near_summit, over_one_denominator

LOPSIDED = [(x, x * x - 1000) for x in range(-30, 60)]


@pytest.mark.parametrize("ball", ["polygon:36", "polygon:100", LOPSIDED], ids=["36", "100", "skew"])
def test_the_climb_finds_every_vertex_that_a_full_scan_finds(ball):
    gauge, rng = exactloc.Gauge(ball), random.Random(0)
    ring = counter_clockwise(gauge.vertices)
    cleared = [over_one_denominator(b) for b in ring]
    edges = [over_one_denominator(p)[:2] for p in gauge.polar_vertices]
    others = [(rng.randint(1, 99) * rng.choice((1, -1)), rng.randint(-99, 99)) for _ in range(99)]
    for px, py in [*edges, *((-x, -y) for x, y in edges), *others]:
        heights = [px * x + py * y for x, y in ring]
        summits = {r for r, height in enumerate(heights) if height == max(heights)}
        assert summits <= {r % len(ring) for r in near_summit(cleared, px, py)}


def test_a_force_outside_a_large_polar_ball_is_found():
    document = exactloc.solve(exactloc.Problem.single([(0, 0)] * 2, norm=LOPSIDED)).certificate
    # The greatest x of a corner is 59.
    assert verify(document | {"demand_flows": [[["1/59", "0"], ["-1/59", "0"]]]}).objective == 0
    with pytest.raises(Invalid, match=r"1/58 at b = \(59, 2481\)"):
        verify(document | {"demand_flows": [[["1/58", "0"], ["-1/58", "0"]]]})
