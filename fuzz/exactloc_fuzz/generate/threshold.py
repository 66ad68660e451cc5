"""The link weight at which two facilities merge."""

from gmpy2 import mpq

from exactloc.results.methods import solve
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.sizes import cost_steepness, magnitude


def merge_threshold(draft: Draft, k: int) -> mpq:
    """The least weight of link k at which some optimum has the link's ends at one point.

    The optimum is concave and piecewise linear in that weight, and constant from the threshold
    on. Newton's method from 0 therefore meets the threshold exactly, one piece at a time.
    """
    i, j, _, name = draft.links[k]
    unlinked = draft.with_link_weight(k, mpq(0)).build()
    if unlinked is None:  # Only this link holds one of its ends, so any weight merges them.
        return mpq(0)
    gauge = unlinked.gauges[name]

    def optimum_and_length(weight: mpq) -> tuple[mpq, mpq]:
        problem = draft.with_link_weight(k, weight).build()
        assert problem is not None
        solution = solve(problem)
        return solution.objective, gauge(solution.locations[i] - solution.locations[j])

    # Past this weight, moving one end onto the other saves more than all other terms can lose.
    merged, _ = optimum_and_length(cost_steepness(unlinked) * magnitude(gauge.vertices) + 1)
    weight = mpq(0)
    while True:
        optimum, length = optimum_and_length(weight)
        if optimum == merged:
            return weight
        weight += (merged - optimum) / length
