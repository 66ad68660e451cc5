"""A problem in the terms of Model.v: any norms, objectives and constraints."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from exactloc.writers.coq.syntax import (
    comment,
    inline_list,
    integer,
    list_definition,
    numeral,
    point,
)
from exactloc.writers.coq.terms import (
    TERM_LEGEND,
    ball_definitions,
    named,
    norm_numbers,
    term_lines,
)
from exactloc_check.bounds.terms import cost_table, ranked_groups
from exactloc_check.certificate import Polygon, Problem, Ranks

Group = tuple[int, int, Ranks | None]


def problem_definitions(problem: Problem) -> str:
    """`the_problem`."""
    numbers = norm_numbers(problem)
    norms = [f"gauge ball_{k}" for k in range(len(problem.balls))]
    norms += [
        ("euclidean" if p == 2 else f"lp {numeral(p)}") + comment(name)
        for name, p in problem.exponents.items()
    ]
    within = [(i, site.within) for i, site in sorted(problem.sites.items())]
    parts = [
        *ball_definitions(problem),
        list_definition("the_norms", "norm", norms),
        TERM_LEGEND,
        *_groups(problem),
        "(* In a limit, the weight is the greatest length allowed. *)",
        list_definition("the_limits", "term", term_lines(within, problem.limits, numbers)),
        list_definition("forbidden_to_all", "(list point)", list(map(shape, problem.forbidden))),
        "(* For each facility: Site region obstacles. *)",
        list_definition("the_sites", "site", named(_sites(problem), problem.names)),
        "Definition the_problem : problem :=\n"
        "  {| norms := the_norms; groups := the_groups; sites := the_sites; "
        "limits := the_limits |}.\n",
    ]
    return "\n".join(parts)


def rules_definition(problem: Problem, grid: int) -> str:
    """`the_rules`, by which the checker measures under each norm."""
    rules = [f"Proofs.polygon_rule ball_{k}" for k in range(len(problem.balls))]
    rules += [
        f"Proofs.euclidean_rule {integer(grid)}"
        if p == 2
        else f"Proofs.lp_rule {p.numerator} {p.denominator} {integer(grid)}"
        for p in problem.exponents.values()
    ]
    return list_definition("the_rules", "Proofs.rule", rules)


def norm_modules(problem: Problem) -> set[str]:
    """The sources that those rules need."""
    return {"Euclid" if p == 2 else "Lp" for p in problem.exponents.values()}


def only_polygons(problem: Problem) -> Problem:
    """The same problem without its curved norms, which nothing in it may use."""
    return problem._replace(exponents={})


def groups_of(problem: Problem) -> list[Group]:
    """The terms that each objective covers, as (start, stop, ranks). There is at least one."""
    groups = ranked_groups(problem, cost_table(problem))
    return [group for group in groups if group[0] < group[1] or group[2]] or groups[-1:]


def shape(corners: Polygon) -> str:
    """A term of type `list point`."""
    return inline_list(map(point, corners))


def _groups(problem: Problem) -> Iterator[str]:
    terms = term_lines(enumerate(problem.facilities), problem.links, norm_numbers(problem))
    groups = []
    for k, (start, stop, ranks) in enumerate(groups_of(problem)):
        yield list_definition(f"terms{k}", "term", terms[start:stop])
        groups.append(f"({_objective(ranks, stop - start)}, terms{k})")
    yield list_definition("the_groups", "(objective * list term)", groups)


def _objective(ranks: Ranks | None, count: int) -> str:
    """A run of equal weights is cut to the number of terms, since no more of it can count."""
    if ranks is None:
        return "Sum"
    runs = [
        (min(sum(length for length, _ in run), max(count, 1)), numeral(weight))
        for weight, run in groupby(ranks.runs, key=lambda run: run[1])
    ]
    return f"Ranked {_weights(runs)} {numeral(ranks.rest)}"


def _weights(runs: Sequence[tuple[int, str]]) -> str:
    if all(length <= 3 for length, _ in runs):
        return inline_list(weight for length, weight in runs for _ in range(length))
    parts = [f"repeat {weight} (N.to_nat {length})" for length, weight in runs]
    return f"({parts[0]})" if len(parts) == 1 else f"(concat {inline_list(parts)})"


def _sites(problem: Problem) -> Iterator[str]:
    for site in map(problem.site, range(len(problem.facilities))):
        region = "None" if site.region is None else f"(Some {shape(site.region)})"
        own = inline_list(map(shape, site.forbidden))
        obstacles = f"(forbidden_to_all ++ {own})" if site.forbidden else "forbidden_to_all"
        yield f"Site {region} {obstacles}"
