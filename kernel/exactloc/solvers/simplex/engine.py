"""The simplex loop."""

from collections.abc import Callable, Iterator

from exactloc.solvers.simplex.algebra import balance, halt, set_in_motion
from exactloc.solvers.simplex.instance import Instance
from exactloc.solvers.simplex.network import Cluster, Link, Row
from exactloc.solvers.simplex.pivot import close_joint, row_to_release, seat
from exactloc.solvers.simplex.search import advance, long_step, orient
from exactloc.solvers.simplex.ties import TieBreaker

PATIENCE = 24
"""Steps of length zero in a row before ties are broken by rule, which is slower."""


def pivots(instance: Instance, report: Callable[[str], None]) -> Iterator[int]:
    """Pivot until the basis is optimal. After each pivot, yields the work so far.

    Work is the summed `size` of the clusters that have moved or been priced again.
    """
    count = stalled = work = 0
    ties: TieBreaker | None = None
    # Clusters come and go, so each is queued as its first member.
    unpriced = {cluster.members[0]: None for cluster in instance.clusters}
    balance(dict.fromkeys(instance.clusters))
    while unpriced:
        for node in list(unpriced):
            while node in unpriced:
                del unpriced[node]
                released = row_to_release(node.cluster)
                if released is None:
                    continue
                if stalled == PATIENCE:
                    ties = TieBreaker()
                moved, disturbed = _pivot(released, ties)
                stalled, ties = (0, None) if moved else (stalled + 1, ties)
                for cluster in balance(disturbed):
                    unpriced[cluster.members[0]] = None
                    work += cluster.size
                count += 1
                if not count % 256:
                    report(f"solving: {count:,} pivots")
                yield work


def _pivot(released: Row, ties: TieBreaker | None) -> tuple[bool, dict[Cluster, None]]:
    """Exchange one row. Returns whether anything moved, and the clusters now out of balance."""
    released.remove()
    moving = set_in_motion(released.holder, released)
    slope = orient(moving)
    disturbed = dict.fromkeys([released.far_end(), *moving])
    stop = None
    if ties is not None:
        stop, slope = ties.step(moving, slope, disturbed)
    stop = stop or long_step(moving, slope, disturbed)
    if stop.time:
        advance(moving, stop.time)
    seat(stop)
    halt(moving)
    if isinstance(stop.bundle, Link) and len(stop.bundle.tight[0]) == 2:
        disturbed[close_joint(stop.bundle)] = None
    return stop.time > 0, disturbed
