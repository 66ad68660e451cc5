"""Judging one run of a solver, on proved bounds and in exact arithmetic."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.rationals import decimal_text
from exactloc.limits import MAX_PROVED_DIGITS
from exactloc.model.problem import Problem
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.solution import Solution
from exactloc.writers.report import number_text
from exactloc_fuzz.judge.answers import Answer, Declined, NoPlacement, read_answer
from exactloc_fuzz.judge.decimals import half_unit, is_rounded_optimum
from exactloc_fuzz.judge.feasibility import misses
from exactloc_fuzz.judge.flows import flow_fault
from exactloc_fuzz.judge.reference import Reference, refinements
from exactloc_fuzz.judge.tolerance import NO_ALLOWANCE, Allowance, allowance_for
from exactloc_fuzz.run.reply import Reply, Verdict


@dataclass(frozen=True)
class Judgement:
    """A verdict with its evidence.

    `solution` is our certified optimum, or for an infeasible problem the `InfeasibleError`.
    `output` and `log` are what the solver printed, and `label` is the text under that key.
    `gap` is what its locations cost beyond the optimum; under a curved norm, a proved lower bound
    on that. `too_few_decimals` says that a right answer would round to the solver's.
    """

    verdict: Verdict
    reason: str
    solution: Solution | InfeasibleError = field(repr=False)
    output: str = field(repr=False)
    log: str = field(repr=False)
    gap: mpq | None = None
    label: str | None = field(default=None, repr=False)
    too_few_decimals: bool = field(default=False, repr=False)

    @property
    def problem(self) -> Problem:
        """The problem that the solver was given."""
        return self.solution.problem

    @property
    def relative_gap(self) -> mpq | None:
        """`gap` over the optimum, or None if there is no gap or the optimum is 0."""
        if self.gap is None or isinstance(self.solution, InfeasibleError):
            return None
        return self.gap / self.solution.upper_bound if self.solution.upper_bound else None


def judge(reference: Reference, reply: Reply, tolerance: mpq) -> Judgement:
    """The verdict on a reply to the reference's problem. Any optimum and any valid flow pass."""
    blank = Judgement(Verdict.CORRECT, "", reference, reply.output, reply.log)
    if reply.failure is not None and not _exits_as_infeasible(reply, reference.problem):
        return replace(blank, verdict=reply.failure, reason=reply.cause)
    try:
        answer = read_answer(reply.output, reference.problem)
    except InputError as error:
        return replace(blank, verdict=Verdict.MALFORMED_OUTPUT, reason=str(error))
    if isinstance(answer, Declined):
        return replace(blank, verdict=Verdict.UNSUPPORTED, reason=answer.reason)
    blank = replace(blank, label=answer.label)
    if isinstance(answer, NoPlacement):
        if isinstance(reference, InfeasibleError):
            return replace(blank, reason="the problem is infeasible, as the solver says")
        reason = "the solver calls the problem infeasible, but our locations meet every constraint"
        return replace(blank, verdict=Verdict.WRONGLY_INFEASIBLE, reason=reason)
    return _Scales(answer, tolerance, allowance_for(reference, tolerance)).weigh(blank)


def _exits_as_infeasible(reply: Reply, problem: Problem) -> bool:
    """A command may signal that answer with its exit status too, as `exactloc solve` does."""
    with suppress(InputError):
        answer = read_answer(reply.output, problem)
        return reply.failure is Verdict.CRASH and isinstance(answer, NoPlacement)
    return False


