import pickle
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactloc
from exactloc import Gauge, InputError, Problem, ScopeError, Vector
from exactloc.geometry import convex_hull
from exactloc.model.document import point_rows
from support import CASES, PUBLISHED, REFERENCE, case_name, require_module, shared_data

TRIANGLE = [(1, 0), (0, 1), (-1, -1)]


@pytest.fixture
def example():
    return exactloc.read_certificate(CASES / "example-4.9.certificate.json").optimal_set


def assert_checker_accepts(solution, locations):
    exactloc.verify({**solution.certificate, "locations": point_rows(locations)})


def assert_region_vertices_extend(solution):
    optima = solution.optimal_set
    for i, region in enumerate(optima.regions):
        for vertex in region:
            locations = optima.fix({i: vertex}).locations
            assert locations[i] == vertex
            assert_checker_accepts(solution, locations)


def test_example_4_9_has_the_regions_in_the_paper(example):
    assert example.regions == (
        ((3, 9), (4, 8), (4, 9)),
        ((13, 9), (14, 8), (16, 8), (16, 9)),
    )
    assert not example.unique
    assert len(example.vertices) == 6


def test_example_4_9_keeps_its_facilities_at_equal_height(example):
    assert [(4, 8.5), (15, "17/2")] in example
    assert [(4, 9), (15, 8)] not in example
    assert example.fix({0: (4, 8.5)}).regions[1] == ((13.5, 8.5), (16, 8.5))
    assert example.fix({1: (15, 8)}).regions[0] == ((4, 8),)
    assert example.fix({1: (15, 8)}).unique
    assert example.fix({0: (4, 9)}).vertices == (((4, 9), (13, 9)), ((4, 9), (16, 9)))
    assert [(3, 9), (13, 9)] not in example.fix({0: (4, 9)})


@pytest.mark.parametrize("case", REFERENCE, ids=case_name)
def test_reference_regions_and_vertices_match_and_extend(case):
    solution = exactloc.solve(exactloc.problem_from_dict(case["problem"]))
    optima = solution.optimal_set
    assert [point_rows(region) for region in optima.regions] == case["regions"]
    assert optima.unique == all(len(region) == 1 for region in case["regions"])
    if "vertices" in case:
        assert [point_rows(vertex) for vertex in optima.vertices] == case["vertices"]
    assert_region_vertices_extend(solution)


def test_a_published_segment_of_optima_is_found():
    [case] = [case for case in PUBLISHED if "optimal_set_vertices" in case["published"]]
    [region] = exactloc.solve(exactloc.problem_from_dict(case["problem"])).optimal_set.regions
    assert [list(point) for point in region] == case["published"]["optimal_set_vertices"]


@st.composite
def lattice_problems(draw):
    """Under l1 the optimal set of integer demands has integer vertices, in their bounding box."""
    count = draw(st.integers(2, 4))
    index, coordinate = st.integers(0, count - 1), st.integers(0, 2)
    demand = st.tuples(coordinate, coordinate, st.integers(0, 2))
    facilities = [draw(st.lists(demand, max_size=2)) for _ in range(count)]
    facilities[0].append((draw(coordinate), draw(coordinate), 1))
    links = [(draw(st.integers(0, i - 1)), i, draw(st.integers(1, 2))) for i in range(1, count)]
    links += draw(st.lists(st.tuples(index, index, st.integers(0, 2)), max_size=4))
    return facilities, links


def lattice_optima(facilities, links):
    def best(axis):
        costs = {
            xs: sum(d[2] * abs(x - d[axis]) for x, f in zip(xs, facilities, strict=True) for d in f)
            + sum(v * abs(xs[i] - xs[j]) for i, j, v in links)
            for xs in product(range(3), repeat=len(facilities))
        }
        least = min(costs.values())
        return [xs for xs, cost in costs.items() if cost == least]

    return [tuple(map(Vector, xs, ys)) for xs in best(0) for ys in best(1)]


def hulls(solutions):
    return tuple(map(convex_hull, zip(*solutions, strict=True)))


@settings(max_examples=150)
@given(lattice_problems(), st.randoms(use_true_random=True))
def test_regions_and_fixing_agree_with_trying_every_lattice_point(data, random):
    best = lattice_optima(*data)
    optima = exactloc.solve(Problem(*data, norm="l1")).optimal_set
    assert optima.regions == hulls(best)
    count = len(best[0])
    for _ in range(4):
        points = [random.choice(best)[i] for i in range(count)]
        assert (points in optima) == (tuple(points) in best)
        fixed = {i: points[i] for i in random.sample(range(count), 2)}
        if left := [s for s in best if all(s[i] == point for i, point in fixed.items())]:
            assert optima.fix(fixed).regions == hulls(left)
            assert optima.fix(fixed).locations in optima.fix(fixed)
        else:
            with pytest.raises(InputError, match="no optimal solution has"):
                optima.fix(fixed)


