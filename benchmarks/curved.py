"""Curved norms beside Clarabel, and at scale. Prints Markdown tables.

    python benchmarks/curved.py [peers] [growth] [constraints] [memory] [--repeats 3] [--only TEXT]

Without a name, all parts run. Our time is that of `solve`, with its check. Clarabel's is its set-up
and solve, in floats and to its default accuracy, from matrices built beforehand. It stops with an
error if the two differ.
"""

import argparse
import math
import sys
from functools import partial

import instances
from general import among_obstacles
from instances import afresh
from timing import in_turns, measured, print_growth, print_header, print_row, timed

import exactloc


def single(demands, norm="l2", objective=None):
    points = next(instances.crowd_steps(1, demands))
    return exactloc.Problem.single(points, norm=norm, objective=objective)


def trajectory(steps, demands, move_cost):
    return instances.crowd(steps, demands, move_cost, "l2")


def network(*sizes):
    problem = instances.network(*sizes)
    return exactloc.Problem(problem.facilities, problem.links, norm="l2")


def fenced(demands, region):
    steps = [exactloc.Facility(step, region=region) for step in instances.crowd_steps(2, demands)]
    return exactloc.Problem.trajectory(steps, move_cost=2 * demands, norm="l2")


# The name, the problem and the digits.
PEERS = [
    ("1 × 100,000", partial(single, 100_000), 12),
    ("2 × 10,000", partial(trajectory, 2, 10_000, 20_000), 12),
    ("100 × 100", partial(trajectory, 100, 100, 200), 12),
    ("1,000 × 20", partial(trajectory, 1000, 20, 40), 12),
    ("300 × 20, stiff", partial(trajectory, 300, 20, 500), 12),
    ("200 × 20, 800 links", partial(network, 200, 20, 800, 20), 12),
    ("1 × 10,000, `lp:3/2`", partial(single, 10_000, "lp:3/2"), 12),
    ("100 × 100, 50 digits", partial(trajectory, 100, 100, 200), 50),
    ("1 × 100,000, `max`", partial(single, 100_000, objective="max"), 12),
    ("1 × 100,000, `top:1000`", partial(single, 100_000, objective="top:1000"), 12),
]
GROWTH = [
    ("1 × n", single, 100_000),
    ("2 × n", lambda demands: trajectory(2, demands, 2 * demands), 10_000),
    ("n × 20", lambda steps: trajectory(steps, 20, 40), 1000),
    ("1 × n, `max`", partial(single, objective="max"), 20_000),
    ("1 × n, `top:1000`", partial(single, objective="top:1000"), 20_000),
]


class Clarabel:
    """The most compact cone program that we know, on coordinates scaled to about 1.

    A sum has a variable and a cone per term, or two of each under ℓp. `max` has one variable.
    `top:K` has a threshold, and per term an excess that may not be negative.
    """

    def __init__(self, problem):
        import clarabel
        import numpy as np
        from scipy import sparse

        terms = [(i, i, *d[:3]) for i, f in enumerate(problem.facilities) for d in f.demands]
        terms += [(i, j, 0, 0, weight) for i, j, weight, _ in problem.links]
        heads, tails, xs, ys, weights = np.array(terms, dtype=float).T
        n, count, rows = len(terms), len(problem.facilities), np.arange(len(terms))
        ends = sparse.csr_matrix((np.ones(n), (rows, heads)), (n, count))
        ends -= sparse.csr_matrix(((heads != tails) * 1.0, (rows, tails)), (n, count))
        nothing, zero = sparse.csr_matrix((n, count)), np.zeros(n)
        each, inverse = sparse.identity(n), sparse.csr_matrix(1 / weights[:, None])
        rank, floor = None, None
        if problem.norm.exponent != 2:
            shares = [sparse.hstack([each, 0 * each]), sparse.hstack([0 * each, each])]
            length, costs = shares[0] + shares[1], np.tile(weights, 2)
        elif problem.objective is None:
            length, costs = each, weights
        elif (rank := sum(problem.objective.weights(n))) == 1:
            length, costs = inverse, [1]
        else:
            length, costs = sparse.hstack([inverse, sparse.diags(1 / weights)]), [rank, *zero + 1]
            floor = sparse.hstack([nothing, nothing, 0 * inverse, each])
        x = sparse.hstack([ends, nothing, 0 * length]), -xs / instances.SIDE
        y = sparse.hstack([nothing, ends, 0 * length]), -ys / instances.SIDE
        t = sparse.hstack([nothing, nothing, length]), zero
        if problem.norm.exponent == 2:
            parts, cones = [t, x, y], [clarabel.SecondOrderConeT(3)] * n
        else:
            r, s = ((sparse.hstack([nothing, nothing, share]), zero) for share in shares)
            parts = [r, t, x, s, t, y]
            cones = [clarabel.PowerConeT(float(1 / problem.norm.exponent))] * (2 * n)
        order = np.arange(len(parts) * n).reshape(-1, n).T.ravel()
        matrix = sparse.vstack([part for part, _ in parts]).tocsr()[order]
        right = np.concatenate([constant for _, constant in parts])[order]
        if floor is not None:
            matrix, right = sparse.vstack([matrix, floor]), np.concatenate([right, zero])
            cones.append(clarabel.NonnegativeConeT(n))
        matrix = -matrix.tocsc()
        matrix.eliminate_zeros()
        costs = np.concatenate([np.zeros(2 * count), np.array(costs, dtype=float)])
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        data = sparse.csc_matrix((len(costs),) * 2), costs, matrix, right, cones, settings
        self._solver = partial(clarabel.DefaultSolver, *data)

    def value(self):
        return self._solver().solve().obj_val * instances.SIDE


