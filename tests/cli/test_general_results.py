"""solve on curved norms, objectives and constraints: what it says, and that it says no more."""

import json
import pickle
import random
import re
from decimal import Context, Decimal

import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Facility, InfeasibleError, Problem
from exactloc.geometry import rational
from exactloc.writers.digits import outward_texts, proved_text
from exactloc.writers.report import solution_text
from support import GENERAL

# The Fermat point of this triangle is (2, 2/√3), at a cost of 2 + 2√3.
TRIANGLE = {"norm": "l2", "facilities": [{"demands": [[0, 0], [4, 0], [2, 2]]}]}
ROOT_3 = rational(Context(prec=130).sqrt(3))
APART = {
    "norm": "l1",
    "facilities": [
        {"name": "hut", "region": [[0, 0]], "within": [[0, 0, 9]]},
        {"demands": [[1, 1]], "within": [[9, 0, 2]]},
    ],
    "limits": [[0, 1, 6]],
}


@pytest.fixture
def solve(cli, tmp_path):
    def run(problem, *flags):
        (tmp_path / "problem.json").write_text(json.dumps(problem))
        return cli("solve", tmp_path / "problem.json", *flags)

    return run


@pytest.mark.parametrize("digits", [1, 12, 100])
def test_a_bounded_result_shows_only_digits_that_are_true(solve, digits):
    out = solve(TRIANGLE, "--digits", digits).out
    shown, count = re.search(r"objective: ≈ (\S+) \(not exact; these (\d+) digits", out).groups()
    true = Context(prec=int(count)).fma(2, Context(prec=130).sqrt(3), 2)
    assert (Decimal(shown), int(count) >= digits - 1) == (true, True)
    low, high = re.search(r"bounds: (\S+) ≤ minimum ≤ (\S+)", out).groups()
    assert rational(low) < 2 + 2 * ROOT_3 < rational(high)
    x, y, radius = map(rational, re.search(r"≈ \((.*), (.*)\) +at most (\S+)", out).groups())
    assert (x - 2) ** 2 + (y - 2 / ROOT_3) ** 2 <= radius**2 < mpq(10) ** (3 - digits)
    assert "optimality" not in out


def test_json_has_the_bounds_and_their_decimals(solve):
    result = json.loads(solve(TRIANGLE, "--json").out)
    lower, upper = rational(result["lower_bound"]), rational(result["upper_bound"])
    assert lower < 2 + 2 * ROOT_3 < upper <= lower + upper / 10**12
    assert (result["objective"], result["exact"]) == (result["upper_bound"], False)
    assert result["decimal"]["objective"] == pytest.approx(5.464101615137754)
    assert result["decimal"]["locations"] == [pytest.approx([2, 1.1547005], abs=1e-5)]
    assert 0 < rational(result["location_error"][0]) < mpq(1, 10**4)


def test_json_stays_json_past_the_range_of_floats(solve):
    out = solve({"norm": "l1", "facilities": [{"demands": [["1e400", "1/2"]]}]}, "--json").out
    assert json.loads(out, parse_constant=pytest.fail)["decimal"]["locations"] == [[None, 0.5]]


def test_shown_decimals_hold_for_any_bounds():
    rng = random.Random(3)
    for _ in range(300):
        scale = mpq(10) ** rng.randint(-30, 30)
        lower = mpq(rng.choice([0, 10**9 - 1, rng.randrange(10**9)]), rng.choice([1, 7])) * scale
        upper = lower + mpq(rng.randint(1, 10 ** rng.randint(0, 9)), 3) * scale
        low, high = map(rational, outward_texts(lower, upper))
        assert low <= lower < upper <= high <= low + 2 * (upper - lower)
        text, count = proved_text(lower, upper)
        if count:
            half = mpq(10) ** Decimal(text).as_tuple().exponent / 2
            assert rational(text) - half <= lower < upper <= rational(text) + half


def test_a_long_fraction_comes_after_its_decimal(solve):
    out = solve({"norm": "l1", "facilities": [{"demands": [[0, 0], [f"{10**20}/{3**40}", 0]]}]}).out
    assert f"objective: ≈ 8.22526333997, exactly {10**20}/{3**40}\n" in out


def test_each_radius_holds_a_far_more_precise_solution():
    found = 0
    for case in [c for c in GENERAL if re.fullmatch(r"l2-(convex-)?\d+", c["name"])][::3]:
        if "infeasible" not in case:
            problem = exactloc.problem_from_dict(case["problem"])
            rough, fine = (exactloc.solve(problem, digits=digits) for digits in (5, 14))
            assert exactloc.verify(rough.certificate).lower_bound == rough.lower_bound
            rows = rough.locations, fine.locations, rough.location_error, fine.location_error
            for a, b, radius, finer in zip(*rows, strict=True):
                if radius is not None:
                    found += 1
                    assert (a - b).dot(a - b) <= (radius + finer) ** 2
    assert found > 20


