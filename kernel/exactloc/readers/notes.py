"""What every reader returns: the problem, and how the input was understood."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from exactloc.errors import InputError
from exactloc.geometry.gauge import NormLike
from exactloc.geometry.rationals import decimal_text, fraction_text, total
from exactloc.model.problem import Problem
from exactloc.model.terms import Facility
from exactloc.readers.options import Options

Family: TypeAlias = Literal["x/y", "lon/lat", "easting/northing"]
"""What the names of the two coordinates say about them."""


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
        self.demand_names: Sequence[str] | None = None  # through the facilities in their order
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
        """Warn that geographic coordinates are not projected."""
        self.warn(
            f"{what} are treated as planar coordinates, so costs are not distances on the Earth; "
            "project the points first if that matters"
        )

    def skip(self, kind: str, count: int = 1) -> None:
        """Count rows that gave no demand."""
        self._skipped[kind] = self._skipped.get(kind, 0) + count

    def of_steps(self, steps: Sequence[Facility], unit: str) -> Reading:
        """The reading of an input that has only points, and takes the rest from the options."""
        options = self.options
        norm = self._norm(steps)
        if len(steps) == 1:
            self.warn_no_moves()
            problem = Problem(steps, norm=norm)
        elif options.move_cost is None:
            raise InputError(
                f"there are {len(steps):,} steps, so give the cost of moving between them with "
                f"{options.spell('move_cost')}, or pool the rows with "
                f"{options.spell('columns', 'step=none')}"
            )
        else:
            problem = Problem.trajectory(steps, move_cost=options.move_cost, norm=norm)
        self.details.update(rows=problem.demand_count, steps=len(steps))
        return self.of_problem(
            problem, [counted(problem.demand_count, unit), counted(len(steps), "step")]
        )

    def of_groups(self, facilities: Sequence[Facility], unit: str) -> Reading:
        """As `of_steps`, for named facilities that follow no order in time."""
        problem = Problem(facilities, norm=self._norm(facilities))
        self.details.update(rows=problem.demand_count, facilities=len(facilities))
        return self.of_problem(
            problem, [counted(problem.demand_count, unit), counted(len(facilities), "facility")]
        )

    def _norm(self, facilities: Sequence[Facility]) -> NormLike:
        options = self.options
        if not any(any(facility.demands.weights) for facility in facilities):
            raise InputError("every weight is 0, so a facility could be placed anywhere")
        if options.norm is None:
            raise InputError(
                f"this input names no norm, and there is no default; give "
                f"{options.spell('norm', 'l1')}, or linf, hex, polygon:R or a unit ball's vertices"
            )
        return options.norm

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
