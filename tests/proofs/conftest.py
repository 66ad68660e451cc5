import shutil
import subprocess

import pytest

from support import ROOT, require_program


@pytest.fixture(scope="session")
def coqc():
    """Write a file, and run plain coqc on it in its own folder."""
    require_program("coqc", "coq")

    def compile_text(path, text, *options):
        path.write_text(text, encoding="utf-8")
        command = ["coqc", *options, path.name]
        return subprocess.run(
            command, cwd=path.parent, capture_output=True, encoding="utf-8", timeout=600
        )

    return compile_text


@pytest.fixture(scope="session")
def ask_coq(coqc, tmp_path_factory):
    """Compile proofs_checks/coq once. Then run a script against it, and return what it prints."""
    folder = tmp_path_factory.mktemp("coq")
    shutil.copytree(ROOT / "proofs_checks" / "coq", folder, dirs_exist_ok=True)
    options, *names = (folder / "_CoqProject").read_text().splitlines()

    def run_script(text, name="Question.v"):
        result = coqc(folder / name, text, *options.split())
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout

    for name in names:
        run_script((folder / name).read_text(encoding="utf-8"), name)
    return run_script