def test_a_facility_on_a_heavy_demand_has_a_radius_as_small_as_the_gap():
    for weight in range(4, 40, 3):
        solution = exactloc.solve(Problem.single([(0, 0, weight), (1, 1), (-5, 2)], norm="l2"))
        assert solution.locations == ((0, 0),)
        assert solution.location_error[0] < 100 * (solution.upper_bound - solution.lower_bound)


def test_no_radius_is_claimed_along_a_segment_of_optima(solve):
    segment = {"norm": "l2", "facilities": [{"demands": [[0, 0], [3, 4]]}]}
    [radius] = json.loads(solve(segment, "--json").out)["location_error"]
    assert radius is None or rational(radius) >= mpq(5, 2)
    assert "no bound found" in solve(TRIANGLE | {"objective": "max"}).out


@pytest.mark.parametrize(
    ("norm", "objective", "deciding"),
    [
        ("l2", "max", [0, 1, 2, 3]),
        ("l2", "centdian:9/10", [0, 1, 2, 3]),
        ("linf", "max", [0, 1, 2, 3]),
        ("l1", "top:5", [0, 1, 2, 3, 4]),
    ],
)
def test_the_deciding_terms_include_every_tie(solve, norm, objective, deciding):
    demands = [[5, 5], [-5, 5], [-5, -5], [5, -5], [0, 0, "1/9"], [9, 9, 0]]
    if objective == "top:5":
        demands[4] = [1, 0]
    problem = {"norm": norm, "objective": objective, "facilities": [{"demands": demands}]}
    terms = json.loads(solve(problem, "--json").out)["deciding_terms"]
    assert terms == [f"facilities[0].demands[{m}]" for m in deciding]
    assert "facilities[0].demands[1]  demand at (-5, 5)" in solve(problem).out


@pytest.mark.parametrize("norm", ["l1", "l2", "lp:3"])
def test_a_binding_limit_is_named_with_what_one_more_unit_saves(solve, norm):
    # The far facility pays 3 for each unit that it falls short, and would pay 1 for the link.
    facilities = [{"region": [[0, 0]]}, {"demands": [[9, 0, 3]], "within": [[0, 0, 8]]}]
    problem = {"norm": norm, "facilities": facilities, "links": [[0, 1, 1]], "limits": [[0, 1, 4]]}
    region, limit = json.loads(solve(problem, "--json").out)["binding"]
    assert region == {"constraint": "facilities[0].region", "price": None}
    assert limit["constraint"] == "limits[0]"
    assert abs(rational(limit["price"]) - 2) < mpq(1, 10**5)
    assert re.search(r"facility 0 within 4 of facility 1 +(≈ )?2\n", solve(problem).out)
    assert "no constraint binds" in solve(TRIANGLE | {"norm": norm, "limits": [[0, 0, 1]]}).out


def test_an_infeasible_problem_exits_1_with_a_valid_certificate(solve, cli, tmp_path):
    path = tmp_path / "proof.json"
    status, out, err = solve(APART, "--json", "--certificate", path)
    conflict = ["facilities[0].region", "facilities[1].within[0]", "limits[0]"]
    assert (status, err) == (1, "")
    assert (json.loads(out)["infeasible"], json.loads(out)["conflict"]) == (True, conflict)
    verdict = cli("verify", path, tmp_path / "problem.json")
    assert (verdict.status, verdict.out[:33]) == (0, "VALID: the problem is infeasible:")
    assert "facility 0 hut fixed at (0, 0)" in solve(APART).out
    with pytest.raises(InfeasibleError) as caught:
        exactloc.read_certificate(path)
    assert pickle.loads(pickle.dumps(caught.value)).certificate == json.loads(path.read_text())
    assert cli("export", path, "--to", "geojson", "-o", "-")[:2] == (1, "")


def test_an_open_gap_is_called_open(solve):
    lake = TRIANGLE | {"norm": "l1", "forbidden": [[[-9, -9], [9, -9], [9, 9], [-9, 9]]]}
    assert "the gap is open" in solve(lake, "--budget", 2).out
    assert "objective: 23\n" in solve(lake).out


