"""Plain coqc proves an exported optimum, and refuses a wrong one."""

import re

import pytest
from gmpy2 import mpq

import exactloc
from exactloc.writers.coq import coq_proof
from exactloc.writers.coq.syntax import inline_list, list_definition, numeral
from proofs.coq_answers import in_modules, part_three
from support import CASES, EXAMPLE, shared_data

OPTIMA = {"example": 89, "p654": 1803105}


def example():
    return exactloc.read_certificate(CASES / "example-4.9.certificate.json")


@pytest.fixture(scope="module", params=OPTIMA)
def exported(request):
    if request.param == "example":
        solution = example()
    else:
        solution = exactloc.solve(exactloc.read(shared_data("p654.tsp"), norm="hex"))
    return coq_proof(solution), OPTIMA[request.param]


def test_an_exported_proof_compiles_and_states_the_known_optimum(exported, coqc, tmp_path):
    text, optimum = exported
    assert f"let value := Q2R {optimum} in" in text.rpartition("Theorem optimum")[2]
    result = coqc(tmp_path / "proof.v", text)
    assert (result.returncode, result.stderr) == (0, "")
    assert re.findall(r"^\S+", result.stdout, flags=re.M) == [
        "Axioms:",
        "ClassicalDedekindReals.sig_forall_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
    ]


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        pytest.param(r"Q2R (\d+) in", r"Q2R (\1 - (1 # 1000000)) in", id="optimum"),
        pytest.param(r"(the_flow\w* : list point := \[\s+)\(.*\)", r"\1(0, 0)", id="flow"),
        pytest.param(r"(the_locations : list point := \[\s+)\(", r"\1(1000 + ", id="location"),
    ],
)
def test_a_wrong_value_does_not_compile(exported, pattern, replacement, coqc, tmp_path):
    forged, count = re.subn(pattern, replacement, exported[0], count=1)
    assert count == 1
    result = coqc(tmp_path / "proof.v", forged)
    assert result.returncode == 1
    assert 'The term "eq_refl" has type "true = true"' in " ".join(result.stderr.split())
    assert not (tmp_path / "proof.vo").exists()


def test_a_certificate_keeps_its_own_locations_and_flow():
    text = coq_proof(example())
    assert "the_locations : list point := [\n  (4, 8);\n  (14, 8)\n]." in text
    assert "  (-1, -3 # 4)\n]." in text
    assert example().fingerprint in text


def test_odd_names_long_numbers_and_mixed_gauges_compile(coqc, tmp_path):
    names = ["*) Axiom no : False. (*", '"', "(*", "*", "a\nb\0\\", "München 東京 🙂\u202e\ud800"]
    far = mpq(10**120 + 1, 10**110)
    facilities = [
        exactloc.Facility([(far + i, -far, "1/3"), (i, 2, 1, name), (7, 7, 0)], name)
        for i, name in enumerate(names)
    ]
    links = [(i, (i + 1) % len(names), "1/2", name) for i, name in enumerate(names)]
    norms = dict.fromkeys(names, ((2, 0), (0, "1/3"), (-1, -1)))
    solution = exactloc.solve(exactloc.Problem(facilities, links, norm="polygon:7", norms=norms))
    text = coq_proof(solution)
    assert "(* München 東京 🙂\\u202e\\ud800 *)" in text
    # The file's name is also that of a library that it loads.
    result = coqc(tmp_path / "Reals.v", text)
    assert (result.returncode, result.stderr) == (0, "")


def test_coq_reads_each_numeral_as_its_value(ask_coq):
    sizes = [0, 1, 10**99, 10**100 - 1, 10**100, 10**200 + 5, 7**400]
    values = [
        mpq(sign * top, bottom) for top in sizes for sign in (1, -1) for bottom in sizes[1::3]
    ]
    prime = 1_000_003
    script = (
        f"Definition residues (a : Q) := (Qnum a mod {prime}, Zpos (Qden a) mod {prime})%Z.\n"
        f"Eval vm_compute in map residues [{'; '.join(map(numeral, values))}]."
    )
    found = [int(digits) for digits in re.findall(r"\d+", ask_coq(script))]
    assert found == [part % prime for v in values for part in (v.numerator, v.denominator)]


def test_a_long_list_keeps_every_item_in_order(ask_coq, monkeypatch):
    monkeypatch.setattr("exactloc.writers.coq.syntax._LIST_ITEMS", 3)
    items = [str(m) for m in range(100)]
    script = list_definition("long", "Q", items)
    script += f"Eval vm_compute in (long, {inline_list(items)})."
    assert re.findall(r"\d+", ask_coq(script)) == items * 2


def test_tables_state_the_same_terms_and_flow_as_lists(ask_coq, monkeypatch):
    facilities = [
        [(mpq(m * m - 40, 8), -m, 1 + m % 2) for m in range(count)] + [(0, "1/5", "1/3", "square")]
        for count in (30, 0, 7)
    ]
    facilities.insert(2, [])
    links = [(0, 1, 2), (2, 3, "1/2")]
    solution = exactloc.solve(
        exactloc.Problem(facilities, links, norm="hex", norms={"square": "linf"})
    )
    listed = coq_proof(solution)
    monkeypatch.setattr("exactloc.writers.coq.tables._FEWEST_DEMANDS", 1)
    monkeypatch.setattr("exactloc.writers.coq.tables._ROWS", 12)
    tabled = coq_proof(solution)
    assert "rows_of" not in listed
    assert all(text in tabled for text in ("rows_of 40 0", "(Facility 3", "(row0 ", "(Row "))
    script = in_modules(map(part_three, (listed, tabled))) + (
        "Definition reduced t :=\n"
        "  match t with Demand i x y w k => Demand i (Qred x) (Qred y) w k | _ => t end.\n"
        "Lemma same : (map reduced Case1.the_terms, Case1.the_flow)\n"
        "  = (Case0.the_terms, Case0.the_flow). Proof. vm_compute. reflexivity. Qed. Check same."
    )
    assert ask_coq(script).startswith("same")


@pytest.mark.parametrize(
    "name",
    ["proof.v", "_4'.v", "préuve.v", "example-4.9.v", "4x.v", "a b.v", "'a.v", "proof.txt", ".v"],
)
def test_a_file_name_gets_a_warning_exactly_when_coqc_refuses_it(name, coqc, cli, tmp_path):
    status, _, warning = cli("export", EXAMPLE, "--to", "coq", "-o", tmp_path / name)
    assert status == 0
    assert bool(warning) == bool(coqc(tmp_path / name, "", "-noinit").returncode)
    if warning:
        assert coqc(tmp_path / warning.split()[-1], "", "-noinit").returncode == 0
