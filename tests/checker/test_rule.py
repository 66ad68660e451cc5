"""Each condition of the rule, on certificates worked out from the definitions."""

import copy
import json
import random
from fractions import Fraction
from itertools import permutations

import pytest

from exactloc_check import Invalid, verify
from exactloc_check.rule import total
from support import CASES

L1 = [[1, 0], [0, 1], [-1, 0], [0, -1]]
TRIANGLE = [[2, 1], ["-1/3", "3/2"], [-1, -4]]
EXAMPLE = json.loads((CASES / "example-4.9.certificate.json").read_text())


def certificate(demands, locations, flows, objective, *, links=(), link_flows=(), **balls):
    def text(value):
        return [text(item) for item in value] if isinstance(value, list | tuple) else str(value)

    norm = balls.pop("norm", L1)
    return {
        "format": "exactloc-certificate/1",
        "problem": {
            "norm": text(norm),
            "norms": {name: text(ball) for name, ball in balls.items()},
            "facilities": [{"demands": text(rows)} for rows in demands],
            "links": [[i, j, *text(rest)] for i, j, *rest in links],
        },
        "objective": str(objective),
        "locations": text(locations),
        "demand_flows": text(flows),
        "link_flows": text(link_flows),
    }


def rejection(document):
    with pytest.raises(Invalid) as caught:
        verify(document)
    return caught.value.condition, caught.value.place, caught.value.reason


def example(**changes):
    return {**copy.deepcopy(EXAMPLE), **changes}


def test_the_papers_example_is_valid():
    assert verify(EXAMPLE)[:4] == (89, 2, 10, 1)


def test_only_the_ball_condition_broken():
    # Both z are zero, so they lie in every cone and cost nothing, and the flows cancel.
    flows = [[[1, 1], [1, 0], ["-3/2", "-1/5"], ["-1/2", "-4/5"]]]
    forged = certificate([[[7, 7, 1]] * 4], [[7, 7]], flows, 0)
    assert rejection(forged) == (
        "ball",
        "facilities[0].demands[2]",
        "p = (-3/2, -1/5) has <p, b> - 1 = 1/2 at b = (-1, 0)",
    )


def test_the_ball_residual_uses_the_terms_own_ball():
    forged = certificate(
        [[[0, 0, 1]], [[0, 0, 1]]],
        [[0, 0], [0, 0]],
        [[["-1/2", "-1/4"]], [["1/2", "1/4"]]],
        0,
        links=[[0, 1, 0], [0, 1, 1, "steep"]],
        link_flows=[[0, 0], ["1/2", "1/4"]],
        steep=[[3, 5], [-1, 1], [0, -1]],
    )
    assert rejection(forged) == (
        "ball",
        "links[1]",
        "p = (1/2, 1/4) has <p, b> - 1 = 7/4 at b = (3, 5)",
    )


def test_only_the_cone_condition_broken():
    # The stated value is the true cost, 8, of a location that is not optimal.
    forged = certificate([[[0, 0, 1], [4, 0, 1]]], [[1, -2]], [[[1, 1], [-1, -1]]], 8)
    assert rejection(forged) == (
        "cone",
        "facilities[0].demands[0]",
        "z = (1, -2) is not in K(p) for p = (1, 1): <n, z> = -2 for its inward normal n = (0, 1)",
    )


def test_the_cone_residual_is_exact():
    ball = [[2, 3], [-1, 0], [0, -1]]
    forged = certificate([[[0, 0, "1/2"]]], [["5/7", "1/3"]], [[["1/8", "1/4"]]], 0, norm=ball)
    assert rejection(forged)[2].endswith("<n, z> = -31/21 for its inward normal n = (-3, 2)")


@pytest.mark.parametrize(
    ("z", "normal"), [((-2, 3), (1, 0)), ((2, 3), (-1, 0)), ((0, -2), (0, 1)), ((0, 2), (0, -1))]
)
def test_a_flow_inside_the_polar_ball_needs_z_to_be_zero(z, normal):
    forged = certificate([[[0, 0, 1]]], [z], [[[0, 0]]], 0)
    assert rejection(forged)[2].endswith(f"<n, z> = -2 for its inward normal n = {normal}")


def test_a_link_that_breaks_the_cone_condition_is_named():
    forged = example(locations=[["4", "9"], ["14", "8"]])
    assert rejection(forged)[:2] == ("cone", "links[0]")


