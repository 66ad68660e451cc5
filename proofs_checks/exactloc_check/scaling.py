"""Format 1's rule in whole numbers, which Python handles many times faster than fractions.

Multiply all coordinates by c > 0, all weights by s > 0, and the objective by c * s. Each condition
is homogeneous in both, so the same flow then passes or fails as before.
"""

from itertools import chain, islice

from .bounds.columns import column_of
from .certificate import Certificate, Demands, Invalid
from .rule import check


def check_scaled(certificate: Certificate) -> None:
    """As `check`. A rejection is found again in the file's own numbers, for its message."""
    try:
        check(in_whole_numbers(certificate))
    except Invalid:
        check(certificate)


def in_whole_numbers(certificate: Certificate) -> Certificate:
    """The same claim, in units that make its coordinates and weights whole if that is short."""
    problem, locations = certificate.problem, certificate.locations
    columns = (column for d in problem.facilities for column in (d.xs, d.ys))
    coordinates, c = column_of([*chain.from_iterable(columns), *chain.from_iterable(locations)])
    own = chain.from_iterable(d.weights for d in problem.facilities)
    weights, s = column_of([*own, *(link.weight for link in problem.links)])
    places, sizes = iter(coordinates), iter(weights)
    facilities = [
        Demands(
            [*islice(places, len(xs))], [*islice(places, len(ys))], [*islice(sizes, len(ws))], norms
        )
        for xs, ys, ws, norms in problem.facilities
    ]
    links = [link._replace(weight=next(sizes)) for link in problem.links]
    return certificate._replace(
        problem=problem._replace(facilities=facilities, links=links),
        objective=certificate.objective * c * s,
        locations=[(next(places), next(places)) for _ in locations],
    )
