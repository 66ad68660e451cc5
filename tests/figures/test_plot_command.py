import json
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread

import exactloc
from exactloc import Facility, InputError, Problem, solve
from exactloc.arrangement import Arrangement
from exactloc.cli.plot import VIEWS
from exactloc.figures import draw_solution, page, plot, save
from paper_support import EXAMPLE_4_9
from support import CASES, EXAMPLE, require_program, run, shared_data


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def written(tmp_path, problem):
    path = tmp_path / "problem.json"
    path.write_text(json.dumps(exactloc.problem_to_dict(problem)))
    return path


@pytest.mark.parametrize(
    ("options", "title"),
    [
        ([], "Optimum 89"),
        (["--view", "arrangement"], "53 cells, 84 edges, 32 vertices"),
        (["--view", "divergence", "--facility", 1], "Divergence grid of evening"),
        (
            ["--view", "subdivision", "--link-weight", "5/2"],
            "Cone subdivision of morning (vB° with v = 2.5)",
        ),
        (["--view", "steps"], "Algorithm 4.1: 6 steps"),
        (["--view", "steps", "--method", "hybrid"], "Algorithm 4.4: 9 steps"),
        (["--detail", "--title", "Cost in $ and $"], "Cost in $ and $"),
        (["--window", -100, -100, 100, 100], "−100"),
    ],
)
def test_each_view_is_written_with_real_text(cli, tmp_path, options, title):
    assert cli("plot", EXAMPLE, "-o", tmp_path / "a.svg", *options) == (0, "", "")
    assert title in texts((tmp_path / "a.svg").read_bytes())


def test_the_command_offers_every_view():
    assert VIEWS == page.VIEWS


@pytest.mark.parametrize(
    ("to", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]
)
def test_another_process_with_other_settings_writes_the_same_bytes(tmp_path, to, start):
    with matplotlib.rc_context({"font.family": "serif", "text.usetex": True}):
        plot(exactloc.read(EXAMPLE), tmp_path / f"a.{to.upper()}", view="steps", dpi=60)
    options = ["-o", "-", "--to", to, "--view", "steps", "--dpi", 60]
    content = run("exactloc", "plot", EXAMPLE, *options, encoding=None).stdout
    assert content.startswith(start)
    assert content == (tmp_path / f"a.{to.upper()}").read_bytes()
    assert not any(word in content for word in (b"CreationDate", b"dc:date", b"/Type3"))


def test_width_and_resolution_give_the_pixels(tmp_path):
    plot(EXAMPLE_4_9, tmp_path / "a.png", width=3.5, dpi=100)
    assert imread(tmp_path / "a.png").shape[1] == 350


def test_a_certificate_is_drawn_as_it_stands_and_a_forged_one_is_not(cli, tmp_path):
    certificate = CASES / "example-4.9.certificate.json"
    assert cli("plot", certificate, "-o", tmp_path / "a.svg").status == 0
    plot(exactloc.read_certificate(certificate), tmp_path / "b.svg")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    forged = tmp_path / "forged.json"
    forged.write_text(json.dumps({**json.loads(certificate.read_text()), "objective": "88"}))
    assert cli("plot", forged, "-o", tmp_path / "c.svg").status == 1
    assert not (tmp_path / "c.svg").exists()


def test_titles_and_legend_can_be_left_out(tmp_path):
    plot(EXAMPLE_4_9, tmp_path / "a.svg", view="steps", title="", legend=False)
    words = " ".join(texts((tmp_path / "a.svg").read_bytes()))
    assert "q⁶" in words
    assert not any(word in words for word in ("Algorithm", "Flow", "demands"))


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        (r"$\frac{$ & 5%", r"$\frac{$ & 5%"),
        ("</text><script>", "</text><script>"),
        ("_a\n\x00\x1b\u202e\ud800", r"_a\n\x00\x1b\u202e\ud800"),
        ("東京", "東京"),
        ("n" * 10_000, "n" * 23 + "…"),
    ],
    ids=["formula", "markup", "controls", "no glyph", "long"],
)
def test_a_name_stays_text(tmp_path, recwarn, name, shown):
    facilities = [Facility([(0, 0, 2, name)], name), [(5, 1, 9)]]
    figure = Figure(layout="constrained")
    solution = solve(Problem(facilities, [(0, 1, 1)], norm="l1", norms={name: "hex"}))
    draw_solution(solution, figure.add_subplot())
    save(figure, tmp_path / "a.svg")
    found = set(texts((tmp_path / "a.svg").read_bytes()))
    assert {shown, f"demands of {shown}", f"unit ball ({shown})"} <= found
    assert not recwarn.list


