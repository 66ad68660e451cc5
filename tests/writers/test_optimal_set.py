import json

import exactloc
from exactloc import Problem
from exactloc.writers.optimal_set import optimal_set_text
from support import EXAMPLE, REFERENCE


def text_of(facilities, links=(), norm="l1"):
    return optimal_set_text(exactloc.solve(Problem(facilities, links, norm=norm)))


def test_every_method_prints_the_optimal_set_of_example_4_9_as_json(cli):
    for method in ("auto", "descent", "hybrid"):
        outcome = cli("solve", EXAMPLE, "--json", "--all", "--method", method)
        found = json.loads(outcome.out)["optimal_set"]
        assert found["unique"] is False
        assert found["regions"] == REFERENCE[0]["regions"]
        assert found["vertices"] == REFERENCE[0]["vertices"]
        assert {"i": 0, "j": 1, "normal": ["0", "1"], "bound": "0"} in found["inequalities"]


def test_the_text_says_that_example_4_9_keeps_equal_heights(cli):
    assert "exactly when\n  y0 = y1\n\nthe 6 vertices" in cli("solve", EXAMPLE, "--all").out


def test_the_text_gives_a_links_inequality_the_right_way_round():
    for link in [(0, 1, 1), (1, 0, 1)]:
        assert "exactly when\n  x0 <= x1\n\n" in text_of([[(0, 0)], [(4, 0)]], [link])


def test_the_text_writes_a_slanted_inequality_with_its_coefficients():
    text = text_of([[(0, 0)], [(9, 0)]], [(1, 0, 1)], [(2, 1), (-2, 1), (-2, -1), (2, -1)])
    assert "  x0 - 2 y0 <= x1 - 2 y1\n" in text
    assert "  x0 + 2 y0 <= x1 + 2 y1\n" in text


def test_the_text_says_when_regions_combine_freely_or_there_is_no_choice():
    assert "any points of these regions" in text_of([[(0, 0), (1, 1)], [(5, 5), (6, 6)]])
    assert text_of([[(0, 0)]]).startswith("optimal set: the solution above is the only one\n")


def test_the_text_gives_a_limit_its_length():
    problem = Problem([[(0, 0), (4, 0)], [(2, 0), (9, 0)]], limits=[(1, 0, "1/2")], norm="l1")
    text = optimal_set_text(exactloc.solve(problem))
    assert "  x0 + y0 <= x1 + y1 + 1/2\n" in text
    assert "  x0 + y0 >= x1 + y1 - 1/2\n" in text