def test_a_demand_of_a_later_facility_is_named():
    forged = example()
    forged["problem"]["facilities"][1]["demands"][0][0] = "-100"
    assert rejection(forged)[:2] == ("cone", "facilities[1].demands[0]")


@pytest.mark.parametrize(
    ("flow", "residual"),
    [([1, 0], "(3, 0)"), ([0, "-1/7"], "(0, -3/7)"), (["1/3", "1/3"], "(1, 1)")],
)
def test_only_conservation_broken(flow, residual):
    forged = certificate([[[0, 0, 1]], [[5, 5, 3]]], [[0, 0], [5, 5]], [[[0, 0]], [flow]], 0)
    assert rejection(forged) == (
        "conservation",
        "facilities[1]",
        f"the weighted flows sum to {residual}, not to zero",
    )


@pytest.mark.parametrize(
    ("stated", "excess"), [("88", "-1"), (f"{89 * 10**30 + 1}/{10**30}", f"1/{10**30}")]
)
def test_only_the_objective_broken(stated, excess):
    assert rejection(example(objective=stated)) == (
        "objective",
        "objective",
        f"the locations cost 89; stated value - cost = {excess}",
    )


def test_a_term_of_weight_zero_has_no_cone_condition_but_a_ball_condition():
    demands = [[[0, 0, 1], [9, 9, 0]]]
    assert verify(certificate(demands, [[0, 0]], [[[0, 0], [1, 1]]], 0)).objective == 0
    assert rejection(certificate(demands, [[0, 0]], [[[0, 0], [2, 1]]], 0))[0] == "ball"


def test_a_link_pays_the_gauge_from_j_to_i():
    # Under this gauge (3, 0) costs 3 and (-3, 0) costs 6.
    def pulled(link, flow, value):
        pull = [Fraction(c) / 9 * (1 if link[0] else -1) for c in flow]
        flows = [[pull], [[-c for c in pull]]]
        return certificate(
            [[[0, 0, 9]], [[3, 0, 9]]],
            [[0, 0], [3, 0]],
            flows,
            value,
            links=[[*link, 1]],
            link_flows=[flow],
            norm=[[1, 0], [0, 1], [-1, -1]],
        )

    assert verify(pulled((1, 0), [1, 1], 3)).objective == 3
    assert verify(pulled((0, 1), [-2, 1], 6)).objective == 6
    assert rejection(pulled((0, 1), [1, 1], -3))[0] == "cone"


def edge_normal(a, b):
    determinant = a[0] * b[1] - a[1] * b[0]
    return (b[1] - a[1]) / determinant, (a[0] - b[0]) / determinant


@pytest.mark.parametrize(
    "ball",
    [
        TRIANGLE,
        [[1, 0], [0, 1], [-1, -1]],
        [[1, 1], [0, 1], [-1, -2]],
        [["1/5", 3], [-2, "1/7"], [3, -2]],
    ],
)
def test_ball_and_cone_together_say_that_p_is_a_subgradient(ball):
    """The oracle is (4): p is in the hull of the edge normals, and <p, z> is their maximum."""
    a, b, c = [tuple(map(Fraction, vertex)) for vertex in ball]
    normals = [edge_normal(a, b), edge_normal(b, c), edge_normal(c, a)]
    shares = [(1, 0, 0), (Fraction(1, 3), Fraction(2, 3), 0), (Fraction(1, 3),) * 3]
    shares.append((Fraction(51, 100), Fraction(1, 2), Fraction(-1, 100)))
    steps = [Fraction(-1, 9), 0, Fraction(1, 9), 2]
    rng = random.Random(0)
    points = [(x, y) for x in steps for y in steps]
    points += [
        (s * u[0] + t * v[0], s * u[1] + t * v[1])
        for u, v in [(a, b), (b, c), (c, a)]
        for s in steps
        for t in steps
    ]
    for mix in {mix for share in shares for mix in permutations(share)}:
        p = [sum(s * n[axis] for s, n in zip(mix, normals, strict=True)) for axis in (0, 1)]
        for x, y in points:
            tight = p[0] * x + p[1] * y == max(nx * x + ny * y for nx, ny in normals)
            # A lone p cannot cancel, so conservation is what stops a certificate that gets so far.
            expected = "ball" if min(mix) < 0 else "conservation" if tight else "cone"
            lone = certificate(
                [[[1, 2, "1/2"], [x + 1, y + 2, 1]]],
                [[x + 1, y + 2]],
                [[p, [0, "1/99"]]],
                0,
                norm=rng.sample(ball, 3),
            )
            assert rejection(lone)[0] == expected, (p, x, y)


