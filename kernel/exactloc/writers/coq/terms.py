"""What every kind of proof states alike: balls, terms and locations."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from exactloc.writers.coq.syntax import Point, comment, list_definition, numeral, point
from exactloc_check.certificate import Demands, Link, Problem
from exactloc_check.form import counter_clockwise

TERM_LEGEND = "(* Demand facility x y weight norm, and Link facility facility weight norm. *)"


def ball_definitions(problem: Problem) -> Iterator[str]:
    """`ball_k` for each polygonal norm. The checker in Coq wants the vertices in order."""
    for k, (name, ball) in enumerate(problem.balls.items()):
        ring = ball if (0, 0) in ball else counter_clockwise(ball)
        yield list_definition(f"ball_{k}", "point", list(map(point, ring)), comment(name))


def norm_numbers(problem: Problem) -> dict[str | None, int]:
    """The polygons come first, and then the curved norms."""
    return {name: k for k, name in enumerate([*problem.balls, *problem.exponents])}


def term_lines(
    rows: Iterable[tuple[int, Demands]], links: Iterable[Link], norms: Mapping[str | None, int]
) -> list[str]:
    """The demands of each numbered facility, and then the links."""
    lines = [
        f"Demand {i} {numeral(x)} {numeral(y)} {numeral(weight)} {norms[norm]}"
        for i, demands in rows
        for x, y, weight, norm in zip(*demands, strict=True)
    ]
    return lines + [f"Link {i} {j} {numeral(weight)} {norms[norm]}" for i, j, weight, norm in links]


def named(items: Iterable[str], names: Sequence[str | None]) -> list[str]:
    """One item for each facility, with its name in a comment."""
    return [item + comment(names[i] if i < len(names) else None) for i, item in enumerate(items)]


def locations_definition(problem: Problem, locations: Iterable[Point]) -> str:
    """`the_locations`."""
    return list_definition("the_locations", "point", named(map(point, locations), problem.names))
