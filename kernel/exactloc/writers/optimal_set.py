"""The set of optimal solutions, as text for people and as JSON for programs."""

from collections.abc import Iterator

from exactloc.geometry.rationals import fraction_text
from exactloc.model.document import point_rows
from exactloc.results.solution import Solution
from exactloc.solvers.optimal_set import Inequality, OptimalSet
from exactloc.writers.report import facility_label, point_text, table


def optimal_set_json(solution: Solution) -> dict[str, object]:
    """The value of the key `optimal_set` in `solve --json --all`."""
    optima = solution.optimal_set
    document: dict[str, object] = {
        "unique": optima.unique,
        "regions": [point_rows(region) for region in optima.regions],
    }
    if len(optima.regions) == 2:
        document["vertices"] = [point_rows(vertex) for vertex in optima.vertices]
    document["inequalities"] = [
        {"i": i, "j": j, "normal": [*map(fraction_text, normal)], "bound": fraction_text(bound)}
        for i, j, normal, bound in optima.inequalities
    ]
    return document


def optimal_set_text(solution: Solution) -> str:
    """The regions, and what the links ask besides: together, the whole set."""
    optima = solution.optimal_set
    if optima.unique:
        return "optimal set: the solution above is the only one"
    rows = []
    for i, (first, *others) in enumerate(optima.regions):
        label = facility_label(solution.problem, i)
        rows.append((label, shape_name(1 + len(others)), point_text(first)))
        rows += [("", "", point_text(point)) for point in others]
    sections = [
        "optimal set: there are infinitely many optimal solutions",
        table(("facility", "region", "vertices"), rows),
    ]
    if couplings := list(_couplings(optima)):
        head = "points (xi, yi) of these regions are optimal together exactly when"
        sections.append("\n  ".join([head, *couplings]))
    elif len(optima.regions) > 1:
        sections.append("any points of these regions are optimal together")
    if len(optima.regions) == 2:
        header = [facility_label(solution.problem, i) for i in (0, 1)]
        vertices = [[*map(point_text, vertex)] for vertex in optima.vertices]
        sections.append(f"the {len(vertices)} vertices of the set\n{table(header, vertices)}")
    return "\n\n".join(sections)


def shape_name(vertex_count: int) -> str:
    """What a region with so many vertices is called."""
    return {1: "point", 2: "segment"}.get(vertex_count, "polygon")


def _couplings(optima: OptimalSet) -> Iterator[str]:
    """The links' inequalities that the regions do not imply. Opposite ones are an equation."""
    regions = optima.regions
    binding = dict.fromkeys(
        Inequality(i, j, normal, bound) if i < j else Inequality(j, i, -normal, bound)
        for i, j, normal, bound in optima.inequalities
        if j is not None and max(map(normal.dot, regions[i])) > min(map(normal.dot, regions[j]))
    )
    for one in binding:
        if one._replace(normal=-one.normal) not in binding:
            yield _comparison(one, "<=")
        elif one.normal > -one.normal:
            yield _comparison(one, "=")


def _comparison(inequality: Inequality, relation: str) -> str:
    i, j, normal, _ = inequality
    if normal < -normal:
        normal, relation = -normal, ">="

    def side(facility: int | None) -> str:
        terms = [
            f"{'' if abs(c) == 1 else f'{abs(c)} '}{axis}{facility}"
            for c, axis in zip(normal, "xy", strict=True)
            if c
        ]
        return (" - " if normal[1] < 0 else " + ").join(terms)

    return f"{side(i)} {relation} {side(j)}"
