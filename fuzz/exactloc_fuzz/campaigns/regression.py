"""A finding as a Python test, which an author can paste and run without exactloc.

The test works out costs for itself, and holds the answer against locations that cost less.
"""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from textwrap import indent

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.gauge import Gauge
from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.rationals import Exact, decimal_text, exact, fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.problem import Problem
from exactloc.results.solution import Solution
from exactloc_fuzz.judge.answers import Answer, read_answer
from exactloc_fuzz.judge.feasibility import leeway, longest
from exactloc_fuzz.judge.judgement import Judgement
from exactloc_fuzz.judge.reference import short_locations
from exactloc_fuzz.judge.tolerance import NO_ALLOWANCE, Allowance, allowance_for
from exactloc_fuzz.judge.trial import Trial
from exactloc_fuzz.run.protocol import problem_text
from exactloc_fuzz.run.reply import Verdict
from exactloc_fuzz.run.targets import Command, function_name

_POINT_OF_RESULT = """\
while not hasattr(point, "y") and (np.ndim(point[0]) or hasattr(point[0], "y")):
    point = point[0]  # as of (centre, radius)
point = (point.x, point.y) if hasattr(point, "y") else point
point = point[:2] if isinstance(point, tuple) else point  # as of (x, y, radius)"""


def regression_test(judgement: Judgement, trial: Trial, name: str) -> str | None:
    """The source of a test that fails as the judgement does. There is none for a flow."""
    if judgement.verdict is Verdict.INVALID_FLOW:
        return None
    imports = {"from fractions import Fraction"}
    body = list(_asking(judgement.problem, trial, imports))
    if judgement.verdict is Verdict.TIMEOUT and not isinstance(trial.solver, Command):
        imports.add("import faulthandler")
        alarm = f"faulthandler.dump_traceback_later({trial.timeout:g}, exit=True)"
        cancel = "    faulthandler.cancel_dump_traceback_later()"
        body = [alarm, "try:", *(indent(line, "    ") for line in body), "finally:", cancel]
    if isinstance(judgement.solution, Solution):
        body += _checks(judgement.solution, judgement.verdict, _allowance(judgement, trial))
    else:
        body.append('assert answer.get("infeasible")')
        imports.remove("from fractions import Fraction")
    head = sorted(imports, key=lambda line: (line.startswith("from"), line))
    title = f"def test_{name.replace('-', '_')}():"
    return "\n".join([*head, "", "", title, indent("\n".join(body), "    "), ""])


def _asking(problem: Problem, trial: Trial, imports: set[str]) -> Iterator[str]:
    """The lines that set `answer`."""
    text = problem_text(problem, fractions=trial.fractions).strip()
    if isinstance(trial.solver, Command):
        imports.update(("import json", "import subprocess"))
        yield f"problem = {text!r}"
        limit = f"timeout={trial.timeout:g}"
        yield f"options = dict(shell=True, capture_output=True, text=True, {limit})"
        yield f"done = subprocess.run({trial.solver.line!r}, input=problem, **options)"
        yield "answer = json.loads(done.stdout)"
        yield 'assert done.returncode == 0 or answer.get("infeasible"), done.stderr'
        return
    source, _, function = function_name(trial.solver).rpartition(":")
    if source.endswith(".py"):
        imports.add("import runpy")
        function = f"runpy.run_path({source!r})[{function!r}]"
    else:
        imports.add(f"from {source} import {function.partition('.')[0]}")
    if trial.call is None:
        yield f"answer = {function}({json.loads(text)!r})"
        return
    imports.add("import numpy as np")
    rows = json.loads(text)["facilities"][0]["demands"]
    yield f"points = np.array({[row[:2] for row in rows]}, dtype=float)"
    if trial.call != "points":
        yield f"weights = np.array({[row[2] for row in rows]}, dtype=float)"
    yield f"answer = point = {function}({trial.call.replace(',', ', ')})"
    yield "if not isinstance(answer, dict):"
    yield indent(f'{_POINT_OF_RESULT}\nanswer = {{"locations": [point]}}', "    ")


