"""The two linear solves of a pivot: how the clusters move, and what load each row bears.

Every cluster holds two rows. A held link row makes its holder follow the far end, and hands the
holder's surplus force to that end. On a forest this is plain substitution, which stops where the
effect dies out. Where it runs into a cycle, elimination takes over on the clusters in reach.
"""

from exactloc.geometry.rationals import Exact
from exactloc.solvers.scaling import quotient
from exactloc.solvers.simplex.elimination import eliminate
from exactloc.solvers.simplex.network import Cluster, Row


def set_in_motion(root: Cluster, released: Row) -> list[Cluster]:
    """Give velocities that keep all rows tight but `released`, which `root` no longer holds.

    Returns the clusters that may move, each after the one that causes its motion. The sense of
    the motion is left open.
    """
    [kept] = root.rows
    root.vx, root.vy = -kept.ny, kept.nx
    moving = [root]
    for cluster in moving:
        for row in _followed_rows(cluster):
            rate = row.nx * cluster.vx + row.ny * cluster.vy
            if not rate:
                continue
            follower = row.holder
            if follower is root or follower.cause is not None:
                return _move_by_elimination(moving, released)
            first, second = follower.rows
            other = second if first is row else first
            determinant = row.ny * other.nx - row.nx * other.ny
            if not determinant:
                return _move_by_elimination(moving, released)
            speed = quotient(rate, determinant)
            follower.vx, follower.vy = -other.ny * speed, other.nx * speed
            follower.cause = row
            moving.append(follower)
    return moving


def halt(moving: list[Cluster]) -> None:
    """Clear what `set_in_motion` has set."""
    for cluster in moving:
        cluster.vx = cluster.vy = 0
        cluster.cause = None


def _followed_rows(cluster: Cluster) -> list[Row]:
    """The rows that end at this cluster and are held by another."""
    return [
        row
        for node in cluster.members
        for link in node.links
        if link.tight
        for row in link.tight[0]
        if row.holder is not cluster
    ]


def _move_by_elimination(attempt: list[Cluster], released: Row) -> list[Cluster]:
    halt(attempt)
    root = attempt[0]
    reach = [root]
    for cluster in reach:
        for row in _followed_rows(cluster):
            if row.holder is not root and row.holder.cause is None:
                row.holder.cause = row
                reach.append(row.holder)
    inside = set(reach)
    rows = [released, *(row for cluster in reach for row in cluster.rows)]
    equations: list[dict[tuple[Cluster, int], Exact]] = [
        {
            (cluster, axis): sign * component
            for cluster, sign in ((row.bundle.tail.cluster, 1), (row.bundle.head.cluster, -1))
            if cluster in inside
            for axis, component in enumerate((row.nx, row.ny))
        }
        for row in rows
    ]
    velocity = eliminate(equations, [int(row is released) for row in rows])
    for cluster in reach:
        cluster.vx, cluster.vy = velocity[cluster, 0], velocity[cluster, 1]
    return reach


def balance(pending: dict[Cluster, None]) -> dict[Cluster, None]:
    """Change loads until no cluster has a net force. Returns the clusters that were affected.

    `pending` is an ordered set of those that may have one, and is used up from its end.
    """
    touched: dict[Cluster, None] = {}
    allowance = 8  # Work beyond twice the clusters touched means that forces go round a cycle.
    while pending:
        cluster, _ = pending.popitem()
        if not cluster.rows:  # the ground, or a cluster that has been merged or split
            continue
        allowance += -1 if cluster in touched else 1
        touched[cluster] = None
        fx, fy = _net_force(cluster)
        if not (fx or fy):
            continue
        first, second = cluster.rows
        determinant = first.nx * second.ny - first.ny * second.nx
        if allowance < 0 or not determinant:
            return touched | _balance_by_elimination([cluster, *pending])
        if share := fx * second.ny - fy * second.nx:
            _load(first, quotient(share, determinant), pending)
        if share := first.nx * fy - first.ny * fx:
            _load(second, quotient(share, determinant), pending)
    return touched


def _load(row: Row, amount: Exact, pending: dict[Cluster, None]) -> None:
    """Take amount·n off the force on the row's holder, and hand it to the far end."""
    far = row.bundle.head.cluster
    if far is row.holder:
        far, amount = row.bundle.tail.cluster, -amount
    row.add_load(amount)
    if far.rows:
        pending[far] = None


def _net_force(cluster: Cluster) -> tuple[Exact, Exact]:
    fx: Exact = 0
    fy: Exact = 0
    for node in cluster.members:
        fx += node.fx
        fy += node.fy
    return fx, fy


def _balance_by_elimination(unbalanced: list[Cluster]) -> dict[Cluster, None]:
    reach = [cluster for cluster in unbalanced if cluster.rows]
    equations: dict[Cluster, tuple[dict[Row, Exact], dict[Row, Exact]]] = {
        cluster: ({}, {}) for cluster in reach
    }
    for cluster in reach:
        for row in cluster.rows:
            for end, sign in ((row.bundle.tail.cluster, 1), (row.bundle.head.cluster, -1)):
                if end.rows:
                    if end not in equations:
                        equations[end] = {}, {}
                        reach.append(end)
                    equations[end][0][row] = sign * row.nx
                    equations[end][1][row] = sign * row.ny
    sides = [component for cluster in equations for component in _net_force(cluster)]
    flat = [equation for pair in equations.values() for equation in pair]
    for row, extra in eliminate(flat, sides).items():
        row.add_load(extra)
    return dict.fromkeys(reach)
