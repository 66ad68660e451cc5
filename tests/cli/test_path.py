"""exactloc path, and solve --prove-all, at the command line."""

import csv
import io
import json
import subprocess
from fractions import Fraction

import pytest

import exactloc
from support import EXAMPLE, PATHS, REFERENCE, ROOT, require_program, run

FESTIVAL = ROOT / "examples" / "festival.csv", "--norm", "l1"


def written(tmp_path, **problem):
    (tmp_path / "p.json").write_text(json.dumps({"norm": "l1", **problem}))
    return tmp_path / "p.json"


def test_json_has_the_pieces_and_events(cli):
    status, out, err = cli("path", EXAMPLE, "--json")
    pieces, keys = json.loads(out)["pieces"], ("from", "demand_cost", "link_cost")
    assert (status, err) == (0, "")
    assert [{key: piece[key] for key in keys} for piece in pieces] == PATHS[0]["pieces"]
    assert [piece["to"] for piece in pieces] == ["1/2", "3/4", "1", "5/4", None]
    assert exactloc.read(EXAMPLE).cost(pieces[3]["locations"]) == 89
    assert json.loads(out)["events"] == [{"t": "5/4", "kind": "merge", "facilities": [0, 1]}]


def test_the_text_lists_pieces_and_merges(cli):
    out = " ".join(cli("path", EXAMPLE, "--from", "1", "--to", "1.5").out.split())
    assert "2 pieces for 1 <= t <= 3/2, verified" in out
    assert "5/4 ≈ 1.25 98 0" in out
    assert "5/4 ≈ 1.25 merge 0 morning and 1 evening" in out
    assert "no linked facilities merge" in cli("path", EXAMPLE, "--to", "1").out


def test_for_a_table_t_is_the_move_cost(cli):
    pieces = json.loads(cli("path", *FESTIVAL, "--from", 20, "--json").out)["pieces"]
    solved = json.loads(cli("solve", *FESTIVAL, "--move-cost", 20, "--json").out)
    cost = Fraction(pieces[0]["demand_cost"]) + 20 * Fraction(pieces[0]["link_cost"])
    assert cost == Fraction(solved["objective"])


def test_a_certificate_is_verified_against_its_input_and_read_again(cli, tmp_path):
    file, limit = tmp_path / "path.json", ("--max-move", 30)
    first = cli("path", *FESTIVAL, *limit, "--certificate", file, "--json")
    assert cli("verify", file, *FESTIVAL, *limit).status == 0
    assert cli("verify", file, *FESTIVAL, *limit, "--move-cost", 1).status == 0
    assert cli("verify", file, *FESTIVAL, *limit, "--move-cost", 2).status == 1
    assert cli("verify", file, EXAMPLE).status == 1
    assert json.loads(cli("path", file, "--json").out)["pieces"] == json.loads(first.out)["pieces"]
    alone = cli("path", *FESTIVAL, *limit, "--certificate", "-").out
    assert json.loads(alone) == json.loads(file.read_text())


def test_the_single_file_checker_knows_both_rules(cli, tmp_path):
    assert cli("checker", "-o", tmp_path / "check.py").status == 0
    for command in (["path"], ["solve", "--prove-all"]):
        cli(*command, EXAMPLE, "--certificate", tmp_path / "c.json")
        done = run("check", "c.json", cwd=tmp_path)
        assert (done.returncode, done.stdout[:6]) == (0, "VALID:")


def test_csv_has_a_row_for_each_piece_and_facility(cli, tmp_path):
    facilities = [{"name": "=1+1", "demands": [["1/3", 0, 2]]}, {"demands": [[4, 0, 3]]}]
    file = written(tmp_path, facilities=facilities, links=[[0, 1, 3]])
    rows = list(csv.DictReader(io.StringIO(cli("path", file, "--csv", "-").out)))
    assert [(r["from_exact"], r["to_exact"], r["name"], r["x_exact"]) for r in rows] == [
        ("0", "2/3", "'=1+1", "1/3"),
        ("0", "2/3", "", "4"),
        ("2/3", "", "'=1+1", "4"),
        ("2/3", "", "", "4"),
    ]
    assert float(rows[2]["demand_cost"]) == 22 / 3


def test_the_latex_compiles_and_keeps_names_as_text(cli, tmp_path):
    require_program("pdflatex", "texlive-latex-recommended and texlive-pictures")
    require_program("pdftotext", "poppler-utils")
    crowd = [[f"{k}/7", k * k % 31, 1 + k % 3] for k in range(50)]
    facilities = [{"name": r"5% \input{x}", "demands": crowd}, {"demands": [[90, 70, 500]]}]
    file = written(tmp_path, facilities=facilities, links=[[0, 1, 1]], norm="polygon:16")
    assert "latex: " in cli("path", file, "--latex", tmp_path / "p.tex").out
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "p.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-2000:]
    text = subprocess.check_output(["pdftotext", "-raw", "p.pdf", "-"], cwd=tmp_path, text=True)
    assert r"merge05%\input{x}1" in "".join(text.split())


def test_an_infeasible_problem_exits_1_with_a_certificate_and_no_table(cli, tmp_path):
    ends = [{"demands": [], "region": [[x, 0]]} for x in (0, 5)]
    file = written(tmp_path, facilities=ends, links=[[0, 1, 1]], limits=[[0, 1, 4]])
    outputs = "--certificate", tmp_path / "c.json", "--csv", tmp_path / "t.csv"
    status, out, _ = cli("path", file, "--json", *outputs)
    assert (status, json.loads(out)["infeasible"]) == (1, True)
    assert cli("verify", tmp_path / "c.json", file).status == 0
    assert not (tmp_path / "t.csv").exists()
    status, out, err = cli("path", file, "--csv", "-")
    assert (status, out, err[:10]) == (1, "", "INFEASIBLE")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--from", "-1"], "--from: the link factor -1 is negative"),
        (["--from", "2", "--to", "1"], "--to: 1 is not above --from"),
        (["--to", "csv"], "--csv FILE"),
        (["--from", "2", "--until", "1"], "1 is not above --from"),
        (["--norm", "l2"], "use polygon:R"),
        (["--objective", "max"], "needs the objective sum"),
        (["--json", "--csv", "-"], "only one of"),
        (["--csv", "a", "--latex", "./a"], "the same file"),
        (["--csv", EXAMPLE], "never overwritten"),
    ],
)
def test_bad_usage_is_refused(cli, arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli("path", EXAMPLE, *arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_the_output_of_all_says_whether_its_regions_were_proved(cli):
    for flag, proved, words in [("--all", False, "not proved"), ("--prove-all", True, ": proved")]:
        found = json.loads(cli("solve", EXAMPLE, flag, "--json").out)["optimal_set"]
        assert (found["proved"], found["regions"]) == (proved, REFERENCE[0]["regions"])
        assert words in cli("solve", EXAMPLE, flag).out
