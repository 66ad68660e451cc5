"""The Coq development compiles, and assumes nothing beyond the standard library's reals."""

import re
import tomllib

import pytest

from proofs.coq_answers import AXIOMS_OF_THE_REALS, assumptions
from support import ROOT

SOURCES = ROOT / "proofs_checks" / "coq"
ESCAPES = re.compile(
    r"\b(Admitted|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Variables?"
    r"|Context|Unset|bypass_check|Declare|Load|Notation|Coercion|Global|Export)\b"
)


def test_the_theorems_rest_only_on_the_axioms_of_the_reals(ask_coq):
    output = ask_coq(
        "Import Proofs.\n"
        "Definition all := (check_sound, gauge_exists, diamond_gives_l1, square_gives_linf,\n"
        "  direction_matters, zero_weight_imposes_no_cone).\n"
        "Print Assumptions all."
    )
    assert assumptions(output) == AXIOMS_OF_THE_REALS


def test_an_admitted_lemma_would_be_noticed(ask_coq):
    script = "Lemma gap : False. Admitted. Definition user := gap. Print Assumptions user."
    assert assumptions(ask_coq(script)) == {"gap"}
    assert ESCAPES.search(script)


@pytest.mark.parametrize("path", sorted(SOURCES.rglob("*.v")), ids=lambda path: path.name)
def test_each_source_follows_its_imports_and_neither_assumes_nor_redefines_anything(path):
    listed, text = (SOURCES / "_CoqProject").read_text().splitlines(), path.read_text("utf-8")
    earlier = listed[1 : listed.index(path.relative_to(SOURCES).as_posix())]
    if path.parent.name == "definitions":
        earlier = [name for name in earlier if name.startswith("definitions/")]
    imports = " ".join(re.findall(r"From Exactloc Require Import (.*)\.", text)).split()
    assert set(imports) <= {(SOURCES / name).stem for name in earlier}
    assert not ESCAPES.findall(text)


def test_the_wheel_carries_the_sources():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    copies = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert copies["proofs_checks/coq"] == "exactloc_coq"
