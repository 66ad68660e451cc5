"""The proof of a certificate of format 2: bounds on the minimum, or that nothing is feasible."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, repeat

from exactloc.writers.coq.hints import force_hint, length_hint, limit_hint
from exactloc.writers.coq.library import proof_file
from exactloc.writers.coq.model import (
    Group,
    groups_of,
    norm_modules,
    problem_definitions,
    rules_definition,
)
from exactloc.writers.coq.syntax import inline_list, integer, list_definition, numeral
from exactloc.writers.coq.terms import locations_definition
from exactloc_check.bounds.claim import Branch, Claim, Forces, Leaf
from exactloc_check.bounds.columns import quotient
from exactloc_check.bounds.terms import Table, cost_table, limit_table, offsets_at
from exactloc_check.certificate import Number, Point

_BOUNDS = """\
(* Every real placement has exactly one cost. The stated locations are feasible and cost at most
   upper, and no feasible placement costs less than lower. *)
Theorem bounds :
  let lower := Q2R {lower} in
  let upper := Q2R {upper} in
  (forall X, exists! c, cost the_problem X c) /\\
  feasible the_problem (placed_at the_locations) /\\
  (forall c, cost the_problem (placed_at the_locations) c -> (c <= upper)%R) /\\
  (forall X c, feasible the_problem X -> cost the_problem X c -> (lower <= c)%R).
Proof.
  apply (Proofs.bounds_sound _ the_rules _ term_hints limit_hints the_flows the_tree).
  - reflexivity.
  - vm_cast_no_check (eq_refl true).
Qed.

Print Assumptions bounds.
"""

_INFEASIBLE = """\
(* No real placement meets the constraints. *)
Theorem infeasible : forall X, ~ feasible the_problem X.
Proof.
  apply (Proofs.infeasibility_sound _ the_rules the_tree).
  - reflexivity.
  - vm_cast_no_check (eq_refl true).
Qed.

Print Assumptions infeasible.
"""

CERTIFICATE_LEGEND = "(* From here to the theorem is the certificate, which you need not read. *)"


def bounds_proof(claim: Claim) -> str:
    """The whole file."""
    modules = ["Bounds", *norm_modules(claim.problem)]
    return proof_file(claim.problem, modules, bounds_data(claim), bounds_theorem(claim))


def bounds_theorem(claim: Claim) -> str:
    """It states the bounds, or for a claim without any, infeasibility."""
    if claim.bounds is None:
        return _INFEASIBLE
    return _BOUNDS.format(lower=numeral(claim.bounds.lower), upper=numeral(claim.bounds.upper))


def bounds_data(claim: Claim, *stated: str) -> str:
    """All that the theorem names, whether or not it makes a certificate.

    `stated` are further definitions for a referee to read.
    """
    problem = claim.problem
    terms, limits, groups = cost_table(problem), limit_table(problem), groups_of(problem)
    parts = [problem_definitions(problem)]
    if claim.bounds is not None:
        parts.append(locations_definition(problem, claim.bounds.locations))
    parts += [*stated, CERTIFICATE_LEGEND, rules_definition(problem, claim.root_denominator)]
    if claim.bounds is not None:
        parts += _hints(claim, claim.bounds.locations, terms, limits, groups)
        for k, flow in enumerate(claim.flows):
            parts += _flow(claim, terms, groups, f"flow{k}", flow)
        flows = [f"flow{k}" for k in range(len(claim.flows))]
        parts.append(list_definition("the_flows", "Proofs.flow", flows))
    nodes = [_node(claim, limits, node) for node in claim.tree]
    return "\n".join([*parts, list_definition("the_tree", "Proofs.node", nodes)])


def _hints(
    claim: Claim, locations: Sequence[Point], terms: Table, limits: Table, groups: Sequence[Group]
) -> Iterator[str]:
    grid = claim.root_denominator
    hints = [length_hint(p, z, grid) for p, z in _offsets(claim, terms, locations)]
    yield from _by_group("term_hints", "Proofs.hint", hints, groups)
    hints = [limit_hint(p, z, grid) for p, z in _offsets(claim, limits, locations)]
    yield list_definition("limit_hints", "Proofs.hint", hints)


def _offsets(
    claim: Claim, table: Table, locations: Sequence[Point]
) -> Iterator[tuple[Fraction | None, Point]]:
    """Each row's exponent and z. Polygons need no hints, so without a curved norm z is left out."""
    if not claim.problem.exponents:
        return repeat((None, (0, 0)), len(table.norms))
    xs, ys, unit = offsets_at(table, locations, 1)
    rows = zip(_exponents(claim, table), xs, ys, strict=False)
    return ((exponent, (quotient(x, unit), quotient(y, unit))) for exponent, x, y in rows)


def _exponents(claim: Claim, table: Table) -> Iterator[Fraction | None]:
    """That of each row, and then None for ever, so that Coq gets to see any surplus of forces."""
    return chain(map(claim.problem.exponents.get, table.norms), repeat(None))


def _flow(
    claim: Claim, terms: Table, groups: Sequence[Group], name: str, flow: Forces
) -> Iterator[str]:
    mus = repeat(1) if flow.multipliers is None else flow.multipliers
    rows = zip(_exponents(claim, terms), flow.xs, flow.ys, mus, strict=False)
    forces = [_force(p, (x, y, mu), claim.root_denominator) for p, x, y, mu in rows]
    yield from _by_group(f"{name}_times", "Proofs.force", forces, groups)
    yield f"Definition {name} := map (Proofs.over {integer(flow.denominator)}) {name}_times.\n"


def _force(exponent: Fraction | None, numbers: tuple[Number, Number, Number], grid: int) -> str:
    hint = force_hint(exponent, numbers[:2], grid)
    return f"Proofs.force_of {' '.join(map(numeral, numbers))} {hint}"


def _by_group(name: str, kind: str, items: Sequence[str], groups: Sequence[Group]) -> Iterator[str]:
    for k, (start, stop, _) in enumerate(groups):
        part = items[start:stop] if k + 1 < len(groups) else items[start:]
        yield list_definition(f"{name}{k}", kind, part)
    yield list_definition(name, f"(list {kind})", [f"{name}{k}" for k in range(len(groups))])


def _node(claim: Claim, limits: Table, node: Branch | Leaf) -> str:
    if isinstance(node, Branch):
        return f"Proofs.Branch {node.facility} {node.obstacle}"
    flow = "None" if node.flow is None else f"(Some {node.flow}%N)"
    rows = zip(_exponents(claim, limits), node.limits, strict=False)
    forces = inline_list(_force(p, numbers, claim.root_denominator) for p, numbers in rows)
    return f"Proofs.Leaf (Proofs.Prices {flow} {forces} {inline_list(map(numeral, node.sides))})"