def solved(problem):
    solution, seconds = timed(exactloc.solve, afresh(problem))
    if (solution.upper_bound - solution.lower_bound) * 10**12 > solution.upper_bound:
        sys.exit(f"the gap is open: {solution}")
    return solution.objective, seconds


def peers(arguments):
    print_header("problem", "exactloc", "Clarabel", "over Clarabel", "Clarabel's error")
    for name, build, digits in PEERS:
        if arguments.only not in name:
            continue
        problem = build()
        peer, ours, theirs = Clarabel(problem), math.inf, math.inf
        for _ in range(arguments.repeats):
            solution, seconds = timed(partial(exactloc.solve, afresh(problem), digits=digits))
            value, peer_seconds = timed(peer.value)
            ours, theirs = min(ours, seconds), min(theirs, peer_seconds)
        error = abs(value / float(solution.objective) - 1)
        if not error < 1e-5:
            sys.exit(f"{name}: we find {float(solution.objective)}, and Clarabel {value}")
        print_row(name, ours, theirs, f"{theirs / ours:.2f}", f"{error:.0e}")


def growth(arguments):
    print_growth(solved, GROWTH, arguments.repeats)


def constraints(arguments):
    print_header("problem", "free", "constrained", "ratio")
    corner, plain = [(0, 0), (300_000, 0), (200_000, 300_000), (0, 400_000)], single(10_000)
    blocked = exactloc.Problem(
        plain.facilities, norm="l2", forbidden=among_obstacles(plain).forbidden
    )
    for name, problems in [
        ("2 × 100,000, `l2`, in a region", [fenced(100_000, None), fenced(100_000, corner)]),
        ("1 × 10,000, `l2`, 100 obstacles", [plain, blocked]),
    ]:
        (low, free), (high, held) = in_turns(solved, problems, arguments.repeats)
        if high < low * 1.000001:
            sys.exit(f"{name}: the constraints do not bind")
        print_row(name, free, held, f"{held / free:.1f}")


def memory(_):
    print_header("problem", "solve", "peak memory")
    output, _, peak = measured(sys.executable, __file__, "--million")
    print_row("1 × 1,000,000", float(output), f"{peak:,} MB")


def main():
    parts = {part.__name__: part for part in (memory, peers, growth, constraints)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--repeats", type=int, default=3, help="each time is the best of so many")
    parser.add_argument("--only", default="", help="only the peers' rows with this in their name")
    parser.add_argument("--million", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no part is named {min(unknown)}; use {', '.join(parts)}")
    exactloc.solve(single(10))  # NumPy loads here, and not in the first row.
    if arguments.million:
        print(timed(exactloc.solve, single(10**6))[1])
        return
    for name in arguments.parts or parts:
        parts[name](arguments)
        print()


if __name__ == "__main__":
    main()
