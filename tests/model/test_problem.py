"""Building problems, and refusing bad ones."""

import pickle

import numpy as np
import pytest
from gmpy2 import mpq

import exactloc
from exactloc import Facility, InputError, Problem, problem_from_dict, problem_to_dict
from support import REFERENCE

TRIANGLE = [(1, 0), (0, 1), (-1, -1)]


def test_problems_survive_pickling_and_their_file_form():
    for case in REFERENCE:
        problem = problem_from_dict(case["problem"])
        for clone in (
            pickle.loads(pickle.dumps(problem)),
            problem_from_dict(problem_to_dict(problem)),
        ):
            assert (clone, hash(clone)) == (problem, hash(problem))


def test_a_problem_is_immutable_and_keeps_no_hold_on_its_input():
    rows = [[1, 2]]
    problem = Problem([rows], norm="l1", norms={"a": "hex"})
    rows[0][0] = 9
    assert list(problem.facilities[0].demands) == [(1, 2, 1, None)]
    with pytest.raises(AttributeError):
        problem.links = ()
    with pytest.raises(TypeError):
        problem.norms["b"] = problem.norm


def test_arrays_are_accepted_and_mpq_comes_out():
    steps = np.array([[[0.1, 2, 3]], [[4, 5, 6]]])
    problem = Problem.trajectory(steps, move_cost=np.array([0.5]), norm=np.array(TRIANGLE))
    [demand] = problem.facilities[0].demands
    assert demand == (mpq(1, 10), 2, 3, None)
    assert {*map(type, demand[:3]), type(problem.links[0].weight)} == {mpq}


def test_a_trajectory_pays_in_the_direction_of_travel():
    def cost(start, end):
        steps = [[(*start, 99)], [(*end, 99)]]
        return exactloc.solve(Problem.trajectory(steps, move_cost=1, norm=TRIANGLE)).objective

    assert (cost((0, 0), (1, 0)), cost((1, 0), (0, 0))) == (1, 2)


def test_a_trajectory_under_a_norm_has_the_papers_links():
    problem = Problem.trajectory([[(0, 0)], [], [(1, 1)]], move_cost=[2, "1/3"], norm="hex")
    assert problem.links == ((0, 1, 2, None), (1, 2, mpq(1, 3), None))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"facilities": [{"demands": [[0, 0], [1, 1, -2]]}]},
            r"facilities\[0\]: demands\[1\]: the weight '-2' is negative",
        ),
        ({"facilities": [{"demands": [["nan", 0]]}]}, r"demands\[0\]: 'nan' is not a finite"),
        ({"facilities": [{"demands": ["12"]}]}, r"demands\[0\]: expected \[x, y\]"),
        ({"facilities": [{"demands": [[1]]}]}, r"demands\[0\]: expected \[x, y\]"),
        (
            {"facilities": [{"demands": [[0, 0, 1, "up"]]}, {}]},
            r"demands\[0\]: the norm 'up' is not defined",
        ),
        ({"facilities": [{"demands": [[0, 0, 1, 2]]}]}, "must be the name of a norm"),
        ({"facilities": [{"demand": []}]}, r"facilities\[0\]: unknown key 'demand'"),
        ({"facilities": [{"demands": [[0, 0]], "name": 4}]}, "name: expected text"),
        ({"facilities": []}, "at least one facility"),
        ({"facilities": {"demands": []}}, "expected a list of facilities"),
        ({"link": []}, "unknown key 'link'"),
        ({"links": [[0, 2, 1]]}, r"links\[0\]: there is no facility 2"),
        ({"links": [[-1, 0, 1]]}, "there is no facility -1"),
        ({"links": [[0, True, 1]]}, "whole-number index"),
        ({"links": [[0, 1]]}, r"links\[0\]: expected \[i, j, weight\]"),
        ({"links": [[0, 1, -1]]}, r"links\[0\]: the weight '-1' is negative"),
        ({"links": [[0, 1, 0]]}, r"facilities\[1\] \('idle'\): nothing ties"),
        (
            {"facilities": [{"demands": [[0, 0, 0]]}, {}]},
            r"facilities\[0\], facilities\[1\]: nothing ties",
        ),
        ({"norms": {"up": [[1, 0]]}}, r"norms\['up'\]: the unit ball is flat"),
        ({"norms": []}, "norms: expected a mapping"),
    ],
)
def test_a_bad_problem_is_refused_with_place_and_cause(changes, message):
    facilities = [{"demands": [[0, 0]]}, {"name": "idle"}]
    document = {"norm": "l1", "facilities": facilities, "links": [[0, 1, 1]], **changes}
    with pytest.raises(InputError, match=message):
        problem_from_dict(document)


@pytest.mark.parametrize("cost", [[1, 2], -1, "fast", None])
def test_a_bad_move_cost_is_named(cost):
    with pytest.raises(InputError, match=r"^move cost: "):
        Problem.trajectory([Facility([(0, 0)]), []], move_cost=cost, norm="l1")


def test_links_come_from_a_graph_by_name():
    networkx = pytest.importorskip("networkx")
    facilities = [Facility([(k, 0)], name) for k, name in enumerate("abc")]
    graph = networkx.MultiDiGraph([("c", "a", {"weight": 0.5}), ("c", "a"), ("a", "b")])
    expected = Problem(facilities, [(2, 0, "1/2"), (2, 0, 1), (0, 1, 1)], norm="l1")
    assert Problem(facilities, graph, norm="l1") == expected


def test_points_take_a_separate_array_of_weights():
    shapely = pytest.importorskip("shapely")
    expected = Problem.single([(1, 2, 3), ("1/10", 5, "1/2")], norm="l1")
    for points in ([(1, 2), (0.1, 5)], [shapely.Point(1, 2, 99), shapely.Point(0.1, 5)]):
        assert Problem.single(points, weights=[3, 0.5], norm="l1") == expected
    with pytest.raises(InputError, match="weights: there are 1 for 2 demands"):
        Facility([(1, 2), (3, 4)], weights=[1])
    with pytest.raises(InputError, match=r"demands\[0\]: with weights, expected \[x, y\]"):
        Facility([(1, 2, 3)], weights=[1])


def test_metadata_decides_no_equality():
    bare = Problem.single([(1, 2)], norm="l1")
    placed = bare.with_metadata(bare.metadata._replace(crs="EPSG:25832", demand_names=("a",)))
    assert (placed, hash(placed)) == (bare, hash(bare))
    assert (placed.metadata.crs, bare.metadata.crs) == ("EPSG:25832", None)
