"""The update steps of Algorithms 4.1 and 4.4, as a table for people and as JSON for programs."""

from collections.abc import Sequence

from exactloc.arrangement import GeometricObject
from exactloc.geometry.rationals import Exact, decimal_text, fraction_text
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.document import point_rows
from exactloc.solvers.paper.trace import Step
from exactloc.writers.report import table

_LONGEST = 24
"""A longer fraction is rounded in the table. Those of a long descent have hundreds of digits."""


def trace_json(steps: Sequence[Step]) -> list[dict[str, object]]:
    """One object per step, with every number exact. Pairs are by facility."""
    return [
        {
            "q": [fraction_text(c) for c in step.q],
            "objects": [_object_json(g) for g in step.objects],
            "cone": point_rows(step.cone.rays),
            "squared_distance": fraction_text(step.squared_distance),
            "direction": [fraction_text(c) for c in step.direction],
            "faces": [_object_json(g) for g in step.faces],
            "step_limits": [fraction_text(limit) for limit in step.step_limits],
            "step": fraction_text(step.step_length),
            "next_objects": [_object_json(g) for g in step.next_objects],
        }
        for step in steps
    ]


def trace_text(steps: Sequence[Step]) -> str:
    """A table of the numbers and one of the objects, each closed by the state that was reached."""
    if not steps:
        return "trace: no update step was needed"
    numbers, objects = [], []
    for k, step in enumerate(steps):
        lengths = map(_number, (*step.step_limits, step.step_length))
        distance = _number(step.squared_distance)
        numbers.append([str(k), _point(step.q), distance, _point(step.direction), *lengths])
        objects.append([str(k), *(_region(g.region) for g in (*step.objects, *step.faces))])
    end, last = str(len(steps)), steps[-1]
    numbers.append([end, _point(last.next_q), *[""] * 5])
    objects.append([end, *(_region(g.region) for g in last.next_objects), "", ""])
    tables = "\n\n".join(
        [
            table(("k", "q", "Dist²", "Δp", "λ¹", "λ²", "λ"), numbers),
            table(("k", "G₁", "G₂", "Ḡ₁", "Ḡ₂"), objects),
        ]
    )
    note = "\n\n≈ marks a rounded value; --json gives every value exactly" if "≈" in tables else ""
    return f"trace: {len(steps):,} update step{'s' * (len(steps) > 1)}\n\n{tables}{note}"


def _object_json(g: GeometricObject) -> dict[str, object]:
    region = g.region
    return {
        "kind": g.kind,
        "vertices": point_rows(region.vertices),
        "rays": point_rows(region.rays),
    }


def _number(value: Exact) -> str:
    exact = fraction_text(value)
    return exact if len(exact) <= _LONGEST else f"≈{decimal_text(value)}"


def _point(point: Vector) -> str:
    return f"({_number(point.x)}, {_number(point.y)})"


def _region(region: Region) -> str:
    corners = " ".join(map(_point, region.vertices))
    return f"{corners} + cone({', '.join(map(_point, region.rays))})" if region.rays else corners
