"""The set of optimal solutions, as text for people and as JSON for programs."""

from collections.abc import Iterator

from exactloc.geometry.rationals import Exact, fraction_text
from exactloc.geometry.vector import Vector
from exactloc.model.document import point_rows
from exactloc.results.solution import Solution
from exactloc.solvers.optimal_set.optima import OptimalSet
from exactloc.writers.report import facility_label, point_text, table


def optimal_set_json(solution: Solution) -> dict[str, object]:
    """The value of the key `optimal_set` in `solve --json --all`."""
    optima = solution.optimal_set
    document: dict[str, object] = {
        "unique": optima.unique,
        "proved": solution.regions_proved,
        "regions": [point_rows(region) for region in optima.regions],
    }
    if len(optima.regions) == 2:
        document["vertices"] = [point_rows(vertex) for vertex in optima.vertices]
    document["inequalities"] = [
        {"i": i, "j": j, "normal": [*map(fraction_text, normal)], "bound": fraction_text(bound)}
        for i, j, normal, bound in optima.inequalities
    ]
    if joint := optima.joint_inequalities:
        document["joint_inequalities"] = [
            {"normals": point_rows(normals), "bound": fraction_text(bound)}
            for normals, bound in joint
        ]
    return document


def optimal_set_text(solution: Solution) -> str:
    """The regions, and what the links ask besides: together, the whole set."""
    optima = solution.optimal_set
    if optima.unique:
        return f"optimal set: the solution above is the only one\n{_standing(solution)}"
    rows = []
    for i, (first, *others) in enumerate(optima.regions):
        label = facility_label(solution.problem, i)
        rows.append((label, shape_name(1 + len(others)), point_text(first)))
        rows += [("", "", point_text(point)) for point in others]
    sections = [
        f"optimal set: there are infinitely many optimal solutions\n{_standing(solution)}",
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


def _standing(solution: Solution) -> str:
    """Whether the checker has seen the regions."""
    if solution.regions_proved:
        return "regions: proved, and verified by the independent checker"
    hint = "" if solution.problem.rankings else "; --prove-all proves them"
    return f"regions: computed exactly, but not proved{hint}"


def shape_name(vertex_count: int) -> str:
    """What a region with so many vertices is called."""
    return {1: "point", 2: "segment"}.get(vertex_count, "polygon")


def _couplings(optima: OptimalSet) -> Iterator[str]:
    """The inequalities that the regions do not imply. Opposite ones are an equation."""
    rows = [
        ((i, normal), (j, -normal), bound) if i < j else ((j, -normal), (i, normal), bound)
        for i, j, normal, bound in optima.inequalities
        if j is not None
    ]
    rows += [((0, a), (1, b), bound) for (a, b), bound in optima.joint_inequalities]
    regions = optima.regions
    binding = dict.fromkeys(
        ((i, a), (j, b), bound)
        for (i, a), (j, b), bound in rows
        if max(map(a.dot, regions[i])) + max(map(b.dot, regions[j])) > bound
    )
    for (i, a), (j, b), bound in binding:
        is_equation = ((i, -a), (j, -b), -bound) in binding
        if a > -a:
            yield f"{_sum(i, a)} {'=' if is_equation else '<='} {_sum(j, -b, bound)}"
        elif not is_equation:
            yield f"{_sum(i, -a)} >= {_sum(j, b, -bound)}"


def _sum(facility: int, normal: Vector, constant: Exact = 0) -> str:
    """⟨normal, x⟩ + constant, spelled out."""
    names = f"x{facility}", f"y{facility}", ""
    terms = [
        ("- " if c < 0 else "+ ") + (name if name and abs(c) == 1 else f"{abs(c)} {name}".strip())
        for c, name in zip((*normal, constant), names, strict=True)
        if c
    ]
    spelled = " ".join(terms) or "+ 0"
    return spelled[2:] if spelled[0] == "+" else f"-{spelled[2:]}"
