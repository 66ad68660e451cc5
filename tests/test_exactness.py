"""No float or mpfr reaches a result, a region or a trace, and the type checker would see one."""

import inspect
import json
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress

import gmpy2
import numpy as np
import pytest

import exactloc
from exactloc import Problem, ScopeError
from exactloc.arrangement import Arrangement
from support import EXAMPLE, REFERENCE, ROOT

LEAVES = (int, bool, str, type(None), range, gmpy2.mpq, gmpy2.mpz)


def inexact(value, seen):
    """Whatever is not rational among all that a value holds or offers as a property."""
    if type(value) in LEAVES or id(value) in seen:
        return []
    seen[id(value)] = value
    if isinstance(value, Mapping):
        parts = [*value, *value.values()]
    elif isinstance(value, tuple | list | set | frozenset):
        parts = value
    elif type(value).__module__.startswith("exactloc"):
        parts = []
        for name in dir(value):
            # The polar of the polar is a new object each time, without end.
            if not name.startswith("_") and name != "polar":
                with suppress(ScopeError):
                    parts.append(getattr(value, name))
        parts = [part for part in parts if not inspect.isroutine(part)]
    else:
        return [value]
    return [found for part in parts for found in inexact(part, seen)]


def test_the_search_finds_a_planted_float_and_mpfr():
    solution = exactloc.solve(exactloc.read(EXAMPLE), "descent")
    object.__setattr__(solution.trace[3], "squared_distance", gmpy2.mpz(1) / gmpy2.mpz(2))
    vars(solution)["link_flows"] = (tuple.__new__(exactloc.Vector, (0.25, 0)),)
    assert sorted(inexact(solution, {})) == [0.25, 0.5]


@pytest.mark.parametrize("method", ["auto", "descent", "hybrid"])
def test_results_regions_and_traces_are_rational(method):
    floats = Problem.trajectory(
        np.arange(18).reshape(2, 3, 3) ** 2 / 7, move_cost=0.3, norm="polygon:6"
    )
    cases = [case for case in REFERENCE if method == "auto" or "descent" in case]
    for problem in [floats, *(exactloc.problem_from_dict(case["problem"]) for case in cases[::2])]:
        solution = exactloc.solve(problem, method)
        assert inexact(solution, {}) == []
        points = [*solution.locations, *solution.link_flows, *sum(solution.optimal_set.regions, ())]
        assert {type(c) for point in points for c in point} | {type(solution.objective)} == {
            gmpy2.mpq
        }


def test_the_arrangement_is_rational():
    arrangement = Arrangement([(0.1, 0.2), (1.5, 0.25, 0.5), (1, 3)], norm="polygon:6")
    assert inexact(arrangement, {}) == []


def test_json_output_spells_no_float(cli):
    floats = []
    out = cli("solve", EXAMPLE, "--json", "--all", "--trace").out
    assert json.loads(out, parse_float=floats.append)["trace"]
    assert floats == []


def test_mypy_refuses_a_float_where_an_mpq_belongs(tmp_path):
    wrong = [
        "Vector(0.5, 1)",
        "Vector(1, 2) * 0.5",
        "Vector(1, 2).x + 0.5",
        "Vector(1, 2).x < 0.5",
        "mpz(1) / mpz(2)",
        "mpq(2) ** mpq(1, 2)",
        "mpq(0.5)",
        "length: mpq = 0.5",
    ]
    right = [
        "from gmpy2 import mpq, mpz",
        "from exactloc.geometry.vector import Vector",
        "size: mpq = Vector(1, 2).x / 3",
    ]
    (tmp_path / "sample.py").write_text("\n".join(right + wrong))
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path, tmp_path / "sample.py"]
    out = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    lines = {
        int(line.split(":")[1])
        for line in out.splitlines()
        if "sample.py:" in line and ": error:" in line
    }
    assert lines == set(range(len(right) + 1, len(right + wrong) + 1)), out
