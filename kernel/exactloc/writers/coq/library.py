"""The frame of an exported file: the sources in proofs_checks/coq that its theorem needs."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from pathlib import Path

from exactloc.version import __version__
from exactloc_check.certificate import Problem
from exactloc_check.identity import fingerprint

_HEAD = """\
(* A proof of what the end of this file states, about one location problem.
   Written by exactloc {version} for Coq 8.16. Parts 1 and 2 are under the MIT licence.

   Check it with `coqc FILE.v`. Coq allows letters, digits and _ in FILE, and no digit first.
   Read parts 1 and 3. Part 2 is a module that is never imported, and Coq checks it for you.

   Problem SHA-256, which is a label that Coq does not check:
   {fingerprint} *)
"""


def proof_file(problem: Problem, modules: Iterable[str], *data: str) -> str:
    """A whole file. `data` may use the given modules, and ends with the theorem."""
    parts = [
        _HEAD.format(version=__version__, fingerprint=fingerprint(problem)),
        library(modules),
        _heading("Part 3: the problem, its certificate and the theorem"),
        "Local Open Scope Q_scope.\n",
        *data,
    ]
    return "\n".join(parts)


def library(modules: Iterable[str]) -> str:
    """Some modules and all that they import, as one text. Only the definitions stay in view."""
    sources = {path: _read(path) for path in _needed(modules)}
    # Coq wants `Require` outside modules.
    required = sorted({name for text in sources.values() for name in _imports(text, "Coq")})
    bodies = {path: re.sub(r"^From .*\n", "", text, flags=re.M) for path, text in sources.items()}
    parts = [
        f"From Coq Require Import {' '.join(required)}.\n",
        _heading("Part 1: definitions"),
        *(body for path, body in bodies.items() if path.startswith("definitions/")),
        _heading("Part 2: the checker, and the proof that it is sound"),
        "Module Proofs.\nLocal Unset Lia Cache.\nLocal Unset Nra Cache.\n",
        *(body for path, body in bodies.items() if not path.startswith("definitions/")),
        "End Proofs.\n",
    ]
    return "\n".join(parts)


def _needed(modules: Iterable[str]) -> list[str]:
    """The project file lists each source after those that it imports."""
    wanted, found = set(modules), []
    for path in reversed(_read("_CoqProject").splitlines()[1:]):
        if Path(path).stem in wanted:
            found.append(path)
            wanted.update(_imports(_read(path), "Exactloc"))
    return found[::-1]


def _imports(source: str, origin: str) -> list[str]:
    return " ".join(re.findall(rf"^From {origin} Require Import (.*)\.$", source, re.M)).split()


@cache
def _read(path: str) -> str:
    """A wheel carries a copy of the sources. In a checkout the originals count."""
    checkout = Path(__file__).parent.parent.parent.parent.parent / "proofs_checks" / "coq"
    folder = checkout if checkout.is_dir() else files("exactloc_coq")
    return folder.joinpath(path).read_text(encoding="utf-8")


def _heading(title: str) -> str:
    return f"(* {f' {title} ':=^94} *)\n"
