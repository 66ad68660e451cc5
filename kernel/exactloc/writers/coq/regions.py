"""The proof of the regions: each facility's optimal locations, no more and no less."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from exactloc.writers.coq.bounds import bounds_data, bounds_theorem
from exactloc.writers.coq.library import proof_file
from exactloc.writers.coq.model import only_polygons, shape
from exactloc.writers.coq.syntax import inline_list, list_definition, numeral, point
from exactloc.writers.coq.terms import named
from exactloc_check.bounds.claim import Claim, Leaf
from exactloc_check.bounds.columns import Vectors, quotient
from exactloc_check.bounds.rule import limit_forces, sum_of
from exactloc_check.bounds.terms import Affine, cost_table, limit_table, work_of
from exactloc_check.certificate import Number, Point
from exactloc_check.regions.claim import Block, RegionsClaim, Use
from exactloc_check.rows import Rows, dot

_REGIONS = """\
(* The optimal locations of each facility are exactly the hull of its outline. *)
Theorem regions : optimal_regions the_problem the_outlines.
Proof.
  apply (Proofs.regions_sound _ {balls} the_forces the_prices _ the_steps the_sides the_blocks).
  - reflexivity.
  - vm_cast_no_check (eq_refl true).
Qed.

Print Assumptions regions.
"""

_UNIQUE = """\
(* Each outline is a single point. *)
Theorem unique_optimum : only_optimum the_problem the_locations.
Proof. exact (Proofs.unique_sound _ the_locations regions). Qed.

Print Assumptions unique_optimum.
"""

_LEAF = """\
Definition the_forces := map Proofs.push (concat flow0).
Definition the_prices := match the_tree with [Proofs.Leaf l] => Proofs.holds l | _ => [] end.
"""


def regions_proof(claim: Claim, regions: RegionsClaim) -> str:
    """Its theorems state the optimum, the regions, and if so, that the optimum is unique."""
    balls = inline_list(f"ball_{k}" for k in range(len(claim.problem.balls)))
    theorems = [bounds_theorem(claim), _REGIONS.format(balls=balls)]
    if all(len(outline) == 1 for outline in regions.outlines):
        theorems.append(_UNIQUE)
    return proof_file(claim.problem, ["Regions"], regions_data(claim, regions), *theorems)


def regions_data(claim: Claim, regions: RegionsClaim) -> str:
    """All that the theorems name. The claim is a valid one, but its regions need not be."""
    claim, uses = claim._replace(problem=only_polygons(claim.problem)), _Uses(claim)
    outlines = named(map(shape, regions.outlines), claim.problem.names)
    steps = [
        f"Proofs.Step {i} {point(normal)} {numeral(bound)} {uses.text(reasons)}"
        for (i, normal, bound), reasons in regions.steps
    ]
    sides = [inline_list(map(uses.text, own)) for own in regions.sides]
    parts = [
        bounds_data(claim, list_definition("the_outlines", "(list point)", outlines)),
        _LEAF,
        list_definition("the_steps", "Proofs.step", steps),
        list_definition("the_sides", "(list (list Proofs.use))", sides),
        list_definition("the_blocks", "Proofs.block", list(map(_block, regions.blocks))),
    ]
    return "\n".join(parts)


def _block(block: Block) -> str:
    members = inline_list(map(str, block.facilities))
    return f"Proofs.Block {members}%N {inline_list(map(shape, block.witnesses))}"


class _Uses:
    """Coq does not list the corners of a face. It gets a tilt that picks them out instead."""

    def __init__(self, claim: Claim) -> None:
        [self._flow], [leaf] = claim.flows, claim.tree
        assert isinstance(leaf, Leaf)
        self._rows, self._leaf = Rows(claim.problem), leaf

    def text(self, uses: Sequence[Use]) -> str:
        return inline_list(map(self._use, uses))

    def _use(self, use: Use) -> str:
        kind, k, numbers = use
        if kind == "step":
            return f"Proofs.OfStep {k} {numeral(numbers[0])}"
        n = numbers[0], numbers[1]
        find = {"term": self._of_term, "limit": self._of_limit, "region": self._of_region}[kind]
        return f"Proofs.Of{kind.title()} {k} {point(n)} {' '.join(map(numeral, find(k, n)))}"

    def _of_term(self, k: int, n: Point) -> list[Number]:
        row, (xs, ys, unit, _) = self._rows.terms[k], self._flow
        q = quotient(xs[k], unit), quotient(ys[k], unit)
        return [_tilt((dot(n, b), row.amount - dot(q, b)) for b in self._rows.balls[row.norm])]

    def _of_limit(self, k: int, n: Point) -> list[Number]:
        ball, (x, y, nu) = self._rows.balls[self._rows.limits[k].norm], self._leaf.limits[k]
        most, tilt = _most_and_tilt([(dot(n, b), nu - dot((x, y), b)) for b in ball])
        return [tilt, most + tilt * nu]

    def _of_region(self, i: int, n: Point) -> list[Number]:
        region = self._rows.problem.site(i).region or []
        heights = [dot((self._net.xs[i], self._net.ys[i]), corner) for corner in region]
        least = min(heights, default=0)
        corners = [(dot(n, c), height - least) for c, height in zip(region, heights, strict=True)]
        return [_most_and_tilt(corners)[1]]

    @cached_property
    def _net(self) -> Affine:
        problem, (xs, ys, unit, _) = self._rows.problem, self._flow
        return sum_of(
            work_of(cost_table(problem), Vectors(xs, ys, unit)),
            work_of(limit_table(problem), limit_forces(self._leaf)),
        )


def _most_and_tilt(corners: Sequence[tuple[Number, Number]]) -> tuple[Number, Number]:
    """Each corner has a gain and a slack. Those without slack are the face."""
    most = max((gain for gain, slack in corners if not slack), default=0)
    return most, _tilt((gain - most, slack) for gain, slack in corners)


def _tilt(corners: Iterable[tuple[Number, Number]]) -> Number:
    """The least t >= 0 with gain <= t * slack, at each corner that has slack."""
    return max([0, *(quotient(gain, slack) for gain, slack in corners if slack)])
