import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import exactloc
from exactloc import InputError
from exactloc_fuzz import Command, Function, Verdict, assert_correct, run_campaign
from exactloc_fuzz.adapters.methods import auto
from exactloc_fuzz.campaigns import search
from support import require_module

FAULTY = Function(f"{Path(__file__).with_name('planted.py')}:drops_duplicate_points")


def at_origin(document):
    return {"locations": [[0, 0]] * len(document["facilities"])}


def content(summary):
    return {**summary.to_dict(), "seconds": None}


@pytest.fixture(scope="module")
def alone():
    summary = run_campaign(FAULTY, seed=3, examples=60)
    assert summary.findings
    return content(summary)


def test_a_seed_reproduces_a_run():
    first = run_campaign(at_origin, examples=10)
    assert content(run_campaign(at_origin, examples=10, seed=first.seed)) == content(first)
    assert run_campaign(at_origin, examples=10, seed=first.seed + 1).kinds != first.kinds


def test_jobs_do_not_change_the_result(alone):
    assert content(run_campaign(FAULTY, seed=3, examples=60, jobs=2)) == alone


def test_a_dask_cluster_gives_the_same_result(alone, tmp_path):
    require_module("distributed")
    from distributed import Client, LocalCluster

    # Dask serves its other HTTP routes even without a dashboard, so they too are kept local.
    options = {
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(
            host="127.0.0.1", n_workers=1, threads_per_worker=2, local_directory=tmp_path, **options
        ) as cluster,
        Client(cluster) as client,
    ):
        summary = run_campaign(FAULTY, seed=3, examples=60, executor=client.get_executor(), jobs=2)
    assert content(summary) == alone


def test_batches_that_are_cut_short_lose_no_example(monkeypatch):
    monkeypatch.setattr(search, "_BATCH_SECONDS", 0.004)
    with ThreadPoolExecutor(2) as executor:
        summary = run_campaign(at_origin, seed=0, examples=50, executor=executor)
    assert content(summary) == content(run_campaign(at_origin, seed=0, examples=50))


def test_a_time_budget_alone_lifts_the_example_budget(monkeypatch):
    monkeypatch.setattr("exactloc_fuzz.campaigns.campaign.DEFAULT_EXAMPLES", 1)
    statuses = []
    summary = run_campaign(auto, seconds=0.3, seed=0, progress=statuses.append)
    assert summary.stopped == "time"
    assert statuses[-1] == f"seed 0: examples {summary.examples}, findings 0"


def test_an_interruption_while_shrinking_saves_the_smallest_problem_so_far():
    failed = []

    def solver(document):
        if len(failed) == 2:
            raise KeyboardInterrupt
        if not document["links"]:
            return auto(document)
        failed.append(exactloc.problem_from_dict(document))
        return {}

    summary = run_campaign(solver, seed=0, out="found", facilities=(1, 9))
    [finding] = summary.findings
    assert (summary.stopped, finding.shrunk) == ("interrupted", False)
    assert exactloc.read(finding.path) == failed[1] != failed[0]


def test_a_solver_that_keeps_hanging_ends_the_campaign(impatient):
    calls = []
    summary = run_campaign(lambda p: (calls.append(p), time.sleep(60)), seed=0, timeout=0.05)
    assert len(calls) <= 2 + 2 + 2  # The first example and one step of shrinking twice; two more.
    assert (summary.stopped, summary.examples) == ("timeouts", 3)
    assert summary.findings[0].judgement.solution.problem.demand_count == 1


def test_declined_problems_are_counted_apart():
    def single(document):
        return auto(document) if len(document["facilities"]) == 1 else {"unsupported": "links"}

    summary = run_campaign(single, seed=0, examples=40)
    assert summary.verdicts[Verdict.UNSUPPORTED] > 0 < summary.verdicts[Verdict.CORRECT]
    assert not summary.findings and summary.kinds["coinciding"] == 0
    with pytest.raises(InputError, match="nothing was tested"):
        run_campaign(single, examples=3, facilities=2)


def test_the_assertion_fails_with_the_shrunk_problem_and_writes_nothing():
    assert_correct(auto, examples=10)
    with pytest.raises(AssertionError, match=r"not-optimal: .*\n  problem: .*\[\[1, 0, 1\]\]"):
        assert_correct(at_origin, norm="l1")
    assert not list(Path().iterdir())


def test_an_interrupted_assertion_does_not_pass():
    def solver(document):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        assert_correct(solver)


@pytest.mark.parametrize(
    ("solver", "options", "message"),
    [
        ("./solver", {}, "a callable, a Command or a Function"),
        (auto, {"examples": 0}, "examples"),
        (auto, {"seconds": float("nan")}, "time"),
        (auto, {"timeout": 0}, "timeout"),
        (auto, {"tolerance": -1}, "negative"),
        (lambda _: None, {"jobs": 2}, "top of a module"),
        (Command("./no-such-solver"), {"jobs": 2}, "cannot start"),
    ],
)
def test_bad_arguments_are_refused(solver, options, message):
    with pytest.raises(InputError, match=message):
        run_campaign(solver, **options)