@dataclass(frozen=True)
class _Scales:
    """Weighs an answer that has locations."""

    answer: Answer
    tolerance: mpq
    allowance: Allowance

    def weigh(self, blank: Judgement) -> Judgement:
        room = self._room("locations")
        if missed := next(misses(blank.problem, self.answer.locations, room.length), None):
            reason = f"the locations break the constraint {missed} {_allowed(room.length)}"
            return self._against_locations(blank, Verdict.INFEASIBLE_ANSWER, reason)
        if isinstance(blank.solution, InfeasibleError):
            reason = f"the problem is infeasible, but only by rounding {_allowed(room.length)}"
            return replace(blank, reason=reason)
        solution, low, high = self._decided(blank.solution, room.cost)
        gap = max(low - solution.upper_bound, mpq(0))
        blank = replace(blank, solution=solution, gap=gap)
        optimum = self._text(solution.upper_bound)
        if gap > room.cost:
            reason = (
                f"the locations cost {self._text(low)}, and the optimum is {optimum}: "
                f"a gap of {self._text(gap)} {_allowed(room.cost)}"
            )
            return self._against_locations(blank, Verdict.NOT_OPTIMAL, reason)
        if fault := self._against_objective(blank, min(solution.lower_bound, low), low, high):
            return fault
        flow_room = self._room("locations", "demand_flows", "link_flows")
        if broken := flow_fault(blank.problem, self.answer, flow_room):
            return replace(blank, verdict=Verdict.INVALID_FLOW, reason=broken)
        within = f", within a gap of {decimal_text(gap, 3)} {_allowed(room.cost)}" if gap else ""
        return replace(blank, reason=f"the locations attain the optimum {optimum}{within}")

    def _room(self, *keys: str) -> Allowance:
        return NO_ALLOWANCE if self.answer.rounded.isdisjoint(keys) else self.allowance

    def _text(self, value: mpq) -> str:
        return decimal_text(value) if "locations" in self.answer.rounded else number_text(value)

    def _decided(self, first: Solution, room: mpq) -> tuple[Solution, mpq, mpq]:
        """Bounds on the optimum and on the answer's cost that show whether its gap is over `room`.

        No bounds show it if the two are equal and irrational. So the digits stop far beyond those
        of the answer, and it then passes.
        """
        at = self.answer.locations
        written = max(c.denominator.num_digits() for point in at for c in point)
        for solution, digits in refinements(first, min(100 + 3 * written, MAX_PROVED_DIGITS)):
            low, high = solution.problem.cost_bounds(at, min(digits + 8, MAX_PROVED_DIGITS))
            if high - solution.lower_bound <= room or low - solution.upper_bound > room:
                break
        return solution, low, high

    def _against_locations(self, blank: Judgement, verdict: Verdict, reason: str) -> Judgement:
        is_rounded = (
            "locations" in self.answer.places
            and isinstance(blank.solution, Solution)
            and is_rounded_optimum(blank.solution, self.answer, self.allowance.cost)
        )
        return _fault(blank, verdict, reason, is_rounded)

    def _against_objective(
        self, blank: Judgement, least: mpq, low: mpq, high: mpq
    ) -> Judgement | None:
        """The locations cost from `low` to `high`, and the objective may be as low as `least`."""
        if (stated := self.answer.objective) is None:
            return None
        room = self._room("locations", "objective").cost
        error = max(least - stated, stated - high)
        places = self.answer.places.get("objective")
        if places is not None:  # With tiny weights, six decimals of the cost are all zeros.
            room = max(room, min(self.tolerance, room + half_unit(places, 0)))
        if error <= room:
            return None
        shown = number_text(stated) if places is None else decimal_text(stated, 17)
        reason = (
            f"the stated objective is {shown}, but the locations cost "
            f"{self._text(low)} {_allowed(room)}"
        )
        is_rounded = places is not None and error <= room + half_unit(places)
        return _fault(blank, Verdict.WRONG_OBJECTIVE, reason, is_rounded)


def _fault(blank: Judgement, verdict: Verdict, reason: str, is_rounded: bool) -> Judgement:
    if is_rounded:
        reason = f"too few decimals: a right answer rounds to this one, so print more; {reason}"
    return replace(blank, verdict=verdict, reason=reason, too_few_decimals=is_rounded)


def _allowed(room: mpq) -> str:
    return f"(allowed error {decimal_text(room, 3)})"