def boxed_problem(boxes, links, norms):
    """A problem whose optima are the points of the boxes with each x_i − x_j in K(p).

    Each link is (i, j, norm, p). Demands at a box's corners pull with the four vertices of the
    polar of l1, so their weights can be chosen to cancel whatever the links bring.
    """
    pulls = [Vector(0, 0) for _ in boxes]
    for i, j, _, p in links:
        pulls[i] += Vector.of(p)
        pulls[j] -= Vector.of(p)
    facilities = []
    for ((left, bottom), (right, top)), (x, y) in zip(boxes, pulls, strict=True):
        base = abs(x) + abs(y) + 1
        rising, falling = base - (x + y) / 2, base - (x - y) / 2
        corners = [(left, bottom, rising), (left, top, falling), (right, top), (right, bottom)]
        facilities.append(corners[:2] + [(*corner, base) for corner in corners[2:]])
    return Problem(facilities, [(i, j, 1, n) for i, j, n, _ in links], norm="l1", norms=norms)


def loose_problem(seed, count, link_count):
    """Facilities that can move in boxes, but for links of every kind of cone."""
    random = Random(seed)
    norms = {"hex": Gauge("hex"), "eight": Gauge("polygon:8"), "triangle": Gauge(TRIANGLE)}
    points = [Vector(random.randint(0, 2), random.randint(0, 2)) for _ in range(count)]
    boxes = [
        [point + Vector(random.randint(0, 4), random.randint(1, 4)) * sign for sign in (-1, 1)]
        for point in points
    ]
    links = []
    for _ in range(link_count):
        i, j = random.sample(range(count), 2)
        name = random.choice(list(norms))
        face = norms[name].subdifferential(points[i] - points[j])
        flows = [*face, *face, sum(face, Vector(0, 0)) / len(face)]
        links.append((i, j, name, random.choice(flows)))
    return boxed_problem(boxes, links, norms)


def support_by_highs(problem, optimum):
    """The greatest ⟨direction, x_i⟩ among locations of optimal cost. It uses no flow."""
    from scipy.optimize import linprog

    terms = [(i, None, *d) for i, f in enumerate(problem.facilities) for d in f.demands]
    terms += [(i, j, 0, 0, v, norm) for i, j, v, norm in problem.links]
    first = 2 * len(problem.facilities)
    rows, bounds = [[0.0] * first + [float(term[4]) for term in terms]], [float(optimum) + 1e-9]
    for k, (i, j, x, y, _, norm) in enumerate(terms):
        for a, b in problem.gauges[norm].polar_vertices:
            row = [0.0] * len(rows[0])
            row[2 * i], row[2 * i + 1], row[first + k] = float(a), float(b), -1.0
            if j is not None:
                row[2 * j], row[2 * j + 1] = -float(a), -float(b)
            rows.append(row)
            bounds.append(float(a * x + b * y))

    def support(i, direction):
        cost = [0.0] * len(rows[0])
        cost[2 * i : 2 * i + 2] = [-float(c) for c in direction]
        return -linprog(cost, A_ub=rows, b_ub=bounds, bounds=(None, None)).fun

    return support


@pytest.mark.parametrize("seed", range(12))
def test_regions_on_cycles_under_mixed_gauges_reach_as_far_as_highs_does(seed):
    require_module("scipy")
    solution = exactloc.solve(loose_problem(seed, 5, 8))
    support = support_by_highs(solution.problem, solution.objective)
    for i, region in enumerate(solution.optimal_set.regions):
        directions = [Vector(1, 0), Vector(-1, 1), Vector(0, -1)]
        edges = zip(region, region[1:] + region[:1], strict=True)
        directions += [(a - b).perpendicular() for a, b in edges]
        for direction in directions:
            ours = float(max(map(direction.dot, region)))
            assert ours == pytest.approx(support(i, direction), abs=1e-4)
    assert_region_vertices_extend(solution)


def test_a_cycle_confines_facilities_that_each_link_alone_would_not():
    # Each link keeps x_i − x_j on a ray, along (1, 0), (0, 1) and (1, −1). So the three
    # facilities form a right isosceles triangle, which must fit three boxes at once.
    boxes = [[(0, 0), (2, 2)], [(3, 0), (10, 2)], [(0, 0), (2, 3)]]
    links = [(1, 0, "hex", (1, 0.5)), (2, 0, "hex", (0.5, 1)), (2, 1, "hex", (-0.5, 0.5))]
    optima = exactloc.solve(boxed_problem(boxes, links, {"hex": "hex"})).optimal_set
    assert optima.regions == (
        ((0, 0), (2, 0), (2, 2)),
        ((3, 0), (5, 0), (3, 2)),
        ((0, 3), (2, 1), (2, 3)),
    )
    with pytest.raises(InputError, match="no optimal solution"):
        optima.fix({0: (0, 2)})