def _allowance(judgement: Judgement, trial: Trial) -> Allowance:
    with suppress(InputError):
        answer = read_answer(judgement.output, judgement.problem)
        keys = {"locations", *["objective"] * (judgement.verdict is Verdict.WRONG_OBJECTIVE)}
        if isinstance(answer, Answer) and answer.rounded.isdisjoint(keys):
            return NO_ALLOWANCE
    return allowance_for(judgement.solution, trial.tolerance)


def _checks(solution: Solution, verdict: Verdict, allowance: Allowance) -> Iterator[str]:
    problem = solution.problem
    yield 'at = [(Fraction(str(x)), Fraction(str(y))) for x, y in answer["locations"]]'
    yield f"assert len(at) == {len(problem.facilities)}"
    norms = {name: f"distance{k or ''}" for k, name in enumerate(problem.gauges)}
    for name, gauge in problem.gauges.items():
        yield f"\ndef {norms[name]}(a, b):\n    x, y = a[0] - b[0], a[1] - b[1]"
        yield f"    return {_length(gauge)}"
    yield "\ndef cost(at):"
    yield indent("\n".join(_cost(problem, norms)), "    ") + "\n"
    yield from _constraints(problem, norms, allowance.length)
    best = short_locations(solution)
    room = _number(exact(decimal_text(allowance.cost, 3)))
    yield f"optimum = {_listed(map(_point, best))}"
    yield f"assert cost(at) <= cost(optimum) + {room}"
    if verdict is Verdict.WRONG_OBJECTIVE:
        yield 'stated = Fraction(str(answer["objective"]))'
        yield f"assert min(cost(at), cost(optimum)) - {room} <= stated <= cost(at) + {room}"


def _length(gauge: Gauge) -> str:
    if gauge.exponent is None:
        return f"max(p * x + q * y for p, q in {_listed(map(_point, gauge.polar_vertices))})"
    if gauge.exponent == 2:
        return "(x * x + y * y) ** 0.5"
    power = f"({gauge.exponent})"
    return f"float(abs(x) ** {power} + abs(y) ** {power}) ** (1 / {power})"


def _cost(problem: Problem, norms: dict[str | None, str]) -> Iterator[str]:
    yield "terms = ["
    for i, facility in enumerate(problem.facilities):
        for d in facility.demands:
            yield f"    {_number(d.weight)} * {norms[d.norm]}(at[{i}], {_point(d.point)}),"
    for i, j, weight, norm in problem.links:
        yield f"    {_number(weight)} * {norms[norm]}(at[{i}], at[{j}]),"
    yield "]"
    for terms, objective in problem.rankings:
        span = f"terms[{terms.start}:{terms.stop}]"
        ranks = _listed(map(_number, objective.weights(len(terms))))
        yield f"{span} = [r * c for r, c in zip({ranks}, sorted({span}, reverse=True))]"
    yield "return sum(terms)"


def _constraints(problem: Problem, norms: dict[str | None, str], room: mpq) -> Iterator[str]:
    def side(i: int, plane: HalfPlane, sign: str, slack: mpq) -> str:
        a, b = map(_number, plane.normal)
        return f"{a} * at[{i}][0] + {b} * at[{i}][1] {sign} {_number(plane.bound + slack)}"

    for i, facility in enumerate(problem.facilities):
        for plane in () if facility.region is None else facility.region.half_planes:
            yield f"assert {side(i, plane, '<=', leeway(plane, room))}  # the region"
        for obstacle in problem.obstacles(i):
            ways = (side(i, plane, ">=", -leeway(plane, room)) for plane in obstacle.half_planes)
            yield "assert (  # a forbidden polygon\n    " + "\n    or ".join(ways) + "\n)"
    for reach in problem.reaches:
        end = _point(reach.centre) if reach.j is None else f"at[{reach.j}]"
        most = _number(longest(problem, reach, room))
        yield f"assert {norms[reach.norm]}(at[{reach.i}], {end}) <= {most}"


def _number(value: Exact) -> str:
    if value.denominator == 1:
        return fraction_text(value)
    decimal = decimal_text(value, 40)
    return f'Fraction("{decimal if exact(decimal) == value else fraction_text(value)}")'


def _point(point: Vector) -> str:
    return f"({_number(point.x)}, {_number(point.y)})"


def _listed(texts: Iterable[str]) -> str:
    return f"[{', '.join(texts)}]"