def test_names_are_kept_from_tex_where_the_user_has_it_on():
    ax = Figure().add_subplot()
    with matplotlib.rc_context({"text.usetex": True}):
        draw_solution(solve(exactloc.read(EXAMPLE)), ax)
    ours = [*ax.texts, *ax.get_legend().get_texts(), ax.title, ax.xaxis.label]
    assert not any(text.get_usetex() or text.get_parse_math() for text in ours)


def test_letters_that_the_font_lacks_get_one_warning(cli, tmp_path):
    problem = written(tmp_path, Problem([Facility([(0, 0)], "東京")], norm="l1"))
    status, _, err = cli("plot", problem, "-o", tmp_path / "a.png", "--dpi", 50)
    assert (status, err.count("\n")) == (0, 1)
    assert err.startswith("warning: the font lacks some letters")


def test_a_pdf_has_text_that_can_be_found(tmp_path):
    require_program("pdftotext", "poppler-utils")
    plot(EXAMPLE_4_9, tmp_path / "a.pdf")
    assert b"Optimum 89" in subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"])


@pytest.mark.parametrize(
    ("name", "options", "title"),
    [
        ("usa13509.tsp", [], "Optimum 1614615966.604"),
        (
            "students001.txt",
            ["--columns", "step,_,x,y", "--move-cost", 20],
            "Optimum ≈ 105710.0986",
        ),
    ],
)
def test_real_data_gets_a_detail_and_a_small_file(cli, tmp_path, name, options, title):
    path = tmp_path / "a.svg"
    assert cli("plot", shared_data(name), "--norm", "hex", *options, "-o", path).status == 0
    assert {title, "Detail"} <= set(texts(path.read_bytes()))
    assert path.stat().st_size < 700_000


@pytest.mark.parametrize("view", VIEWS[1:-1])
@pytest.mark.parametrize(("count", "norm"), [(600, "hex"), (4000, "l1"), (1, "polygon:100")])
def test_a_view_that_is_too_large_is_refused_before_any_work(
    cli, tmp_path, monkeypatch, view, count, norm
):
    monkeypatch.setattr(page, "solve", None)
    monkeypatch.setattr(Arrangement, "object_at", None)
    crowd = [(k, k * k) for k in range(count)]
    problem = written(tmp_path, Problem([crowd, crowd], [(0, 1, 4)], norm=norm))
    status, _, err = cli("plot", problem, "--view", view, "-o", tmp_path / "a.svg")
    assert status == 2
    assert f"the view {view} is too large to draw" in err
    assert list(tmp_path.iterdir()) == [problem]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "a.jpg"], "a.jpg: the name does not tell the format"),
        (["--facility", 1], "facility has no effect on the view solution"),
        (["--view", "arrangement", "--method", "hybrid"], "method has no effect"),
        (["--view", "steps", "--method", "auto"], "takes one of the methods descent, hybrid"),
        (["--view", "divergence", "--facility", -1], "there is no facility -1"),
        (["--window", 0, 0, 0, 1], "window: expected four numbers"),
        (["--width", "nan"], "width: expected 3 to 40 inches"),
        (["--dpi", 0], "dpi: expected a whole number"),
        (["--dpi", 2400, "--width", 40], "pixels"),
        (["-o", "nowhere/a.svg"], "nowhere/a.svg: No such file"),
    ],
)
def test_a_bad_option_is_named_and_the_old_file_stays(cli, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.svg").write_text("old")
    status, _, err = cli("plot", EXAMPLE, "-o", "a.svg", *options)
    assert status == 2
    assert message in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_input_is_never_overwritten(cli, tmp_path):
    problem = written(tmp_path, EXAMPLE_4_9)
    before = problem.read_bytes()
    (tmp_path / "a.svg").symlink_to(problem)
    assert "this is the input file" in cli("plot", problem, "-o", tmp_path / "a.svg").err
    assert problem.read_bytes() == before


def test_plot_and_save_name_a_wrong_argument(tmp_path):
    with pytest.raises(InputError, match="expected a Problem or a Solution"):
        plot("example.json", tmp_path / "a.svg")
    with pytest.raises(InputError, match="unknown view 'grid'"):
        plot(EXAMPLE_4_9, tmp_path / "a.svg", view="grid")
    with pytest.raises(InputError, match="unknown format 'eps'"):
        save(Figure(), tmp_path / "a", to="eps")


def test_without_matplotlib_help_works_and_plot_names_the_extra(tmp_path):
    script = (
        "import sys; sys.modules['matplotlib'] = None; from exactloc.cli.main import main;"
        "assert main(['--help']) == main(['plot', '--help']) == 0; sys.exit(main(sys.argv[1:]))"
    )
    command = [sys.executable, "-c", script, "plot", EXAMPLE, "-o", tmp_path / "a.svg"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 2
    assert 'need matplotlib: run pip install ".[plot]" in the checkout' in result.stderr
