"""Telling a wrong answer from a right one that is printed with too few decimals."""

from gmpy2 import mpq

from exactloc.errors import UndecidedError
from exactloc.geometry.gauge import Gauge
from exactloc.results.solution import Solution
from exactloc_fuzz.generate.editable import Draft, Rule
from exactloc_fuzz.generate.sizes import cost_steepness, magnitude
from exactloc_fuzz.judge.answers import Answer
from exactloc_fuzz.judge.reference import reference_for

# Many languages drop zeros at the end, so 1.5 may have been rounded to more places than one.
_FEWEST_PLACES = 2
_USUAL_PLACES = 6


def half_unit(places: int, fewest: int = _FEWEST_PLACES) -> mpq:
    """The most that a number with so many decimal places has lost by rounding."""
    return mpq(1, 2 * 10 ** max(places, fewest))


def is_rounded_optimum(solution: Solution, answer: Answer, room: mpq) -> bool:
    """Whether some placement that costs at most `room` too much rounds to the answer."""
    problem, at = solution.problem, answer.locations
    draft = Draft.of(problem)
    # A solver that answers with the demands themselves shows no sign of having rounded.
    fewest = _USUAL_PLACES if set(at) <= set(draft.points) else _FEWEST_PLACES
    half = half_unit(answer.places["locations"], fewest)
    if magnitude(a - b for a, b in zip(at, solution.locations, strict=True)) <= half:
        return True
    most = solution.upper_bound + room
    if problem.cost_bounds(at)[0] > most + half * cost_steepness(problem):
        return False
    name = "".join(draft.norms) + "box"  # Longer than any name in use.
    boxes = [Rule("within", (i,), (point,), half, name) for i, point in enumerate(at)]
    norms = {**draft.norms, name: Gauge("linf")}
    boxed = draft._replace(norms=norms, rules=[*draft.rules, *boxes]).build()
    assert boxed is not None
    try:
        best = reference_for(boxed)
    except UndecidedError:
        return False
    return isinstance(best, Solution) and best.lower_bound <= most
