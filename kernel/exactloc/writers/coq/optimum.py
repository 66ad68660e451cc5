"""The proof of a certificate of format 1: the optimum of a sum under polygons."""

from collections.abc import Iterator
from itertools import chain

from exactloc.writers.coq.library import proof_file
from exactloc.writers.coq.syntax import list_definition, numeral, point
from exactloc.writers.coq.tables import table_definitions, table_unit
from exactloc.writers.coq.terms import (
    TERM_LEGEND,
    ball_definitions,
    locations_definition,
    norm_numbers,
    term_lines,
)
from exactloc_check.certificate import Certificate

_THEOREM = """\
(* Every real placement has exactly one cost. The stated locations cost the stated value, and no
   placement costs less. A placement is optimal exactly when it meets the cone conditions. *)
Theorem optimum :
  let value := Q2R {value} in
  (forall X, exists! c, cost the_problem X c) /\\
  cost the_problem (placed_at the_locations) value /\\
  (forall X c, cost the_problem X c -> (value <= c)%R) /\\
  (forall X, cost the_problem X value <-> cone_conditions the_problem the_flow X).
Proof. apply Proofs.check_sound. vm_cast_no_check (eq_refl true). Qed.

Print Assumptions optimum.
"""


def optimum_proof(claim: Certificate) -> str:
    """Its theorem states the minimum, that the locations attain it, and Theorem 2.4(ii)."""
    theorem = _THEOREM.format(value=numeral(claim.objective))
    unit = table_unit(claim.problem)
    modules = ["Soundness"] if unit is None else ["Soundness", "Tables"]
    return proof_file(claim.problem, modules, optimum_data(claim, unit), theorem)


def optimum_data(claim: Certificate, unit: int | None = None) -> str:
    """`the_problem`, `the_locations` and `the_flow`, whether or not they make a certificate.

    With a `unit`, the demands are written as tables.
    """
    problem = claim.problem
    balls = [f"ball_{k}" for k in range(len(problem.balls))]
    parts = [
        *ball_definitions(problem),
        list_definition("the_balls", "(list point)", balls),
        TERM_LEGEND,
        *(_listed(claim) if unit is None else _tabled(claim, unit)),
        "Definition the_problem : problem :=\n"
        f"  {{| facilities := {len(problem.facilities)}; "
        "balls := the_balls; terms := the_terms |}.\n",
        locations_definition(problem, claim.locations),
    ]
    return "\n".join(parts)


def _listed(claim: Certificate) -> Iterator[str]:
    problem, vectors = claim.problem, list(map(point, claim.vectors))
    terms = term_lines(enumerate(problem.facilities), problem.links, norm_numbers(problem))
    yield list_definition("the_terms", "term", terms)
    yield "(* One vector p for each term. *)"
    flow = [vectors[v] for v in chain(*claim.demand_flows, claim.link_flows)]
    yield list_definition("the_flow", "point", flow)


def _tabled(claim: Certificate, unit: int) -> Iterator[str]:
    yield from table_definitions(claim, unit)
    links = term_lines((), claim.problem.links, norm_numbers(claim.problem))
    yield list_definition("the_links", "term", links)
    yield list_definition("link_flow", "point", [f"p{v}" for v in claim.link_flows])
    yield "Definition the_terms : list term := map fst the_demands ++ the_links."
    yield "Definition the_flow : list point := map snd the_demands ++ link_flow.\n"
