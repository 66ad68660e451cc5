"""exactloc leaves the user's process as it found it, and copes with other platforms."""

import gc
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import gmpy2
import pytest

import exactloc
from exactloc import files
from support import EXAMPLE, ROOT, run

PROBLEM = exactloc.read(EXAMPLE)


@pytest.mark.parametrize("is_on", [True, False])
def test_the_collector_is_left_as_it_was_found(is_on):
    (gc.enable if is_on else gc.disable)()
    try:
        exactloc.solve(PROBLEM)
        assert gc.isenabled() == is_on
    finally:
        gc.enable()


def test_threads_that_solve_at_once_never_turn_the_collector_off():
    barrier, seen = threading.Barrier(8), []

    def watch(status):
        seen.append(gc.isenabled())
        if status == "checking":
            barrier.wait(60)

    with ThreadPoolExecutor(8) as pool:
        values = [*pool.map(lambda _: exactloc.solve(PROBLEM, progress=watch).objective, range(8))]
    assert values == [89] * 8
    assert set(seen) == {gc.isenabled()} == {True}


def test_the_users_mpfr_context_neither_changes_nor_matters():
    problem = exactloc.Problem.single([(0, 0), (4, 0), (2, 3)], norm="l2")
    expected = exactloc.solve(problem, digits=40)
    with gmpy2.context(precision=7, round=gmpy2.RoundUp, trap_inexact=True):
        before = repr(gmpy2.get_context())
        assert exactloc.solve(problem, digits=40) == expected
        assert repr(gmpy2.get_context()) == before


def test_the_command_run_in_process_restores_the_streams_and_thresholds(cli):
    before = sys.stdout.errors, gc.get_threshold()
    assert cli("solve", EXAMPLE).status == 0
    assert (sys.stdout.errors, gc.get_threshold()) == before


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_narrow_console_gets_our_signs_in_plain_letters(encoding):
    options = {"env": {**os.environ, "PYTHONIOENCODING": encoding}, "encoding": encoding}
    hillside = run("exactloc", "solve", ROOT / "examples" / "hillside.json", "--all", **options)
    assert "objective: 16091/116 ~ 138.715517241" in hillside.stdout
    for flags in (["--trace", "--all"], ["--norm", "l2"], ["--help"]):
        done = run("exactloc", "solve", EXAMPLE, *flags, **options)
        assert (done.returncode, done.stderr) == (0, "")
        assert "\\u" not in done.stdout + hillside.stdout
        assert "\\x" not in done.stdout + hillside.stdout


def test_files_are_told_apart_where_every_file_has_the_number_zero(tmp_path, monkeypatch, cli):
    def without_numbers(path, **options):
        mode, _, *rest = stat(path, **options)
        return os.stat_result((mode, 0, *rest))

    stat = os.stat
    problem, old = tmp_path / "problem.json", tmp_path / "old.json"
    problem.write_text(EXAMPLE.read_text())
    old.write_text("old")
    monkeypatch.setattr(os, "stat", without_numbers)
    assert not files.is_same_file(problem, old)
    assert cli("solve", problem, "--certificate", old).status == 0
    assert exactloc.verify(old).objective == 89
    refused = cli("solve", problem, "--certificate", tmp_path / "." / "problem.json")
    assert (refused.status, problem.read_text()) == (2, EXAMPLE.read_text())
