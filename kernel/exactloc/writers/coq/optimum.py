"""The proof of a certificate of format 1: the optimum of a sum under polygons."""

from itertools import chain

from exactloc.writers.coq.library import proof_file
from exactloc.writers.coq.syntax import list_definition, numeral, point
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
    return proof_file(claim.problem, ["Soundness"], optimum_data(claim), theorem)


def optimum_data(claim: Certificate) -> str:
    """`the_problem`, `the_locations` and `the_flow`, whether or not they make a certificate."""
    problem, vectors = claim.problem, list(map(point, claim.vectors))
    flow = [vectors[v] for v in chain(*claim.demand_flows, claim.link_flows)]
    terms = term_lines(enumerate(problem.facilities), problem.links, norm_numbers(problem))
    parts = [
        *ball_definitions(problem),
        list_definition(
            "the_balls", "(list point)", [f"ball_{k}" for k in range(len(problem.balls))]
        ),
        TERM_LEGEND,
        list_definition("the_terms", "term", terms),
        "Definition the_problem : problem :=\n"
        f"  {{| facilities := {len(problem.facilities)}; "
        "balls := the_balls; terms := the_terms |}.\n",
        "(* One vector p for each term. *)",
        list_definition("the_flow", "point", flow),
        locations_definition(problem, claim.locations),
    ]
    return "\n".join(parts)
