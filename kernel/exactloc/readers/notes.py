"""What every reader returns: the problem, and how the input was understood."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypeAlias, cast

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import decimal_text, fraction_text, total
from exactloc.model.problem import Problem
from exactloc.model.terms import Facility
from exactloc.readers.options import Options
from exactloc.readers.problem_document import Draft, link_in_order

Family: TypeAlias = Literal["x/y", "lon/lat", "easting/northing"]
"""What the names of the two coordinates say about them."""

DEGREES = "longitude and latitude"
_PLANAR = "are treated as planar coordinates, so costs are not distances on the Earth"


class Reading(NamedTuple):
    """A problem, with an account of how its file was understood."""

    problem: Problem
    summary: str
    details: dict[str, object]
    warnings: tuple[str, ...] = ()
    certificate: dict[str, object] | None = None


class Notes:
    """What the stages of a reader have noticed so far."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.details: dict[str, object] = {}
        self.phrases: list[str] = []
        self.warnings: list[str] = []
        self.family: Family = "x/y"
        self.crs: str | None = None  # if the input states one
        # The names go through the facilities in their order.
        self.demand_names: Sequence[str] | Callable[[], Sequence[str]] | None = None
        self._skipped: dict[str, int] = {}

    def note(self, key: str, value: object, phrase: str | None = None) -> None:
        """Record a fact for the details, and its words for the summary."""
        self.details[key] = value
        if phrase is not None:
            self.phrases.append(phrase)

    def warn(self, message: str) -> None:
        """Record a warning, once."""
        if message not in self.warnings:
            self.warnings.append(message)

    def warn_planar(self, what: str) -> None:
        """Take note of geographic coordinates. Only plain degrees can be projected."""
        if what == DEGREES:
            self.family = "lon/lat"
        elif self.options.project is not None:
            raise InputError(f"{what} cannot be projected; give decimal degrees in a table")
        else:
            self.warn(f"{what} {_PLANAR}; project the points first if that matters")

    def warn_unprojected(self, fault: str | None = None) -> None:
        """Warn that degrees are taken as they stand, and of a `fault` in them."""
        cure = f"{self.options.spell('project', 'auto')} solves in metres"
        self.warn(f"{DEGREES} {_PLANAR}; {fault or cure}")

    def skip(self, kind: str, count: int = 1) -> None:
        """Count rows that gave no demand."""
        self._skipped[kind] = self._skipped.get(kind, 0) + count

    def label(self, option: str, value: object = None) -> str:
        """An option as messages name it, with its value if that is text or a path."""
        name = self.options.spell(option).removesuffix("=")
        is_text = isinstance(value, str | os.PathLike)
        return f"{name} {quoted(os.fspath(cast(str, value)))}" if is_text else name

    @contextmanager
    def aside(self, option: str, value: object = None) -> Iterator["Notes"]:
        """Fresh notes for reading an option's value. Its errors and warnings name the option."""
        decimal, encoding = self.options.decimal, self.options.encoding
        own = Notes(Options(decimal=decimal, encoding=encoding, as_flags=self.options.as_flags))
        try:
            yield own
        except InputError as error:
            raise error.at(self.label(option, value)) from None
        for warning in own.warnings:
            self.warn(f"{self.label(option, value)}: {warning}")

    def of_steps(self, steps: Sequence[Facility], unit: str) -> Reading:
        """The reading of an input that has only points, and takes the rest from the options."""
        options, draft = self.options, self._draft(steps)
        if len(steps) == 1:
            self.warn_no_moves()
        elif options.move_cost is not None:
            link_in_order(draft, options)
        elif options.default_move_cost is not None and options.links is None:
            link_in_order(draft, options._replace(move_cost=options.default_move_cost))
        elif not options.given("max_move", "links"):
            raise InputError(
                f"there are {len(steps):,} steps, so give the cost of moving between them with "
                f"{options.spell('move_cost')}, or pool the rows with "
                f"{options.spell('columns', 'step=none')}"
            )
        elif options.links is None:
            self.warn(f"moves cost nothing, since there is no {options.spell('move_cost')}")
        problem = self.built(draft)
        self.details.update(rows=problem.demand_count, steps=len(steps))
        return self.of_problem(
            problem, [counted(problem.demand_count, unit), counted(len(steps), "step")]
        )

    def of_groups(self, facilities: Sequence[Facility], unit: str) -> Reading:
        """As `of_steps`, for named facilities that follow no order in time."""
        spell = self.options.spell
        for name in self.options.given("move_cost", "max_move"):
            raise InputError(
                f"{spell(name)} is for steps in time, and these facilities have no order; join "
                f"them with {spell('links')}, or read them with {spell('columns', 'step=NAME')}"
            )
        problem = self.built(self._draft(facilities))
        self.details.update(rows=problem.demand_count, facilities=len(facilities))
        return self.of_problem(
            problem, [counted(problem.demand_count, unit), counted(len(facilities), "facility")]
        )

    def _draft(self, facilities: Sequence[Facility]) -> Draft:
        options = self.options
        is_weightless = not any(any(facility.demands.weights) for facility in facilities)
        if is_weightless and not options.given("region", "fix"):
            raise InputError("every weight is 0, so a facility could be placed anywhere")
        if options.norm is None:
            raise InputError(
                f"this input names no norm, and there is no default; give "
                f"{options.spell('norm', 'l1')}, or l2, linf, lp:P, hex, polygon:R "
                "or a unit ball's vertices"
            )
        entries = [{"demands": f.demands, "name": f.name} for f in facilities]
        return Draft({"norm": options.norm, "facilities": entries})

    def built(self, draft: Draft) -> Problem:
        """The problem of a draft, with all that the options add to it."""
        from exactloc.readers.assembly import assembled

        return assembled(draft, self)

    def warn_no_moves(self) -> None:
        """Warn if a move cost was given for a single facility."""
        if self.options.move_cost is not None:
            self.warn(f"there is one facility, so {self.options.spell('move_cost')} has no effect")

    def of_problem(self, problem: Problem, sizes: Iterable[str]) -> Reading:
        """The reading of `problem`, whose summary ends with the given sizes and the weight."""
        weight = total(total(facility.demands.weights) for facility in problem.facilities)
        shown = fraction_text(weight)
        self.details["total_weight"] = shown
        if len(shown) > 24:
            shown = f"≈ {decimal_text(weight)}"
        self.phrases.append(", ".join([*sizes, f"total weight {shown}"]))
        if self._skipped:
            counts = ", ".join(counted(n, f"{kind} row") for kind, n in self._skipped.items())
            self.note("skipped_rows", self._skipped, f"skipped {counts}")
        return Reading(problem, "; ".join(self.phrases), self.details, tuple(self.warnings))


def counted(count: int, noun: str) -> str:
    """A count with its noun, in the plural where needed."""
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"
