"""exactloc.path, against the shared cases and against one solve at each link factor."""

import json
from itertools import islice, repeat

import pytest
from gmpy2 import mpq

import exactloc
from convex_support import lattice_problem
from exactloc import Event, Facility, InputError, Problem, ScopeError
from exactloc.model.path import Changes
from exactloc.solvers.path import perturbation, sweep
from support import EXAMPLE, PATHS, case_name


def at_factor(problem, t):
    links = [link._replace(weight=link.weight * t) for link in problem.links]
    more = {"norm": problem.norm, "norms": problem.norms, "limits": problem.limits}
    return Problem(problem.facilities, links, **more)


@pytest.mark.parametrize("case", PATHS, ids=case_name)
def test_each_shared_path_matches_exactly(case):
    problem = exactloc.problem_from_dict(case["problem"])
    found = exactloc.path(problem)
    assert [(p.start, p.demand_cost, p.link_cost) for p in found.pieces] == [
        (mpq(p["from"]), mpq(p["demand_cost"]), mpq(p["link_cost"])) for p in case["pieces"]
    ]
    assert [p.end for p in found.pieces] == [*(p.start for p in found.pieces[1:]), None]
    assert all(problem.cost(p.locations) == p.demand_cost + p.link_cost for p in found.pieces)
    document = json.loads(json.dumps(found.certificate))
    assert exactloc.verify(document, problem).fingerprint == found.fingerprint
    assert exactloc.read_path_certificate(document).pieces == found.pieces


@pytest.mark.parametrize("seed", range(40))
def test_a_path_agrees_with_a_solve_at_and_between_its_breakpoints(seed):
    problem = lattice_problem(seed, 1 + seed % 5, constrained=seed % 4)
    found = exactloc.path(problem)
    for piece in found.pieces:
        assert not problem.violations(piece.locations)
        t = piece.end or piece.start + 1000
        for factor in (t, (piece.start + t) / 2):
            scaled = at_factor(problem, factor)
            optimum = exactloc.solve(scaled).objective
            assert found.cost(factor) == optimum == scaled.cost(piece.locations)


@pytest.mark.parametrize("start", [0, "1/3", "1/2", 1, 2])
@pytest.mark.parametrize("length", [None, "1/6", "1/2", 9])
def test_a_range_is_that_part_of_the_whole_path(start, length):
    problem, start = exactloc.read(EXAMPLE), mpq(start)
    end = None if length is None else start + mpq(length)
    expected = [
        (max(p.start, start), p.demand_cost, p.link_cost)
        for p in exactloc.path(problem).pieces
        if (p.end is None or p.end > start) and (end is None or p.start < end)
    ]
    found = exactloc.path(problem, start=start, end=end)
    assert [(p.start, p.demand_cost, p.link_cost) for p in found.pieces] == expected
    assert found.pieces[-1].end == end
    assert ("t >= " if end is None else f"to {end},") in str(exactloc.verify(found.certificate))


def test_a_tie_among_the_perturbing_numbers_leads_to_another_attempt(monkeypatch):
    _, powers = islice(perturbation.perturbations(), 2)
    attempts = iter([repeat(1), powers])
    monkeypatch.setattr(sweep, "perturbations", lambda: attempts)
    twins = Problem([[(0, 0), (0, 0)], [(4, 0)] * 3], [(0, 1, 1)], norm="l1")
    assert [p[:4] for p in exactloc.path(twins).pieces] == [(0, 2, 0, 4), (2, None, 8, 0)]
    assert not list(attempts)


def test_a_facility_without_demands_has_its_best_place_at_t_0():
    problem = Problem([[(0, 0)], [], [(6, 0)]], [(0, 1, 1), (1, 2, 2)], norm="l1")
    first = exactloc.path(problem).pieces[0]
    assert first == (0, 1, 0, 6, ((0, 0), (6, 0), (6, 0)))


def test_facilities_part_and_merge_again():
    # The light facility shares a place with 1 until the far, heavy one pulls it away.
    facilities = [[(0, 0, 1)], [(0, 0, 6)], [(10, 0, 100)]]
    found = exactloc.path(Problem(facilities, [(0, 1, 1), (0, 2, 2)], norm="l1"))
    assert found.events == (
        Event(1, "part", 0, 1),
        Event(1, "merge", 0, 2),
        Event(6, "merge", 0, 1),
    )


