"""A proof, accepted by the checker, that no placement meets the constraints."""

from exactloc.errors import ExactlocError
from exactloc.files import FilePath
from exactloc.model.constraints import Constraint
from exactloc.model.problem import Problem
from exactloc.model.proof import Proof
from exactloc.results.bounds_certificate import infeasibility_document
from exactloc.results.bounds_claims import bounds_claim
from exactloc.results.certificate import certificate_dict, write_certificate
from exactloc.results.constraints import used_constraints
from exactloc_check.bounds.rule import check_claim

_NAMED = 8


class InfeasibleError(ExactlocError):
    """No placement meets the constraints of `problem`. Those in `conflict` already allow none.

    None exists unchecked: the constructor raises unless the checker accepts the proof.
    """

    problem: Problem
    conflict: tuple[Constraint, ...]

    def __init__(self, problem: Problem, _proof: Proof) -> None:
        check_claim(bounds_claim(problem, _proof))
        super().__init__(problem, _proof)
        self.problem, self._proof = problem, _proof
        self.conflict = used_constraints(problem, _proof)

    @property
    def certificate(self) -> dict[str, object]:
        """The content of the certificate file, as a fresh dict that `json.dump` accepts."""
        return certificate_dict(infeasibility_document(self.problem, self._proof))

    def write_certificate(self, path: FilePath) -> None:
        """Write the certificate file. If that fails, an older file of that name stays whole."""
        write_certificate(infeasibility_document(self.problem, self._proof), path)

    def __str__(self) -> str:
        names = ", ".join(map(str, self.conflict[:_NAMED]))
        more = f" and {len(self.conflict) - _NAMED:,} more" if self.conflict[_NAMED:] else ""
        return f"the problem is infeasible: no placement meets all of {names}{more}"
