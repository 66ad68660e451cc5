"""Mutation testing of the checker's rules, with mutmut: `python proofs_checks/mutation.py`.

It works on a copy. The status is 0 only if every mutant is killed by the rules' own tests,
or is listed in equivalent_mutants.toml with the reason why no certificate can tell it apart.
"""

import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

HERE = Path(__file__).parent
SETTINGS = """[tool.mutmut]
source_paths = ["exactloc_check"]
only_mutate = [
    "exactloc_check/rule.py",
    "exactloc_check/form.py",
    "exactloc_check/bounds/rule.py",
    "exactloc_check/bounds/form.py",
]
pytest_add_cli_args_test_selection = ["tests"]
"""


def mutmut(folder: Path, *arguments: str) -> str:
    """The output of one mutmut command."""
    command = [sys.executable, "-m", "mutmut", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout[-2000:] + done.stderr)
    return done.stdout


def change_of(folder: Path, mutant: str) -> str:
    """The mutant's new lines, or "without" the lines that it deletes."""
    lines = mutmut(folder, "show", mutant).splitlines()

    def marked(sign: str) -> str:
        return " ".join(s[1:].strip() for s in lines if s[:1] == sign and s[:3] != sign * 3)

    return marked("+") or f"without {marked('-')}"


def main() -> int:
    """Run every mutant, and compare the survivors with the list."""
    listed = tomllib.loads((HERE / "equivalent_mutants.toml").read_text(encoding="utf-8"))
    known = {mutant for group in listed["group"] for mutant in group["mutants"]}
    with tempfile.TemporaryDirectory() as name:
        folder, tests = Path(name), HERE.parent / "tests"
        shutil.copytree(HERE / "exactloc_check", folder / "exactloc_check")
        shutil.copytree(tests / "cases", folder / "tests" / "cases")
        shutil.copy(tests / "support.py", folder / "tests")
        for file in ("test_rule.py", "test_summit.py", "test_bounds_rule.py"):
            shutil.copy(tests / "checker" / file, folder / "tests")
        (folder / "pyproject.toml").write_text(SETTINGS)
        mutmut(folder, "run", "--max-children", "1")
        results = [
            line.strip().split(": ")
            for line in mutmut(folder, "results", "--all", "true").splitlines()
        ]
        timeouts = [change_of(folder, m) for m, status in results if status == "timeout"]
        alive = [
            change_of(folder, m) for m, status in results if status not in ("killed", "timeout")
        ]
    for label, changes in [
        ("never ends", timeouts),
        ("SURVIVED", [change for change in alive if change not in known]),
        ("LISTED, BUT NOT A SURVIVOR", sorted(known.difference(alive))),
    ]:
        for change in changes:
            print(f"{label}: {change}")
    killed, equivalent = len(results) - len(alive), sum(change in known for change in alive)
    print(f"{len(results)} mutants: {killed} killed, {equivalent} equivalent")
    return int(not killed or set(alive) != known)


if __name__ == "__main__":
    sys.exit(main())