def test_regions_that_keep_facilities_apart_leave_a_rising_ray():
    left = Facility([(0, 0)], region=[(0, 0), (1, 0)])
    right = Facility([(9, 0, 2)], within=[(9, 0, 3)])
    found = exactloc.path(Problem([left, right], [(0, 1, 1)], norm="l1"))
    assert [p[:4] for p in found.pieces] == [(0, 1, 0, 9), (1, 2, 1, 8), (2, None, 7, 5)]
    assert not found.events
    assert exactloc.verify(found.certificate)


def test_the_certificate_grows_with_what_changes():
    count = 300
    crowds = [[(shift + k * 7 % count, k * k % 293) for k in range(count)] for shift in (0, 900)]
    found = exactloc.path(Problem.trajectory(crowds, move_cost=1, norm="hex"))
    proofs = found.certificate["path"]["proofs"]
    assert len(found.pieces) > 100
    assert sum(len(proof["forces"]) for proof in proofs) < 8 * count


def test_an_infeasible_problem_is_proved_so():
    ends = [Facility([], region=[(x, 0)]) for x in (0, 5)]
    problem = Problem(ends, [(0, 1, 3)], limits=[(0, 1, 4)], norm="l1")
    with pytest.raises(exactloc.InfeasibleError) as caught:
        exactloc.path(problem)
    assert exactloc.verify(caught.value.certificate, problem).is_infeasible
    with pytest.raises(exactloc.InfeasibleError):
        exactloc.read_path_certificate(caught.value.certificate)


@pytest.mark.parametrize(
    ("more", "way_out"),
    [
        ({"norm": "l2"}, "use polygon:R"),
        ({"objective": "max"}, "needs the objective sum"),
        ({"forbidden": [[(1, 1), (2, 1), (1, 2)]]}, "a region that keeps clear"),
    ],
)
def test_what_has_no_such_path_is_refused_with_the_way_out(more, way_out):
    with pytest.raises(ScopeError, match=way_out):
        exactloc.path(Problem([[(0, 0)], [(4, 0)]], [(0, 1, 1)], **{"norm": "l1", **more}))


def test_a_curved_norm_that_no_term_uses_does_no_harm():
    problem = Problem([[(0, 0)], [(4, 0)]], [(0, 1, 1)], norm="l1", norms={"spare": "l2"})
    assert exactloc.path(problem).cost(7) == exactloc.solve(problem, prove_all=True).objective == 4


def test_bad_arguments_are_named():
    problem = exactloc.read(EXAMPLE)
    for options, message in [
        ({"start": -1}, "start: .* negative"),
        ({"end": "soon"}, "end: "),
        ({"start": 2, "end": 2}, "end: 2 is not above start"),
        ({"progress": 3}, "progress: "),
    ]:
        with pytest.raises(InputError, match=message):
            exactloc.path(problem, **options)
    with pytest.raises(InputError, match="expected a Problem"):
        exactloc.path(str(EXAMPLE))
    for t in ("1/2", 3):
        with pytest.raises(InputError, match="outside this path"):
            exactloc.path(problem, start=1, end=2).cost(t)


def test_each_kind_of_certificate_names_its_own_reader():
    problem = exactloc.read(EXAMPLE)
    with pytest.raises(ScopeError, match="read_path_certificate"):
        exactloc.read_certificate(exactloc.path(problem).certificate)
    with pytest.raises(InputError, match="see read_certificate"):
        exactloc.read_path_certificate(exactloc.solve(problem).certificate)


def test_progress_is_reported_and_can_stop_the_run():
    crowds = [[(shift + k, k * k % 37) for k in range(60)] for shift in (0, 200)]

    def stop(status):
        if "t = " in status:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        exactloc.path(Problem.trajectory(crowds, move_cost=1, norm="hex"), progress=stop)


def test_a_wrong_path_is_never_returned(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(sweep._Log, "changes", lambda log: Changes([], []))
    with pytest.raises(exactloc.InternalError, match="the checker rejected"):
        exactloc.path(exactloc.read(EXAMPLE))
