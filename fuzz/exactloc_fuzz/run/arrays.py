"""Calling a plain function on arrays, as `--call` does."""

from collections.abc import Callable, Mapping
from typing import Any

from exactloc.errors import InputError
from exactloc.model.problem import Problem

CALLS = ("points", "points,weights")


def require_arrays(problem: Problem, call: str) -> None:
    """Refuse a problem that the arrays would not describe."""
    [facility, *others] = problem.facilities
    if others or problem.links or problem.is_constrained or any(facility.demands.norms):
        raise InputError(
            "call: the arrays describe one facility under one norm, with no links or constraints; "
            "for this problem, leave out --call and let the function take it as a dict"
        )
    if call == "points" and set(facility.demands.weights) != {1}:
        raise InputError("call: this problem has weights other than 1; use --call points,weights")


def on_arrays(function: Callable[..., object], call: str, document: dict[str, Any]) -> object:
    """The answer of a function that takes n × 2 points, and perhaps n weights."""
    import numpy as np

    rows = np.array(document["facilities"][0]["demands"], dtype=float)
    points, weights = rows[:, :2].copy(), rows[:, 2].copy()
    result = function(points) if call == "points" else function(points, weights)
    return result if isinstance(result, Mapping) else {"locations": [_point(result)]}


def _point(result: object) -> object:
    """The point in a result such as (centre, r), (x, y, r), a 1 × 2 array or a Shapely point."""
    if hasattr(result, "x") and hasattr(result, "y"):
        return [result.x, result.y]
    parts = result.tolist() if hasattr(result, "tolist") else result
    is_wrapped = isinstance(parts, tuple) or (isinstance(parts, list) and len(parts) == 1)
    if is_wrapped and isinstance(parts, tuple | list) and parts and _is_point(parts[0]):
        return _point(parts[0])
    return result[:2] if isinstance(result, tuple) else result


def _is_point(value: object) -> bool:
    return isinstance(value, tuple | list) or hasattr(value, "y") or getattr(value, "ndim", 0) > 0