def test_a_certificate_may_start_an_obstacle_at_any_corner():
    problem = Problem.single([(4, 2)], norm="l1", forbidden=[[(1, 1), (8, 1), (8, 4), (1, 4)]])
    certificate = exactloc.solve(problem).certificate
    turned = json.loads(json.dumps(certificate))
    for row, first in [(turned["problem"]["forbidden"][0], 0), (turned["tree"], 1)]:
        row.append(row.pop(first))
    assert exactloc.read_certificate(turned).certificate == certificate


def test_at_gives_cost_and_excess(solve):
    plain = TRIANGLE | {"norm": "l1"}
    at = json.loads(solve(plain, "--json", "--at", "[[0, 1]]").out)["at"]
    assert (at["cost"], at["excess"], at["optimal"], at["exact"]) == ("9", "3", False, True)
    assert "excess: 0; they are optimal" in solve(plain, "--at", "[[2, 0]]").out
    assert "do not tell" in solve(TRIANGLE, "--at", "[[2, 1.15470053837925]]").out
    assert "excess: ≈ 0.5358983848" in solve(TRIANGLE, "--at", "[[2, 0]]").out
    fenced = exactloc.solve(Problem([Facility([(0, 0)], region=[(1, 0)])], norm="l1"))
    outside = fenced.at([(0, 0)])
    assert (outside.excess, outside.is_optimal, len(outside.violations)) == (-1, False, 1)


def test_a_notebook_never_shows_a_bounded_result_as_exact():
    html = exactloc.solve(exactloc.problem_from_dict(TRIANGLE))._repr_html_()
    assert re.search(r"Not exact: 5\.4641016151\d+ ≤ minimum ≤ 5\.4641016151\d+", html)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--method", "descent"], "the default method, auto, solves this problem"),
        (["--trace"], "the default method, auto, solves this problem"),
        (["--all"], "polygon"),
        (["--digits", "1000000000"], "1000"),
        (["--norm", "lp:0"], "above 1"),
    ],
)
def test_what_a_curved_norm_cannot_do_is_refused(solve, flags, message):
    status, out, err = solve(TRIANGLE, *flags)
    assert (status, out) == (2, "")
    assert message in err


def test_plain_solve_says_when_the_optimum_is_not_unique(solve):
    pair = {"norm": "l1", "facilities": [{"demands": [[0, 0], [3, 4]]}]}
    assert "the optimum is not unique; --all" in solve(pair).out
    assert "unique" not in solve(TRIANGLE | {"norm": "l1"}).out


LAKE = [[[-1, -1], [9, -1], [-1, 9]]]
TOUCHING = {"norm": "l2", "facilities": [{"demands": [[5, 5]], "within": [[0, 0, 1], [2, 0, 1]]}]}


@pytest.mark.parametrize("norm", ["l1", "l2"])
def test_every_output_calls_an_open_gap_open_and_no_other(solve, cli, tmp_path, norm):
    lake = TRIANGLE | {"norm": norm, "forbidden": LAKE}
    for search, is_open in [({"budget": 1}, True), ({"digits": 3}, False)]:
        [flags] = [(f"--{key}", value) for key, value in search.items()]
        assert json.loads(solve(lake, "--json", *flags).out)["gap_open"] is is_open
        _, latex, warning = cli("export", tmp_path / "problem.json", "--to=latex", "-o-", *flags)
        solution = exactloc.solve(exactloc.problem_from_dict(lake), **search)
        texts = solve(lake, *flags).out, latex, warning, solution._repr_html_()
        assert ["gap is open" in text for text in texts] == [is_open] * 4
        assert exactloc.read_certificate(solution.certificate).is_gap_open is is_open


def test_an_open_gap_is_not_blamed_on_obstacles_that_are_not_there():
    loose = exactloc.solve(exactloc.problem_from_dict(TOUCHING)).certificate | {"lower_bound": "1"}
    loose.pop("location_error", None)
    text = solution_text(exactloc.read_certificate(loose))
    assert "the gap is open\nif the curved limits leave next to no room" in text
    assert "budget" not in text
    assert "saves at most" not in text


def test_limits_that_only_touch_give_no_absurd_figures(solve):
    out = solve(TOUCHING).out
    assert "no bound found" in out
    assert out.count("the whole cost") == 2


def test_no_price_is_promised_across_an_obstacle(solve):
    # Held at x ≥ 11/2 it stands right of the wall, at 9. One more unit lets it stand left, at 5.
    facility = {"demands": [[0, 0]], "within": [[10, 0, "9/2"]], "region": [[0, 0], [20, 0]]}
    tied = {"demands": [[0, 5]], "within": [[0, 0, 1]]}
    wall = [[[5, -1], [9, -1], [9, 1], [5, 1]]]
    problem = {"norm": "l1", "facilities": [facility, tied], "forbidden": wall}
    assert "may save more if it lets a facility get round an obstacle" in solve(problem).out


