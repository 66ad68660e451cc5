"""A solution as one Coq file, which proves its optimum over all real locations."""

import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from itertools import chain
from pathlib import Path
from typing import TypeAlias

from gmpy2 import mpq, mpz

from exactloc.errors import quoted
from exactloc.files import FilePath
from exactloc.results.claims import problem_claim
from exactloc.results.solution import Solution
from exactloc.version import __version__
from exactloc_check import certificate as checker

_Number: TypeAlias = checker.Number | mpq
_Point: TypeAlias = tuple[_Number, _Number]

_PROOFS = ("Checker", "Gauge", "Duality", "Soundness")
# Coq's parser recurses once for each item of a list and each digit of a numeral.
_LIST_ITEMS = 200
_NUMERAL_DIGITS = 100

_HEAD = """\
(* A proof that the minimum cost of one location problem is the value in the last theorem.
   Written by exactloc {version} for Coq 8.16. Parts 1 and 2 are under the MIT licence.

   Check it with `coqc FILE.v`. Coq allows letters, digits and _ in FILE, and no digit first.
   Read parts 1 and 3. Part 2 is a module that is never imported, and Coq checks it for you.

   Problem SHA-256, which is a label that Coq does not check:
   {fingerprint} *)
"""

_THEOREM = """\
(* Every real placement has exactly one cost. The stated locations cost the stated value, and no
   placement costs less. A placement is optimal exactly when it meets the cone conditions. *)
Theorem optimum :
  let value := Q2R {value} in
  (forall X, exists! c, cost the_problem X c) /\\
  cost the_problem (placed_at the_locations) value /\\
  (forall X c, cost the_problem X c -> (value <= c)%R) /\\
  (forall X, cost the_problem X value <-> cone_conditions the_problem the_flow X).
Proof. apply Proofs.check_sound. vm_cast_no_check (eq_refl true). Qed.

Print Assumptions optimum.
"""


def coq_proof(solution: Solution) -> str:
    """The text of a self-contained .v file. `coqc` checks it, and prints the axioms that it uses.

    Its last theorem states the minimum, that the locations attain it, and Theorem 2.4(ii).
    """
    flow = [*chain.from_iterable(solution.demand_flows), *solution.link_flows]
    parts = [
        _HEAD.format(version=__version__, fingerprint=solution.fingerprint),
        library(),
        _heading("Part 3: the problem, its certificate and the theorem"),
        "Local Open Scope Q_scope.\n",
        definitions(problem_claim(solution.problem), solution.locations, flow),
        _THEOREM.format(value=numeral(solution.objective)),
    ]
    return "\n".join(parts)


def name_warning(path: FilePath) -> str | None:
    """Why `coqc` would refuse a file of this name, whatever it holds; None if it would not."""
    name = Path(path).name
    stem = name.removesuffix(".v")
    if stem == name or not stem.replace("'", "_").isidentifier() or stem.startswith("'"):
        better = re.sub(r"^(?![A-Za-z])", "proof_", re.sub(r"\W", "_", Path(name).stem, flags=re.A))
        return (
            f"coqc cannot read a file named {quoted(name)}: it needs letters, digits and _ only, "
            f"no digit first, and the ending .v; try {better}.v"
        )
    return None


def library() -> str:
    """The sources in proofs_checks/coq as one text. Only the definitions stay in view."""
    sources = [_source(name) for name in ("Problem", *_PROOFS)]
    # Coq wants `Require` outside modules.
    required = re.findall(r"^From Coq Require Import (.*)\.$", "".join(sources), flags=re.M)
    modules = " ".join(sorted(set(" ".join(required).split())))
    problem, *proofs = (re.sub(r"^From .*\n", "", source, flags=re.M) for source in sources)
    parts = [
        f"From Coq Require Import {modules}.\n",
        _heading("Part 1: definitions"),
        problem,
        _heading("Part 2: the checker, and the proof that it is sound"),
        "Module Proofs.\nLocal Unset Lia Cache.\nLocal Unset Nra Cache.\n",
        *proofs,
        "End Proofs.\n",
    ]
    return "\n".join(parts)


