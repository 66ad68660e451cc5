"""What must hold before the rule of format 2 has a meaning."""

from ..certificate import Invalid, Polygon, Problem, Ranks
from ..form import check_length, check_links, check_terms, check_terms_of
from ..numerals import show_point
from .claim import Branch, Claim, Forces, Leaf


def check_claim_form(claim: Claim) -> None:
    """Raise Invalid unless the problem is well formed, and the proof has its shape."""
    problem = claim.problem
    check_problem_form(problem)
    if claim.root_denominator < 1:
        raise Invalid("form", "root_denominator", "expected a positive whole number")
    if claim.bounds is not None:
        check_length(claim.bounds.locations, len(problem.facilities), "locations")
    for k, flow in enumerate(claim.flows):
        _check_flow(problem, flow, f"flows[{k}]")
    limits = len(problem.limits) + sum(len(site.within.xs) for site in problem.sites.values())
    for k, node in enumerate(claim.tree):
        if isinstance(node, Branch):
            _check_branch(problem, node, f"tree[{k}]")
        else:
            _check_leaf(node, len(claim.flows), limits, f"tree[{k}]")


def check_problem_form(problem: Problem) -> None:
    """True norms, falling rank weights, convex shapes, and no negative weight or limit."""
    check_terms_of(problem)
    for name, exponent in problem.exponents.items():
        if exponent <= 1:
            raise Invalid("form", "norm" if name is None else f"norms[{name!a}]", "P is at most 1")
    check_links(problem, problem.limits, "limits")
    _check_ranks(problem.objective, "objective")
    for k, polygon in enumerate(problem.forbidden):
        check_convex(polygon, f"forbidden[{k}]")
    for i, site in problem.sites.items():
        place = f"facilities[{i}]"
        if site.objective is not None and problem.objective is not None:
            raise Invalid("form", place, "there is an objective both here and at the top")
        _check_ranks(site.objective, f"{place}.objective")
        check_terms(problem, site.within.weights, site.within.norms, f"{place}.within")
        if site.region is not None and not len(site.region) == len(set(site.region)) in (1, 2):
            check_convex(site.region, f"{place}.region")
        for k, polygon in enumerate(site.forbidden):
            check_convex(polygon, f"{place}.forbidden[{k}]")


def _check_ranks(ranks: Ranks | None, place: str) -> None:
    if ranks is not None:
        weights = [*(weight for _, weight in ranks.runs), ranks.rest, 0]
        if weights[0] <= 0 or weights != sorted(weights, reverse=True):
            reason = "rank weights must start above 0, and neither rise nor go below 0"
            raise Invalid("form", place, reason)


def check_convex(polygon: Polygon, place: str) -> None:
    """Each corner turns left, and the edges' directions go round once."""
    laps = 0
    for r, (cx, cy) in enumerate(polygon if len(polygon) > 2 else ()):
        (ax, ay), (bx, by) = polygon[r - 2], polygon[r - 1]
        if (bx - ax) * (cy - by) <= (by - ay) * (cx - bx):
            raise Invalid(
                "form", place, f"the outline does not turn left at {show_point((bx, by))}"
            )
        laps += (ax, ay) > (bx, by) < (cx, cy)
    if laps != 1:
        raise Invalid("form", place, "expected three or more corners, once round")


def _check_flow(problem: Problem, flow: Forces, place: str) -> None:
    count = len(problem.links) + sum(len(demands.xs) for demands in problem.facilities)
    check_length(flow.xs, count, f"{place}.forces")
    check_length(flow.ys, count, f"{place}.forces")
    if flow.denominator < 1:
        raise Invalid("form", f"{place}.denominator", "expected a positive whole number")
    if (flow.multipliers is not None) != problem.is_ranked:
        raise Invalid("form", place, "there are multipliers if, and only if, costs are ranked")
    if flow.multipliers is not None:
        check_length(flow.multipliers, count, f"{place}.multipliers")


def _check_branch(problem: Problem, branch: Branch, place: str) -> None:
    if not 0 <= branch.facility < len(problem.facilities):
        raise Invalid("form", place, "there is no such facility")
    if not 0 <= branch.obstacle < len(problem.obstacles(branch.facility)):
        raise Invalid("form", place, "the facility has no such obstacle")


def _check_leaf(leaf: Leaf, flows: int, limits: int, place: str) -> None:
    if leaf.flow is not None and not 0 <= leaf.flow < flows:
        raise Invalid("form", place, "there is no such flow")
    check_length(leaf.limits, limits, f"{place}.limits")