def test_fixing_a_facility_beside_a_cycle_moves_the_whole_cycle():
    boxes = [[(0, 0), (2, 2)], [(3, 0), (10, 2)], [(0, 0), (2, 3)], [(-9, -9), (9, 9)]]
    links = [(1, 0, "hex", (1, 0.5)), (2, 0, "hex", (0.5, 1)), (2, 1, "hex", (-0.5, 0.5))]
    links.append((0, 3, None, (1, -1)))  # x_0 lies to the right of x_3, and below it
    solution = exactloc.solve(boxed_problem(boxes, links, {"hex": "hex"}))
    assert solution.optimal_set.fix({3: (1, 1)}).regions[0] == ((1, 0), (2, 0), (2, 1), (1, 1))
    assert_region_vertices_extend(solution)


def test_a_sliding_trajectory_is_handled_without_recursion():
    steps = [[(0, 0)], *[[]] * 1498, [(3, 2)]]
    optima = exactloc.solve(Problem.trajectory(steps, move_cost=1, norm="l1")).optimal_set
    assert set(optima.regions) == {((0, 0), (3, 0), (3, 2), (0, 2))}
    rest = optima.fix({750: (1, 1)})
    assert set(rest.regions[:750]) == {((0, 0), (1, 0), (1, 1), (0, 1))}
    assert set(rest.regions[751:]) == {((1, 1), (3, 1), (3, 2), (1, 2))}


def test_region_vertices_of_a_real_crowd_extend_to_checked_solutions():
    path = shared_data("students001.txt")
    solution = exactloc.solve(exactloc.read(path, norm="hex", columns="step,_,x,y", move_cost=20))
    optima = solution.optimal_set
    for i in (0, 300):
        vertex = optima.regions[i][-1]
        locations = optima.fix({i: vertex}).locations
        assert locations[i] == vertex
        assert_checker_accepts(solution, locations)


def test_light_terms_leave_regions_far_larger_than_the_optimum():
    far, light = 10**30, Fraction(1, 10**40)
    problem = Problem([[(0, 0, 1)], [], [(far, far, 1)]], [(0, 1, light), (1, 2, light)], norm="l1")
    assert exactloc.solve(problem).optimal_set.regions[1] == (
        (0, 0),
        (far, 0),
        (far, far),
        (0, far),
    )


def test_a_copy_by_pickle_gives_the_same_answers(example):
    fresh = pickle.loads(pickle.dumps(example))
    assert fresh.vertices == example.vertices
    fixed = pickle.loads(pickle.dumps(example.fix({0: (4, 8)})))
    assert fixed.regions == (((4, 8),), ((14, 8), (16, 8)))


def test_inequalities_have_coprime_integer_normals_and_define_the_set(example):
    for i, j, (a, b), bound in example.inequalities:
        assert a.denominator == b.denominator == 1
        assert type(bound) is mpq
        for vertex in example.vertices:
            x, y = vertex[i] if j is None else vertex[i] - vertex[j]
            assert a * x + b * y <= bound
    # A midpoint is optimal, and a step past a vertex is not.
    for first, second in combinations(example.vertices, 2):
        assert [(a + b) / 2 for a, b in zip(first, second, strict=True)] in example
        assert [a + (a - b) / 10**30 for a, b in zip(first, second, strict=True)] not in example


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ({0: (0, 0)}, r"no optimal solution has facility 0 at \(0, 0\)$"),
        ({0: (4, 9), 1: (15, 8)}, r"facility 0 at \(4, 9\) and facility 1 at \(15, 8\)"),
        ({2: (4, 9)}, "there is no facility 2"),
        ({-1: (4, 9)}, "there is no facility -1"),
        ({"morning": (4, 9)}, "whole-number index"),
        ({0: (4, 9, 1)}, "facility 0: expected a point"),
        ([(4, 9)], "expected a mapping"),
    ],
)
def test_fixing_what_cannot_be_fixed_names_the_cause(example, points, message):
    with pytest.raises(InputError, match=message):
        example.fix(points)


def test_a_fixed_facility_cannot_be_moved(example):
    assert example.fix({0: (4, 9)}).fix({0: (4, 9), 1: (14, 9)}).locations == ((4, 9), (14, 9))
    with pytest.raises(InputError, match="fixed before"):
        example.fix({0: (4, 9)}).fix({0: (3, 9)})


def test_membership_refuses_malformed_locations(example):
    with pytest.raises(InputError, match="expected 2 locations, found 1"):
        example.__contains__([(4, 9)])
    with pytest.raises(InputError, match=r"locations\[1\]: 'nan' is not a finite"):
        example.__contains__([(4, 9), ("nan", 9)])


def test_vertices_are_for_two_facilities():
    optima = exactloc.solve(Problem.single([(0, 0)], norm="l1")).optimal_set
    with pytest.raises(ScopeError, match="two facilities"):
        _ = optima.vertices
