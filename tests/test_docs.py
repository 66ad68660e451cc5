"""Every example in the manual runs, and every link leads somewhere.

A `pycon` block is a doctest, a `python` block is run as it stands, and a `console` block lists
commands with their output, where ... stands for anything. A block with title="NAME" is a file.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, require_program

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PACKAGES = {
    "coqc": "coq",
    "esolver": "qsopt-ex",
    "pdflatex": "texlive-latex-base",
    "node": "nodejs",
}
RUN = ("pycon", "python", "console")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(text):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, expected = re.match(r"((?:[^\n]*\\\n)*[^\n]*)\n(.*)", entry, re.DOTALL).groups()
        for program, package in PACKAGES.items():
            if re.search(rf"\b{program}\b", command):
                require_program(program, package)
        done = subprocess.run(
            command,
            shell=True,
            env={**os.environ, "PATH": path, "PYTHONUNBUFFERED": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        report = f"$ {command}\n{done.stdout}"
        assert doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), report
        # A command may fail only where the page shows what it says.
        assert done.returncode == 0 or expected.strip(". \n"), report


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if any(block[0] in RUN for block in BLOCK.findall(p.read_text("utf-8")))],
    ids=lambda page: page.name,
)
def test_the_examples_of_a_page_give_what_it_shows(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    run_page(page)


def run_page(page, until=()):
    """Run a page's examples in the current folder, or as many as it takes to make some files."""
    names = {"__name__": "manual"}
    for language, info, text in BLOCK.findall(page.read_text("utf-8")):
        if until and all(map(os.path.exists, until)):
            return
        if title := re.search(r'title="([^"]+)"', info):
            Path(title[1]).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            results = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
            assert results.attempted
            assert not results.failed
            names = test.globs
        elif language == "console":
            run_console(text)


def pictures_of(page):
    """The images that a page shows and that its own commands write. docs/pictures.py keeps them."""
    text = page.read_text("utf-8")
    return [name for name in re.findall(r"images/([\w-]+\.svg)\)", text) if f"-o {name}" in text]


def test_each_image_is_made_by_the_commands_of_one_page():
    made = [name for page in PAGES for name in pictures_of(page)]
    assert sorted(made) == sorted(path.name for path in (ROOT / "docs" / "images").iterdir())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text("utf-8")))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
