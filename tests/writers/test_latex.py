import re
import subprocess
from random import Random

import pytest

import exactloc
from exactloc import Facility, Problem
from support import CASES, EXAMPLE, require_program

SIGNS = '50% a_b \\input{x} $y^2$ #1 & ~ <|> "q"'


@pytest.fixture
def typeset(tmp_path):
    """The text of the compiled pages, without white space. Nothing may run off the page."""

    def run(solution):
        require_program("pdflatex", "texlive-latex-recommended and texlive-pictures")
        require_program("pdftotext", "poppler-utils")
        exactloc.export(solution, tmp_path / "result.tex", to="latex")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "result.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
        assert "Overfull" not in done.stdout
        assert "Missing character" not in (tmp_path / "result.log").read_text(errors="replace")
        command = ["pdftotext", "-raw", "result.pdf", "-"]
        return "".join(subprocess.check_output(command, cwd=tmp_path, encoding="utf-8").split())

    return run


def test_example_4_9_shows_its_optimum_regions_flow_and_steps(typeset):
    pages = typeset(exactloc.solve(exactloc.read(EXAMPLE), "descent"))
    assert "is89." in pages
    assert "notunique.Thatwascomputedexactly,butthecertificatedoesnotproveit" in pages
    assert "conv{(3,9),(4,8),(4,9)}" in pages
    assert "conv{(13,9),(14,8),(16,8),(16,9)}" in pages
    assert "014(−1,−0.75)" in pages  # the link, its weight and p̃ = (−1, −3/4)
    assert "0(0,0)(−14,−4)3141515" in pages  # q, Δp, λ¹ = 3/14, λ² = 1/5 and λ
    assert "6(−4,−3)" in pages  # the optimal q
    assert "circlesformorning,squaresforevening" in pages
    assert "Only" not in pages


def test_proved_regions_are_called_so_and_decimals_stay_decimals(tmp_path):
    solution = exactloc.solve(Problem.single([("10.31", "5.8")], norm="l1"), prove_all=True)
    exactloc.export(solution, tmp_path / "a.tex")
    source = (tmp_path / "a.tex").read_text()
    assert "is unique.\nThe checker has verified that too" in source
    assert r"(10.31,\penalty500 5.8)" in source


def test_a_trace_of_long_fractions_fits_the_page_and_marks_what_is_rounded(typeset):
    random = Random(1)
    steps = [[(random.random() + t, random.random(), "5/7") for _ in range(9)] for t in (0, 1)]
    problem = Problem.trajectory(steps, move_cost=4, norm="polygon:24")
    assert "Numbersmarked≈arerounded" in typeset(exactloc.solve(problem, "descent"))


def test_names_are_typeset_as_text(typeset):
    names = [SIGNS, "a\nb\\\\ \\end{document}", "Αθ 東😀", "Zürich Łódź", "[1cm]--!`", "W" * 5000]
    steps = [Facility([(k, k * k, 1, "[x]%")], name) for k, name in enumerate(names)]
    links = [(k, k + 1, "1/3") for k in range(5)]
    pages = typeset(exactloc.solve(Problem(steps, links, norm="l1", norms={"[x]%": "hex"})))
    assert SIGNS.replace(" ", "") in pages
    assert "a\\nb\\\\\\end{document}" in pages
    assert "[U+0391][U+03B8][U+6771][U+1F600]" in pages
    assert "[1cm]--!" in pages
    assert pages.count("[x]%") == 7


def test_a_large_problem_compiles_and_says_what_is_left_out(typeset):
    random = Random(1)
    steps = [
        [(t + random.randint(0, 99), random.randint(0, 999)) for _ in range(3)] for t in range(1100)
    ]
    pages = typeset(exactloc.solve(Problem.trajectory(steps, move_cost=2, norm="hex")))
    assert "Onlythefirst500of3,300rows" in pages
    assert "Only3,000of3,300demands" in pages
    assert "Only1,000of1,100facilities" in pages
    assert "Aredcirclemarksthefirststep" in pages


@pytest.mark.parametrize(
    ("demands", "optimum"),
    [
        ([(7, 7)], "0"),
        ([(0, 0), ("1e400", "-1e400")], "2" + "0" * 400),
        ([("1e17", "1e-18"), ("100000000000000000.000000000000000001", 0)], "1/5" + "0" * 17),
    ],
)
def test_extreme_scales_compile_and_keep_the_optimum_exact(typeset, demands, optimum):
    pages = typeset(exactloc.solve(Problem.single(demands, norm="l1")))
    assert re.search(rf"is{optimum}[.=≈]", pages)


def test_the_picture_has_one_scale_for_both_axes(tmp_path):
    solution = exactloc.read_certificate(CASES / "example-4.9.certificate.json")
    exactloc.export(solution, tmp_path / "a.tex", to="latex")
    outline = re.search(r"\\path\[region\] (.*) -- cycle", (tmp_path / "a.tex").read_text())[1]
    a, b, c = (complex(*map(float, p.strip("()").split(","))) for p in outline.split(" -- "))
    # The triangle (3, 9), (4, 8), (4, 9), where the demands' 19 units across take 8.5 cm.
    assert c - a == pytest.approx(8.5 / 19, abs=0.002)
    assert c - b == pytest.approx(8.5j / 19, abs=0.002)


def test_a_bounded_result_states_its_objective_bounds_and_deciding_terms(typeset):
    problem = Problem.single([(0, 0), (2, 2), (1, 1)], norm="l2", objective="max")
    pages = typeset(exactloc.solve(problem, digits=100))
    assert "liesbetween1.41421356237309504880" in pages
    assert "λ=(1,0,0,...)" in pages
    assert "demand1offacility0(2,2)1≈1.41421" in pages
    assert "Exact" not in pages


def test_constraints_are_listed_with_their_prices(typeset):
    facilities = [Facility(region=[(0, 0)]), Facility([(9, 0, 5)], within=[(0, 0, 1000)])]
    pages = typeset(exactloc.solve(Problem(facilities, norm="l1", limits=[(0, 1, 2)])))
    assert "is35." in pages
    assert "≤2yes5" in pages
    assert "≤1000no" in pages


def test_a_path_of_long_fractions_fits_the_page(typeset):
    random = Random(1)
    steps = [[(random.random(), random.random(), random.random()) for _ in range(4)] for _ in "ab"]
    assert "Thepieces" in typeset(exactloc.path(Problem.trajectory(steps, move_cost=1, norm="hex")))
