"""A result as one Coq file, which proves it over all real locations."""

import re
from pathlib import Path

from exactloc.errors import quoted
from exactloc.files import FilePath
from exactloc.model.flow import Candidate
from exactloc.results.bounds_claims import bounds_claim
from exactloc.results.claims import claim
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.path import OptimalPath
from exactloc.results.path_certificate import path_claim
from exactloc.results.proved_regions import ProvedRegions
from exactloc.results.regions_certificate import regions_claim
from exactloc.results.solution import Solution
from exactloc.writers.coq.bounds import bounds_proof
from exactloc.writers.coq.optimum import optimum_proof
from exactloc.writers.coq.path import path_proof
from exactloc.writers.coq.regions import regions_proof


def coq_proof(result: Solution | OptimalPath | InfeasibleError) -> str:
    """The text of a self-contained .v file. `coqc` checks it, and prints the axioms that it uses.

    Its theorems state what the result's certificate claims, apart from `location_error`.
    """
    if isinstance(result, InfeasibleError):
        return bounds_proof(bounds_claim(result.problem, result._proof))
    if isinstance(result, OptimalPath):
        return path_proof(path_claim(result.problem, result._sweep))
    if isinstance(result, ProvedRegions):
        optimum = bounds_claim(result.problem, result.bounded)
        return regions_proof(optimum, regions_claim(result.regions_proof))
    if isinstance(result._result, Candidate):
        return optimum_proof(claim(result.problem, result.objective, result._result))
    bounded = result._result._replace(upper=result.upper_bound)
    return bounds_proof(bounds_claim(result.problem, bounded))


def name_warning(path: FilePath) -> str | None:
    """Why `coqc` would refuse a file of this name, whatever it holds; None if it would not."""
    name = Path(path).name
    stem = name.removesuffix(".v")
    if stem == name or not stem.replace("'", "_").isidentifier() or stem.startswith("'"):
        better = re.sub(r"^(?![A-Za-z])", "proof_", re.sub(r"\W", "_", Path(name).stem, flags=re.A))
        return (
            f"coqc cannot read a file named {quoted(name)}: it needs letters, digits and _ only, "
            f"no digit first, and the ending .v; try {better}.v"
        )
    return None
