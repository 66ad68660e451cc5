"""Mutation testing of the checker's rules: `python proofs_checks/mutation.py [MODULE ...]`.

mutmut lists the mutants. Each is put in place in a forked process, which then runs the tests that
reach its function. No file is changed. The status is 0 only if every mutant is killed, or is listed
in equivalent_mutants.toml with the reason why no certificate can tell it apart.
"""

import contextlib
import difflib
import gc
import importlib
import multiprocessing
import os
import re
import resource
import signal
import sys
import tempfile
import time
import tomllib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial, reduce
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

import libcst
import pytest

HERE = Path(__file__).resolve().parent
MODULES = [
    *("rule", "form"),
    *("bounds.rule", "bounds.form", "bounds.terms", "bounds.lengths", "bounds.location_error"),
    *("path.rule", "path.form", "rows", "meter"),
    *("regions.rule", "regions.form", "regions.faces"),
]
TESTS = [
    *("rule", "summit", "bounds_rule", "bounds_form", "constraints_rule", "location_error"),
    *("lengths", "path_rule", "regions_rule"),
]
GUESSES = {"estimate_root", "bearing", "Corners.guess"}  # They only say where a search starts.
STRICT = re.compile(r"strict=\w+")  # The form conditions compare the lengths before any zip does.
MEMORY = 2**32


class Mutant(NamedTuple):
    """A function, and its source before and after the change."""

    function: FunctionType
    old: str
    new: str

    def __str__(self) -> str:
        """The function's name and its new lines, or "without" the lines that it loses."""
        lines = list(difflib.ndiff(self.old.splitlines(), self.new.splitlines()))
        added, lost = (" ".join(s[1:].strip() for s in lines if s[0] == sign) for sign in "+-")
        return f"{self.function.__qualname__}: {added or f'without {lost}'}"

    def can_matter(self) -> bool:
        """Not if it changes a guess, or only the `strict` of a zip."""
        is_same = STRICT.sub("", self.old) == STRICT.sub("", self.new)
        return not is_same and self.function.__qualname__ not in GUESSES

    def put_in_place(self) -> None:
        """Swap the code, so that the change reaches every module that has imported the function."""
        defined: dict[str, FunctionType] = {}
        exec(self.new, self.function.__globals__, defined)
        [new] = defined.values()
        self.function.__code__, self.function.__defaults__ = new.__code__, new.__defaults__


class Test(NamedTuple):
    """A test that passes, and the CPU time that it takes."""

    run: Callable[[], object]
    seconds: float


class Suite:
    """As a plugin of pytest, it learns which tests reach which code. They may use no fixture."""

    def __init__(self) -> None:
        self.reaching: dict[CodeType, list[Test]] = defaultdict(list)

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        for item in session.items:
            arguments = item.callspec.params if hasattr(item, "callspec") else {}
            try:
                self._learn(partial(item.obj, **arguments))
            except (Exception, pytest.fail.Exception) as error:
                pytest.exit(f"{item.nodeid} fails with no mutant in place: {error!r}")
        for tests in self.reaching.values():
            tests.sort(key=lambda test: test.seconds)

    def _learn(self, run: Callable[[], object]) -> None:
        reached, start = set(), time.process_time()
        sys.settrace(lambda frame, *_: reached.add(frame.f_code))
        try:
            run()
        finally:
            sys.settrace(None)
        test = Test(run, time.process_time() - start)
        for code in reached:
            self.reaching[code].append(test)

    def fate_of(self, mutant: Mutant) -> str:
        """Run the tests until one fails. It then goes first, as it may kill the next mutant too."""
        tests, current = self.reaching[mutant.function.__code__], multiprocessing.RawValue("i", -1)
        if not (child := os.fork()):
            try:
                resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
                mutant.put_in_place()
                for k, test in enumerate(tests):
                    current.value = k
                    signal.setitimer(signal.ITIMER_PROF, 1 + 10 * test.seconds)
                    test.run()
                os._exit(0)
            finally:
                os._exit(1)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status == 0:
            return "survives"
        if current.value < 0:
            sys.exit(f"cannot be put in place: {mutant}")
        tests.insert(0, tests.pop(current.value))
        return "never ends" if status == -signal.SIGPROF else "killed"


def mutants_of(name: str) -> Iterator[Mutant]:
    """Those of one module of the checker."""
    module = importlib.import_module(f"exactloc_check.{name}")
    source = Path(module.__file__).read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("src").mkdir()  # mutmut looks for a project in the working directory.
        from mutmut.mutation.file_mutation import create_mutations

        tree, mutations, *_ = create_mutations(name, source)
    classes = [node for node in tree.body if isinstance(node, libcst.ClassDef)]
    owners = {method: [node.name.value] for node in classes for method in node.body.body}
    for mutation in mutations:
        if isinstance(old := mutation.contained_by_top_level_function, libcst.FunctionDef):
            function = reduce(getattr, [*owners.get(old, []), old.name.value], module)
            new = old.deep_replace(mutation.original_node, mutation.mutated_node)
            yield Mutant(function, tree.code_for_node(old), tree.code_for_node(new))


def main(modules: list[str]) -> int:
    """Run every mutant, and compare the survivors with the list."""
    listed = tomllib.loads((HERE / "equivalent_mutants.toml").read_text(encoding="utf-8"))
    known = {mutant for group in listed["group"] for mutant in group["mutants"]}
    files = [str(HERE.parent / "tests" / "checker" / f"test_{name}.py") for name in TESTS]
    if pytest.main(["--collect-only", "-qqq", *files], plugins=[suite := Suite()]):
        return 1
    gc.freeze()  # Or each process copies the pages that its collector visits.
    fates, alive = Counter[str](), set()
    for name in modules:
        for mutant in filter(Mutant.can_matter, mutants_of(name)):
            if (fate := suite.fate_of(mutant)) == "survives":
                alive.add(str(mutant))
                fate = "equivalent" if str(mutant) in known else "SURVIVED"
            if fate not in ("killed", "equivalent"):
                print(f"{fate}: {mutant}", flush=True)
            fates[fate] += 1
    stale = sorted(known - alive) if set(modules) == set(MODULES) else []
    for change in stale:
        print(f"LISTED, BUT NOT A SURVIVOR: {change}")
    print(f"{fates.total()} mutants:", ", ".join(f"{n} {fate}" for fate, n in fates.items()))
    return int(bool(stale or fates["SURVIVED"]))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or MODULES))
