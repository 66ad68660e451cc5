"""Exact, certified facility location in the plane.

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
    from exactloc.files import FilePath
    from exactloc.geometry.gauge import Gauge, NormLike
    from exactloc.geometry.rationals import Exact, Number
    from exactloc.geometry.shapes import Geometry, ShapeLike
    from exactloc.geometry.vector import PointLike, Vector
    from exactloc.model.constraints import Binding, Constraint, Limit, Reach, Within
    from exactloc.model.document import problem_from_dict, problem_to_dict
    from exactloc.model.metadata import Metadata, Projection
    from exactloc.model.objective import Objective, ObjectiveLike, Ranking
    from exactloc.model.path import Event, Piece
    from exactloc.model.problem import Problem
    from exactloc.model.terms import Demand, Demands, Facility, Graph, Link, Rows, Term
    from exactloc.readers.locations import Locations, read_locations
    from exactloc.readers.options import Crs, CrsLike, Fixed, Frame, LinkSource, ShapeSource
    from exactloc.readers.reading import Input, read
    from exactloc.results.assessment import Assessment
    from exactloc.results.infeasibility import InfeasibleError
    from exactloc.results.methods import Method, solve
    from exactloc.results.path import OptimalPath, path
    from exactloc.results.solution import Solution
    from exactloc.results.verification import read_certificate, read_path_certificate, verify
    from exactloc.solvers.optimal_set.inequalities import Inequality, JointInequality
    from exactloc.solvers.optimal_set.optima import OptimalSet
    from exactloc.solvers.paper.trace import Step
    from exactloc.writers.exporting import Exportable, ExportFormat, export

__all__ = [
    "Assessment",
    "Binding",
    "Constraint",
    "Crs",
    "CrsLike",
    "Demand",
    "Demands",
    "Event",
    "Exact",
    "ExactlocError",
    "ExportFormat",
    "Exportable",
    "Facility",
    "FilePath",
    "Fixed",
    "Frame",
    "Gauge",
    "Geometry",
    "Graph",
    "Inequality",
    "InfeasibleError",
    "Input",
    "InputError",
    "InputWarning",
    "InternalError",
    "JointInequality",
    "Limit",
    "Link",
    "LinkSource",
    "Locations",
    "Metadata",
    "Method",
    "NormLike",
    "Number",
    "Objective",
    "ObjectiveLike",
    "OptimalPath",
    "OptimalSet",
    "Piece",
    "PointLike",
    "Problem",
    "Projection",
    "Ranking",
    "Reach",
    "Rows",
    "ScopeError",
    "ShapeLike",
    "ShapeSource",
    "Solution",
    "Step",
    "Term",
    "UndecidedError",
    "Vector",
    "Within",
    "__version__",
    "export",
    "path",
    "problem_from_dict",
    "problem_to_dict",
    "read",
    "read_certificate",
    "read_locations",
    "read_path_certificate",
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
    "model.constraints": ("Binding", "Constraint", "Limit", "Reach", "Within"),
    "results.assessment": ("Assessment",),
    "files": ("FilePath",),
    "geometry.rationals": ("Exact", "Number"),
    "geometry.shapes": ("Geometry", "ShapeLike"),
    "model.objective": ("Objective", "ObjectiveLike", "Ranking"),
    "results.infeasibility": ("InfeasibleError",),
    "writers.exporting": (
        "Exportable",
        "ExportFormat",
        "export",
    ),
    "readers.reading": ("Input", "read"),
    "geometry.gauge": ("Gauge", "NormLike"),
    "geometry.vector": ("PointLike", "Vector"),
    "model.document": ("problem_from_dict", "problem_to_dict"),
    "model.metadata": ("Metadata", "Projection"),
    "readers.options": ("Crs", "CrsLike", "Fixed", "Frame", "LinkSource", "ShapeSource"),
    "readers.locations": (
        "read_locations",
        "Locations",
    ),
    "model.problem": ("Problem",),
    "model.terms": ("Demand", "Demands", "Facility", "Graph", "Link", "Rows", "Term"),
    "solvers.optimal_set.inequalities": ("Inequality", "JointInequality"),
    "solvers.optimal_set.optima": ("OptimalSet",),
    "model.path": ("Event", "Piece"),
    "results.path": ("OptimalPath", "path"),
    "solvers.paper.trace": ("Step",),
    "results.methods": ("Method", "solve"),
    "results.solution": ("Solution",),
    "results.verification": ("read_certificate", "read_path_certificate", "verify"),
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