def _source(name: str) -> str:
    """A wheel carries a copy of the sources. In a checkout the originals count."""
    checkout = Path(__file__).parent.parent.parent.parent / "proofs_checks" / "coq"
    folder = checkout if checkout.is_dir() else files("exactloc_coq")
    return folder.joinpath(f"{name}.v").read_text(encoding="utf-8")


def definitions(
    problem: checker.Problem, locations: Iterable[_Point], flow: Iterable[_Point]
) -> str:
    """`the_problem`, `the_locations` and `the_flow`, whether or not they make a certificate."""
    parts = [
        _list(f"ball_{k}", "point", list(map(_point, ball)), _comment(name))
        for k, (name, ball) in enumerate(problem.balls.items())
    ]
    placed = [
        _point(location) + (_comment(problem.names[i]) if i < len(problem.names) else "")
        for i, location in enumerate(locations)
    ]
    parts += [
        _list("the_balls", "(list point)", [f"ball_{k}" for k in range(len(problem.balls))]),
        "(* Demand facility x y weight ball, and Link facility facility weight ball. *)",
        _list("the_terms", "term", list(_terms(problem))),
        "Definition the_problem : problem :=\n"
        f"  {{| facilities := {len(problem.facilities)}; "
        "balls := the_balls; terms := the_terms |}.\n",
        "(* One vector p for each term. *)",
        _list("the_flow", "point", list(map(_point, flow))),
        _list("the_locations", "point", placed),
    ]
    return "\n".join(parts)


def _terms(problem: checker.Problem) -> Iterator[str]:
    balls = {name: k for k, name in enumerate(problem.balls)}
    for i, demands in enumerate(problem.facilities):
        for x, y, weight, norm in zip(*demands, strict=True):
            yield f"Demand {i} {numeral(x)} {numeral(y)} {numeral(weight)} {balls[norm]}"
    for i, j, weight, norm in problem.links:
        yield f"Link {i} {j} {numeral(weight)} {balls[norm]}"


def _list(name: str, kind: str, items: Sequence[str], comment: str = "") -> str:
    head = f"Definition {name} : list {kind} :={comment}"
    if len(items) <= _LIST_ITEMS:
        return f"{head} [\n  " + ";\n  ".join(items) + "\n].\n"
    starts = range(0, len(items), _LIST_ITEMS)
    pieces = [_list(f"{name}_{k}", kind, items[k : k + _LIST_ITEMS]) for k in starts]
    pieces.append(_list(f"{name}_parts", f"(list {kind})", [f"{name}_{k}" for k in starts]))
    return "\n".join([*pieces, f"{head} concat {name}_parts.\n"])


def _point(point: _Point) -> str:
    return f"({_bare(point[0])}, {_bare(point[1])})"


def numeral(value: _Number) -> str:
    """A term of type Q that can stand as an argument.

    >>> numeral(3), numeral(-3), numeral(mpq(-3, 4))
    ('3', '(-3)', '(-3 # 4)')
    """
    text = _bare(value)
    return text if text.isdigit() else f"({text})"


def _bare(value: _Number) -> str:
    top, bottom = _integer(int(value.numerator)), _integer(int(value.denominator))
    return top if bottom == "1" and "(" not in top else f"{top} # {bottom}"


def _integer(value: int) -> str:
    """A long integer is written in groups of digits, by Horner's rule."""
    sign, digits = "-" * (value < 0), str(mpz(abs(value)))
    if len(digits) <= _NUMERAL_DIGITS:
        return sign + digits
    first = len(digits) % _NUMERAL_DIGITS or _NUMERAL_DIGITS
    text = digits[:first]
    for k in range(first, len(digits), _NUMERAL_DIGITS):
        group = digits[k : k + _NUMERAL_DIGITS].lstrip("0")
        # Coq's positive numbers, the type of a denominator, have no 0 to add.
        text = f"({text} * 10 ^ {_NUMERAL_DIGITS}" + (f"\n    + {group})" if group else ")")
    return f"(-{text})" if sign else text


def _comment(name: str | None) -> str:
    """A user's name. Coq reads quotes and (* *) even inside a comment, so those are escaped."""
    if name is None:
        return ""
    escaped = (c if c.isprintable() and c not in '"*\\' else _escape(c) for c in name)
    return f" (* {''.join(escaped)} *)"


def _escape(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def _heading(title: str) -> str:
    return f"(* {f' {title} ':=^94} *)\n"
