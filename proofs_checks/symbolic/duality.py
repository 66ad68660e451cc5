"""The identity behind a certificate: under (5), Σ w·⟨p, z⟩ = −Σ w·⟨p, d⟩ at all locations.

The checker computes the left side and the kernel the right. Symbols cover all numbers, but only
one graph: it has a cycle, parallel links both ways and a loop. Coq covers every graph.
"""

from types import SimpleNamespace
from unittest.mock import patch

from exactloc.model import flow
from exactloc_check import rule
from exactloc_check.certificate import Certificate, Demands, Link, Problem

from .unknowns import Assumptions

FACILITIES = 3
LINKS = [(0, 1), (1, 2), (2, 0), (1, 0), (0, 1), (2, 2)]


def prove_duality() -> None:
    """`check_conservation` accepts every flow with (5), and `check_objective` its `dual_value`."""
    given = Assumptions()
    links = [Link(i, j, given.unknown(), None) for i, j in LINKS]
    vectors = [given.point() for _ in links]
    facilities, rows = [], []
    for i in range(FACILITIES):
        free, weights = given.point(), (given.unknown(), given.positive())
        # The second demand takes whatever (5) leaves, so the flow is the most general one.
        shares = [(weights[0], free)]
        shares += [(link.weight, vectors[k]) for k, link in enumerate(links) if link.i == i]
        shares += [(-link.weight, vectors[k]) for k, link in enumerate(links) if link.j == i]
        forced = tuple(-sum(w * p[axis] for w, p in shares) / weights[1] for axis in (0, 1))
        rows.append((len(vectors), len(vectors) + 1))
        vectors += [free, forced]
        facilities.append(Demands(given.point(), given.point(), weights, (None, None)))

    on_links = range(len(links))
    problem = SimpleNamespace(facilities=[SimpleNamespace(demands=d) for d in facilities])
    # These two only convert between number types.
    with patch.multiple(flow, compact=lambda value: value, mpq=lambda value: value):
        value = flow.Flow(vectors, rows, on_links).dual_value(problem)

    anywhere = [given.point() for _ in facilities]
    claim = Certificate(
        Problem({}, facilities, links, []), value, anywhere, vectors, rows, on_links
    )
    rule.check_conservation(claim)
    rule.check_objective(claim, rule.list_terms(claim))
