"""What each view can show. Every test here is quick, and comes before any long computation."""

from exactloc.arrangement import Arrangement
from exactloc.errors import ScopeError
from exactloc.figures.demands import demand_points
from exactloc.model.problem import Problem
from exactloc.results.faults import require_problem

MAX_DIRECTIONS = 64
"""Vertices of the unit ball, in any view but that of the solution."""

MAX_VERTICES = 3000
"""Vertices of an arrangement that is drawn whole: about 30 demands under `hex`."""

MAX_STEP_LINES = 3000
"""Construction lines of one facility in the view of the steps: 500 demands under `hex`."""

_ADVICE = "Use fewer demands or a simpler ball, or the view solution, which has no limit"


def drawable_arrangement(problem: Problem, facility: int, view: str) -> Arrangement:
    """A facility's arrangement, if it is small enough to draw whole."""
    _require_papers_model(problem, view)
    arrangement, count = _arrangement(problem, facility, view)
    if not count:
        raise ScopeError(
            f"facilities[{facility}] has no demand of positive weight, and so no construction "
            "line to draw; choose another facility"
        )
    # Each demand is a vertex, and counting those is quicker than the bound.
    if count > MAX_VERTICES or arrangement.vertex_bound > MAX_VERTICES:
        size = f"has at least {count:,}"
        if count <= MAX_VERTICES:
            size = f"may have {arrangement.vertex_bound:,}"
        raise ScopeError(
            f"the view {view} is too large to draw: the arrangement of facilities[{facility}] "
            f"{size} vertices, and the limit is {MAX_VERTICES:,}. {_ADVICE}"
        )
    return arrangement


def walked_arrangements(problem: Problem) -> list[Arrangement]:
    """Both arrangements, if a walk over them is short enough to draw."""
    _require_papers_model(problem, "steps")
    if len(problem.facilities) != 2:
        raise ScopeError(
            f"the view steps is for two facilities, and the problem has {len(problem.facilities):,}"
        )
    found = [_arrangement(problem, t, "steps") for t in (0, 1)]
    for t, (arrangement, count) in enumerate(found):
        if (lines := count * len(arrangement.gauge.vertices)) > MAX_STEP_LINES:
            raise ScopeError(
                f"the view steps is too large to draw: facilities[{t}] has {lines:,} "
                f"construction lines, and the limit is {MAX_STEP_LINES:,}. {_ADVICE}"
            )
    return [arrangement for arrangement, _ in found]


def _require_papers_model(problem: Problem, view: str) -> None:
    """The paper's geometry is that of a sum under polygons, without constraints."""
    require_problem(problem)
    curved = any(gauge.exponent is not None for gauge in problem.gauges.values())
    for is_there, what, way_out in (
        (curved, "a curved norm", "use polygon:R in place of l2 or lp:P"),
        (problem.rankings, "an ordered objective", "leave out the objective"),
        (problem.is_constrained, "constraints", "leave them out"),
    ):
        if is_there:
            raise ScopeError(
                f"the view {view} shows the paper's geometry, which does not cover {what}; "
                f"{way_out}, or use the view solution"
            )


def _arrangement(problem: Problem, facility: int, view: str) -> tuple[Arrangement, int]:
    """The arrangement, with nothing built yet, and its number of distinct demand points."""
    try:
        arrangement = Arrangement.of(problem, facility)
    except ScopeError as error:
        raise ScopeError(f"the view {view} cannot be drawn: {error}") from None
    if (directions := len(arrangement.gauge.vertices)) > MAX_DIRECTIONS:
        raise ScopeError(
            f"the view {view} is too large to draw: the unit ball has {directions:,} vertices, "
            f"and the limit is {MAX_DIRECTIONS}. {_ADVICE}"
        )
    return arrangement, len(set(demand_points([problem.facilities[facility]])))
