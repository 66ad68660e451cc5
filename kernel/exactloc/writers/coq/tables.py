"""Many demands and their flow as the tables of Tables.v. Reading them is most of `coqc`'s time."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from math import lcm

from exactloc.writers.coq.syntax import Number, list_definition, numeral, point
from exactloc.writers.coq.terms import norm_numbers
from exactloc_check.certificate import Certificate, Problem

_FEWEST_DEMANDS = 1000
_LARGEST = 10**30
_ROWS = 100  # in one table, since Coq's parser recurses on each
_REPEATS = 4  # of a row's beginning, from which on a name for it saves time

_Kind = tuple[Number, str | None, int]


def table_unit(problem: Problem) -> int | None:
    """The denominator of the demands' coordinates, or None where tables would gain nothing."""
    numbers = list(chain.from_iterable(chain(d.xs, d.ys) for d in problem.facilities))
    if len(numbers) < 2 * _FEWEST_DEMANDS:
        return None
    unit = 1
    for denominator in {int(number.denominator) for number in numbers}:
        if (unit := lcm(unit, denominator)) > _LARGEST:
            return None
    return unit if max(max(numbers), -min(numbers)) < _LARGEST else None


def table_definitions(claim: Certificate, unit: int) -> Iterator[str]:
    """`the_demands`, a list of each demand with its p."""
    rows: list[tuple[int, _Kind, Number, Number]] = [
        (i, (weight, norm, flow), x, y)
        for i, (demands, flows) in enumerate(
            zip(claim.problem.facilities, claim.demand_flows, strict=True)
        )
        for x, y, weight, norm, flow in zip(*demands, flows, strict=True)
    ]
    norms, beginnings = norm_numbers(claim.problem), dict[_Kind, str]()
    yield from (f"Definition p{v} : point := {point(p)}." for v, p in enumerate(claim.vectors))
    for n, (kind, count) in enumerate(Counter(kind for _, kind, _, _ in rows).items()):
        weight, norm, flow = kind
        beginnings[kind] = f"Row {numeral(weight)} {norms[norm]} p{flow}"
        if count >= _REPEATS:
            yield f"Definition row{n} := {beginnings[kind]}."
            beginnings[kind] = f"row{n}"
    starts = range(0, len(rows), _ROWS)
    for start in starts:
        lines, last = [], rows[start][0]
        for i, kind, x, y in rows[start : start + _ROWS]:
            if i != last:
                lines.append(f"(Facility {(last := i)}")
            lines.append(f"({beginnings[kind]} {numeral(x * unit)} {numeral(y * unit)}")
        table = "\n  ".join(lines) + "\n  Done" + ")" * len(lines)
        yield f"\nDefinition table{start} := rows_of {unit} {rows[start][0]}\n  {table}%int."
    yield ""
    yield list_definition("the_tables", "(list (term * point))", [f"table{k}" for k in starts])
    yield "Definition the_demands : list (term * point) := concat the_tables.\n"
