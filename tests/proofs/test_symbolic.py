"""The SymPy proofs hold, and each breaks when the formula that it is about is changed."""

import inspect
import sys
import textwrap

import pytest

from exactloc.geometry import gauge as kernel_gauge
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.flow import Flow
from exactloc.solvers.paper.walk import Walk
from exactloc_check import rule
from support import ROOT

with pytest.MonkeyPatch.context() as paths:
    paths.setattr(sys, "path", [*sys.path, str(ROOT / "proofs_checks")])
    from symbolic import duality, gauge, step_length
    from symbolic.unknowns import Assumptions, Unproved

PROOFS = [
    proof
    for module in (gauge, duality, step_length)
    for name, proof in vars(module).items()
    if name.startswith("prove_")
]
FAULTS = [
    (gauge.prove_products, Vector, "dot", " + ", " - "),
    (gauge.prove_products, Vector, "cross", " - ", " + "),
    (gauge.prove_polar_vertex, kernel_gauge, "polar_vertex", "ax - bx", "bx - ax"),
    (gauge.prove_walls_of_an_edge, rule, "walls_of", " > ", " < "),
    (gauge.prove_walls_of_a_vertex, rule, "walls_of", ", (ax, ay)]", "]"),
    (gauge.prove_walls_of_the_origin, rule, "walls_of", "(0, -1)", "(0, 1)"),
    (duality.prove_duality, Flow, "dual_value", "value -=", "value +="),
    (duality.prove_duality, rule, "check_conservation", "-link.weight", "link.weight"),
    (duality.prove_duality, rule, "check_objective", "py * zy", "py * zx"),
    (step_length.prove_step_length, Region, "reach", "min(", "max("),
    (step_length.prove_step_length, Region, "reach", " / scale", ""),
    (step_length.prove_step_length, Walk, "update", "-moved", "moved"),
    (step_length.prove_step_length, Walk, "update", "min(limits)", "max(limits)"),
]


@pytest.mark.parametrize("proof", PROOFS)
def test_the_formula_holds_for_all_values(proof):
    proof()  # It raises Unproved otherwise.


@pytest.mark.parametrize(("proof", "owner", "name", "right", "wrong"), FAULTS)
def test_a_changed_formula_breaks_its_proof(proof, owner, name, right, wrong, monkeypatch):
    function = getattr(owner, name)
    source = textwrap.dedent(inspect.getsource(function))
    assert right in source
    defined = {}
    exec(source.replace(right, wrong), function.__globals__, defined)
    monkeypatch.setattr(owner, name, defined[name])
    with pytest.raises(Unproved):
        proof()


def test_every_proof_has_a_fault_that_breaks_it():
    assert {fault[0] for fault in FAULTS} == set(PROOFS)


def test_only_what_follows_from_the_assumptions_is_decided():
    given = Assumptions()
    x, y = given.point()
    given.positive(y - x)
    assert x < y
    assert (x - y) * (x - y) > 0
    assert (x * x - y * y) / (x - y) == x + y
    for undecided in (lambda: x > 0, lambda: x != 1, lambda: x * x > 0, lambda: y / x):
        with pytest.raises(Unproved):
            undecided()