@pytest.mark.parametrize("count", [0, 1, 32, 33, 64, 65, 1025, 2000])
def test_the_tree_sum_loses_no_term(count):
    assert total(range(1, count + 1)) == count * (count + 1) // 2


@pytest.mark.parametrize(
    ("ball", "reason"),
    [
        ([[1, 0], [-1, 0]], "a ball needs at least three vertices"),
        ([[1, 0], [0, 1], [0, 0]], "the origin is a vertex"),
        *(
            (ball, "the origin is not strictly inside, or two vertices lie in one direction")
            for ball in (
                [[1, 0], [0, 1], [-1, 0]],
                [[1, 1], [2, 1], [1, 2]],
                [[1, 1], [2, 2], [-1, -1]],
                [*L1, [1, 0]],
                [*L1, [0, -2]],
            )
        ),
        ([*L1, ["1/4", "1/3"]], "(1/4, 1/3) is no corner of a convex ball"),
        ([*L1, ["-1/3", "-2/3"]], "(-1/3, -2/3) is no corner of a convex ball"),
    ],
)
def test_a_malformed_ball_is_rejected_even_if_unused(ball, reason):
    parts = [[[0, 0, 1]]], [[0, 0]], [[[0, 0]]], 0
    assert rejection(certificate(*parts, norm=ball)) == ("form", "norm", reason)
    assert rejection(certificate(*parts, é=ball)) == ("form", r"norms['\xe9']", reason)


def test_points_on_a_circle_are_a_ball_in_any_order_and_a_dent_is_found():
    rng = random.Random(1)
    slopes = [Fraction(k, 3) for k in range(-12, 13)]
    circle = [((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)) for t in slopes] + [
        (-Fraction(1), 0)
    ]
    for k in range(len(circle)):
        stretch = Fraction(rng.randint(1, 30), rng.randint(1, 30))
        ball = [(stretch * (x + Fraction(1, 2)), y + x / 3 - Fraction(1, 5)) for x, y in circle]
        parts = [[[0, 0, 1]]], [[0, 0]], [[[0, 0]]], 0
        assert verify(certificate(*parts, norm=rng.sample(ball, len(ball)))).objective == 0
        ball[k] = ball[k][0] / 2, ball[k][1] / 2
        dent = f"({ball[k][0]}, {ball[k][1]}) is no corner of a convex ball"
        assert rejection(certificate(*parts, norm=rng.sample(ball, len(ball))))[2] == dent


@pytest.mark.parametrize(
    ("path", "value", "place", "reason"),
    [
        (
            "problem/facilities/1/demands/2/2",
            "-1/2",
            "facilities[1].demands[2]",
            "the weight -1/2 is negative",
        ),
        ("problem/links/0/2", "-4", "links[0]", "the weight -4 is negative"),
        ("problem/links/0", [0, 1, "4", "é"], "links[0]", r"no norm is named '\xe9'"),
        (
            "problem/facilities/0/demands/3",
            ["0", "7", "1", "x"],
            "facilities[0].demands[3]",
            "no norm is named 'x'",
        ),
        *(
            (f"problem/links/0/{end}", index, "links[0]", "facilities are numbered 0 to 1")
            for end in (0, 1)
            for index in (-1, 2)
        ),
        ("problem/facilities", [], "facilities", "there is no facility"),
        ("locations", [["4", "8"]], "locations", "expected 2 entries, found 1"),
        ("locations", [["4", "8"]] * 3, "locations", "expected 2 entries, found 3"),
        ("demand_flows", [], "demand_flows", "expected 2 entries, found 0"),
        ("demand_flows/1", [["0", "0"]], "demand_flows[1]", "expected 5 entries, found 1"),
        ("link_flows", [], "link_flows", "expected 1 entries, found 0"),
    ],
)
def test_weights_and_shapes_are_checked(path, value, place, reason):
    forged = holder = example()
    *steps, last = [int(key) if key.isdigit() else key for key in path.split("/")]
    for key in steps:
        holder = holder[key]
    holder[last] = value
    assert rejection(forged) == ("form", place, reason)
