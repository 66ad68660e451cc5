"""Where input comes from, the command's flags, and the limits."""

import io
import json
import subprocess
import sys

import pytest

import exactloc
from exactloc import limits
from reading_support import demands, points, reading, refusal
from support import CASES, EXAMPLE, run

STEPS = json.loads(EXAMPLE.read_text())["facilities"]
TABLE = "step,x,y,weight\n" + "".join(
    ",".join(map(str, [t, *row, 1][:4])) + "\n" for t, f in enumerate(STEPS) for row in f["demands"]
)
FLAGS = ("--norm", "hex", "--move-cost", "4")


def test_the_papers_example_as_a_table_on_standard_input_gives_89():
    result = run("exactloc", "solve", "-", *FLAGS, input=TABLE)
    assert "10 rows, 2 steps, total weight 11\nobjective: 89\n" in result.stdout


def test_a_certificate_never_replaces_the_file_on_standard_input(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text(TABLE)
    with path.open() as stream:
        result = run("exactloc", "solve", "-", *FLAGS, "--certificate", path, stdin=stream)
    assert (result.returncode, path.read_text()) == (2, TABLE)


def test_paths_and_open_files_give_one_problem(tmp_path):
    path = tmp_path / "in.json"  # The name does not decide the format.
    path.write_text(TABLE)
    expected = demands(exactloc.read(EXAMPLE))
    for source in (path, str(path), io.StringIO(TABLE), io.BytesIO(TABLE.encode())):
        assert demands(exactloc.read(source, norm="hex", move_cost=4)) == expected


def test_what_cannot_be_read_is_an_input_error(tmp_path):
    closed = io.StringIO()
    closed.close()
    undecodable = io.TextIOWrapper(io.BytesIO(b"\xff"), "utf-8")
    for source in (tmp_path / "absent", tmp_path, "a\0b", closed, undecodable, [(1, 2)], 0):
        with pytest.raises(exactloc.InputError):
            exactloc.read(source, norm="l1")


def test_a_message_names_the_file_and_the_callers_kind_of_option(cli, tmp_path):
    path = tmp_path / "in.csv"
    path.write_text('x,y\n"1,234",5\n')
    status, out, err = cli("solve", path, "--norm", "l1")
    assert (status, out) == (2, "")
    assert err.startswith(f"error: {path}: line 2, column 'x'") and "--decimal point" in err
    assert "(1234, 5)" in cli("solve", path, "--norm", "l1", "--decimal", "point").out
    with pytest.raises(exactloc.InputError, match="decimal='point'"):
        exactloc.read(path, norm="l1")


def test_a_reading_flag_without_input_is_a_usage_error(cli):
    status, _, err = cli("verify", CASES / "example-4.9.certificate.json", "--norm", "l1")
    assert status == 2 and "--norm" in err


def test_a_problem_file_loads_no_other_reader():
    code = "import sys, exactloc; exactloc.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, EXAMPLE], text=True).split()
    readers = {name.rpartition(".")[2] for name in loaded if ".readers." in name}
    assert readers == {
        "assembly",
        "content",
        "detection",
        "problem_document",
        "notes",
        "options",
        "problem_file",
        "reading",
        "strict_json",
    }
    assert not {"openpyxl", "pandas"}.intersection(loaded)


def problem_file(rows, **more):
    return json.dumps({"norm": "l1", "facilities": [{"demands": "@"}], **more}).replace('"@"', rows)


PAST_A_LIMIT = {
    "exponent": problem_file("[[1e999999999, 0]]"),
    "exponent in a table": "x,y\n1e-999999999,0\n",
    "digits": problem_file(f"[[{'9' * 10_001}, 0]]"),
    "digits in a table": f"x,y\n0.{'9' * 10_001},0\n",
    "many exponents": problem_file(json.dumps([["1e9999", "1e-9999"]] * 100_000)),
    "many exponents in a table": "x,y\n" + "1e9999,1e9999\n" * 100_000,
    "vertices": problem_file("[[0, 0]]", norm="polygon:1000000000"),
    "many polygons": problem_file("[[0, 0]]", norms=dict.fromkeys(range(999), "polygon:4096")),
    "brackets": "[" * 1_000_000,
    "braces": '{"a":' * 1_000_000,
    "line": "x,y\n" + "1," * 1_000_000,
    "head": "# note\n" * 1000 + "x,y\n1,2\n",
    "cell": f"x,y,note\n1,2,{'a' * 200_000}\n",
}


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(kind):
    message = refusal(PAST_A_LIMIT[kind], norm=None)
    assert "the limit of" in message and len(message) < 300


def test_a_huge_file_is_refused_under_a_memory_cap(tmp_path):
    resource = pytest.importorskip("resource")
    path = tmp_path / "huge.csv"
    with path.open("wb") as stream:
        stream.truncate(4 * limits.MAX_FILE_BYTES)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    result = run("exactloc", "solve", path, preexec_fn=cap)
    assert result.returncode == 2 and "larger than the limit" in result.stderr


def test_an_endless_stream_is_refused():
    class Endless:
        block = b"1,2\n" * 2**18

        def read(self, size):
            return self.block

    with pytest.raises(exactloc.InputError, match="larger than the limit"):
        exactloc.read(Endless())


def test_input_at_the_limits_is_read():
    assert points(problem_file(f"[[{'9' * 10_000}, 1e10000]]")) == [
        [(10**10_000 - 1, 10**10_000, 1)]
    ]
    nested = '{"type": "Point", "coordinates": [1, 2], "a": "%s\\\\\\"", "b": %s}'
    assert points(nested % ("[" * 200, "[" * 99 + "]" * 99)) == [[(1, 2, 1)]]
    assert "nested deeper" in refusal(nested % ("]" * 200, "[" * 100 + "]" * 100))


def test_a_certificate_with_longer_numbers_than_an_input_may_have_is_input(tmp_path):
    problem = reading(f"x,y\n{'7' * 9000}e9000,1\n").problem
    exactloc.solve(problem).write_certificate(tmp_path / "long.json")
    assert exactloc.read(tmp_path / "long.json") == problem