@pytest.mark.parametrize(
    "vast",
    [
        {"region": [[-(10**7), -(10**7)], [10**7, -(10**7)], [10**7, 2], [-(10**7), 2]]},
        {"within": [[2, -(10**8), 10**8 + 2]]},
        {"forbidden": [[[-(10**8), 2], [10**8, 2], [0, 10**8]]]},
    ],
)
def test_a_vast_constraint_does_not_bind_from_afar(solve, vast):
    problem = {"norm": "l2", "facilities": [TRIANGLE["facilities"][0] | vast]}
    assert "no constraint binds" in solve(problem).out


def test_a_location_error_holds_for_the_floats_beside_it(cli, tmp_path):
    solution = exactloc.solve(exactloc.problem_from_dict(TRIANGLE), digits=60)
    [row] = solution.to_dataframe().itertuples()
    [feature] = solution.__geo_interface__["features"]
    for y, radius in [
        (row.y, row.location_error),
        (feature["geometry"]["coordinates"][1], feature["properties"]["location_error"]),
    ]:
        assert abs(rational(y) - 2 / ROOT_3) <= rational(radius) < mpq(1, 10**14)


def test_a_location_never_looks_better_known_than_it_is(solve):
    assert re.search(
        r"\(1, 1\) +no bound found",
        solve(TRIANGLE | {"norm": "lp:3", "facilities": [{"demands": [[1, 1, 9], [0, 3]]}]}).out,
    )
    far = {"norm": "l2", "facilities": [{"demands": [[0, 0], ["4e30", 0], ["2e30", "2e30"]]}]}
    assert re.search(r"≈ \(2e\+30, 1\.1547\d*e\+30\)", solve(far).out)
    fixed = {"norm": "l2", "facilities": [{"demands": [[1, 1]], "region": [["1/3", 0]]}]}
    assert re.search(r"\(1/3, 0\) ≈ \(0\.3+, 0\) +0\n", solve(fixed).out)


def test_a_notebook_has_the_location_error_and_what_binds():
    held = Problem.single([(0, 0), (4, 0), (2, 2)], norm="l2", within=[(2, 9, 1)])
    html = exactloc.solve(held)._repr_html_()
    assert re.search(r"<td>≈ 2</td><td>≈ 8</td><td>at most 0\.000\d+</td>", html)
    assert "facility 0 within 1 of (2, 9)" in html


@pytest.mark.parametrize("key", [{"region": [1, 2]}, {"forbidden": LAKE[0]}])
def test_a_shape_that_lacks_its_brackets_is_told_so(solve, key):
    assert "add one [ ]" in solve({"norm": "l1", "facilities": [{"demands": [[0, 0]]} | key]}).err


def test_a_deciding_demand_is_called_by_its_name(cli, tmp_path):
    (tmp_path / "towns.csv").write_text("name,x,y\nAsh,0,0\nElm,1,1\nOak,8,0\n")
    out = cli("solve", tmp_path / "towns.csv", "--norm", "l2", "--objective", "max").out
    assert re.findall(r"(\w+) at \(", out) == ["Ash", "Oak"]


def test_a_map_of_a_certificate_in_metres_warns_unless_their_plane_is_given(cli, tmp_path):
    path = tmp_path / "proof.json"
    exactloc.solve(Problem.single([(350_000, 5_600_000)], norm="l1")).write_certificate(path)
    assert "give --crs" in cli("export", path, "--to=geojson", "-o-").err
    assert cli("export", path, "--to=geojson", "-o-", "--crs", "EPSG:25832").err == ""


@pytest.mark.parametrize("digits", [1, 3, 5])
def test_few_digits_still_name_the_limit_that_binds(solve, digits):
    problem = {
        "norm": "l2",
        "facilities": [
            {
                "demands": [[2, -5, 1], [7, -7, 1], [-8, -7, 1], [6, 4, 1]],
                "within": [[2, -5, 9], [6, -1, 7], [7, 4, 3]],
            }
        ],
        "forbidden": [[[-8, -2], [-8, 7], [0, 3]], [[4, 7], [0, -1], [2, 0]]],
    }
    free = problem | {
        "facilities": [f | {"within": f["within"][:2]} for f in problem["facilities"]]
    }
    held, loose = (json.loads(solve(p, "--json", "--digits", digits).out) for p in (problem, free))
    assert rational(loose["upper_bound"]) < rational(held["lower_bound"])
    assert [row["constraint"] for row in held["binding"]] == ["facilities[0].within[2]"]
