"""Exact, certified facility location in the plane under block norms and polyhedral gauges.

>>> import exactloc
>>> problem = exactloc.Problem.trajectory([[(2, 5), (3, 7, 2)], [(17, 5)]], move_cost=4, norm="hex")
>>> exactloc.solve(problem).objective
mpq(17,1)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from exactloc.version import __version__

if TYPE_CHECKING:
    from exactloc.errors import (
        ExactlocError,
        InputError,
        InputWarning,
        InternalError,
        ScopeError,
        UndecidedError,
    )
    from exactloc.geometry.gauge import Gauge
    from exactloc.geometry.vector import Vector
    from exactloc.model.constraints import Constraint, Limit, Within
    from exactloc.model.document import problem_from_dict, problem_to_dict
    from exactloc.model.objective import Objective
    from exactloc.model.problem import Problem
    from exactloc.model.terms import Demand, Facility, Link
    from exactloc.readers.reading import read
    from exactloc.results.infeasibility import InfeasibleError
    from exactloc.results.methods import solve
    from exactloc.results.solution import Solution
    from exactloc.results.verification import read_certificate, verify
    from exactloc.solvers.optimal_set import Inequality, OptimalSet
    from exactloc.solvers.paper.trace import Step
    from exactloc.writers.exporting import export

__all__ = [
    "Constraint",
    "Demand",
    "ExactlocError",
    "Facility",
    "Gauge",
    "Inequality",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "InternalError",
    "Limit",
    "Link",
    "Objective",
    "OptimalSet",
    "Problem",
    "ScopeError",
    "Solution",
    "Step",
    "UndecidedError",
    "Vector",
    "Within",
    "__version__",
    "export",
    "problem_from_dict",
    "problem_to_dict",
    "read",
    "read_certificate",
    "solve",
    "verify",
]

# Each name is imported on first use, so that `import exactloc` costs next to nothing.
_HOMES = {
    "errors": (
        "ExactlocError",
        "InputError",
        "InputWarning",
        "InternalError",
        "ScopeError",
        "UndecidedError",
    ),
    "model.constraints": ("Constraint", "Limit", "Within"),
    "model.objective": ("Objective",),
    "results.infeasibility": ("InfeasibleError",),
    "writers.exporting": ("export",),
    "readers.reading": ("read",),
    "geometry.gauge": ("Gauge",),
    "geometry.vector": ("Vector",),
    "model.document": ("problem_from_dict", "problem_to_dict"),
    "model.problem": ("Problem",),
    "model.terms": ("Demand", "Facility", "Link"),
    "solvers.optimal_set": ("Inequality", "OptimalSet"),
    "solvers.paper.trace": ("Step",),
    "results.methods": ("solve",),
    "results.solution": ("Solution",),
    "results.verification": ("read_certificate", "verify"),
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would otherwise accept any name.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"exactloc.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'exactloc' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
