"""The Coq development compiles, and assumes nothing beyond the standard library's reals."""

import re
import tomllib

import pytest

from exactloc.writers.coq import library
from support import ROOT

SOURCES = ROOT / "proofs_checks" / "coq"
AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
ESCAPES = re.compile(
    r"\b(Admitted|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Variables?"
    r"|Context|Unset|bypass_check|Declare|Load|Notation|Coercion|Global|Export)\b"
)


def assumptions(output):
    """Every line of `Print Assumptions` that is not indented names one, or heads the list."""
    heads = ("Axioms:", "Closed under the global context")
    return {
        line.split()[0] for line in output.splitlines() if line[:1].strip() and line not in heads
    }


def test_the_theorems_rest_only_on_the_axioms_of_the_reals(ask_coq):
    output = ask_coq(
        "From Exactloc Require Import Gauge Soundness Examples.\n"
        "Definition all := (check_sound, gauge_exists, diamond_gives_l1, square_gives_linf,\n"
        "  direction_matters, zero_weight_imposes_no_cone).\n"
        "Print Assumptions all."
    )
    assert assumptions(output) == AXIOMS_OF_THE_REALS


def test_an_admitted_lemma_would_be_noticed(ask_coq):
    script = "Lemma gap : False. Admitted. Definition user := gap. Print Assumptions user."
    assert assumptions(ask_coq(script)) == {"gap"}
    assert ESCAPES.search(script)


@pytest.mark.parametrize("path", sorted(SOURCES.glob("*.v")), ids=lambda path: path.name)
def test_each_source_is_built_and_neither_assumes_nor_redefines_anything(path):
    assert path.name in (SOURCES / "_CoqProject").read_text().splitlines()
    assert not ESCAPES.findall(path.read_text(encoding="utf-8"))


def test_the_wheel_carries_each_source_that_the_export_copies():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    copied = [
        path.name for path in SOURCES.glob("*.v") if path.read_text().splitlines()[0] in library()
    ]
    assert "Problem.v" in copied
    assert settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"] == {
        f"proofs_checks/coq/{name}": f"exactloc_coq/{name}" for name in copied
    }
