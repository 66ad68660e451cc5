"""The two ends of a pivot: choosing the row that leaves the basis, and seating the new one."""

from exactloc.geometry.rationals import Exact
from exactloc.solvers.simplex.fan import Wall
from exactloc.solvers.simplex.network import Cluster, Link, Row
from exactloc.solvers.simplex.search import Stop


def row_to_release(cluster: Cluster) -> Row | None:
    """A row whose release lowers the cost, or None if every p of this cluster is in its ball.

    The row's term is put in the sector that it is about to enter. A term at its apex is first
    given the two walls of that sector as its rows.
    """
    first, second = cluster.rows
    at_demand = first.bundle is second.bundle and first.index == second.index >= 0
    row = _open_demand(cluster) if at_demand else _out_of_range(first, second)
    if row is None and len(cluster.members) > 1:
        return _open_joint(cluster)
    return row


def _out_of_range(first: Row, second: Row) -> Row | None:
    one, other = _excess(first), _excess(second)
    if not (one or other):
        return None
    row = first if one >= other else second
    if row.index >= 0 and row.load > 0:
        row.bundle.assign(row.index, row.wall.twin.sector)
    return row


def _excess(row: Row) -> Exact:
    """How far the load is out of range, as a force."""
    if 0 <= row.load <= row.limit:
        return 0
    return (-row.load if row.load < 0 else row.load - row.limit) * (abs(row.nx) + abs(row.ny))


def _open_demand(cluster: Cluster) -> Row | None:
    first, second = cluster.rows
    demands, index = first.bundle, first.index
    overload = first.wall.sector.fan.overload(*demands.force_of(index), demands.weights[index])
    if overload is None:
        return None
    _, ray = overload
    first.remove()
    second.remove()
    demands.assign(index, ray.sector)
    cluster.hold(Row(demands, index, ray))
    cluster.hold(Row(demands, index, ray.other))
    return cluster.rows[1]


def _open_joint(cluster: Cluster) -> Row | None:
    """Split the cluster at the joint that is overloaded most, if any is."""
    worst: tuple[Exact, Wall, Link] | None = None
    for link, fx, fy in cluster.joint_forces():
        overload = link.sectors[0].fan.overload(fx, fy, link.weights[0])
        if overload is not None and (worst is None or overload[0] > worst[0]):
            worst = *overload, link
    if worst is None:
        return None
    _, ray, link = worst
    link.is_joint = False
    link.sectors[0] = ray.sector
    link.pull(*link.force_of(0))
    rows, cluster.rows = cluster.rows, []
    parts = Cluster(link.tail), Cluster(link.head)
    for row in rows:
        tail = row.bundle.tail.cluster
        (tail if tail in parts else row.bundle.head.cluster).hold(row)
    kept, released = Row(link, 0, ray), Row(link, 0, ray.other)
    # The part that follows through the kept row must not hold a row parallel to it.
    parallel = any(row.nx * ray.ny == row.ny * ray.nx for row in parts[0].rows)
    for row in (released, kept) if parallel else (kept, released):
        parts[len(parts[0].rows) == 2].hold(row)
    return released


def seat(stop: Stop) -> Row:
    """Add the row at which the step stopped.

    Its cluster hands the row that moved it to the cause of that motion, and so on back to the
    cluster that released a row. Then each holds two again.
    """
    row = Row(stop.bundle, stop.term, stop.wall)
    cluster = stop.bundle.tail.cluster
    if not (cluster.vx or cluster.vy):
        cluster = stop.bundle.head.cluster
    cluster.hold(row)
    while (cause := cluster.cause) is not None:
        cluster.rows.remove(cause)
        cluster = cause.far_end()
        cluster.hold(cause)
    return row


def close_joint(link: Link) -> Cluster:
    """Replace the two rows of a link at its apex by one cluster of both its ends."""
    for row in list(link.tight[0]):
        row.remove()
    fx, fy = link.force_of(0)
    link.pull(-fx, -fy)
    link.is_joint = True
    parts = link.tail.cluster, link.head.cluster
    merged = Cluster(link.tail)
    for part in parts:
        for row in part.rows:
            merged.hold(row)
        part.rows = []
    return merged
