"""Judging one run of a solver, in exact arithmetic."""

from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from exactloc.errors import InputError
from exactloc.geometry.rationals import decimal_text
from exactloc.results.solution import Solution
from exactloc.writers.report import number_text
from exactloc_fuzz.judge.answers import Answer, Declined, read_answer
from exactloc_fuzz.judge.flows import flow_fault
from exactloc_fuzz.judge.tolerance import NO_ALLOWANCE, allowance_for
from exactloc_fuzz.run.reply import Reply, Verdict


@dataclass(frozen=True)
class Judgement:
    """A verdict with its evidence.

    `solution` is our certified optimum, and holds the problem. `output` and `log` are what the
    solver printed. `gap` is the exact cost of its locations less the optimum, if it gave any.
    `label` is the text that it put under that key.
    """

    verdict: Verdict
    reason: str
    solution: Solution = field(repr=False)
    output: str = field(repr=False)
    log: str = field(repr=False)
    gap: mpq | None = None
    label: str | None = field(default=None, repr=False)


def judge(solution: Solution, reply: Reply, tolerance: mpq) -> Judgement:
    """The verdict on a reply to the solution's problem. Any optimum and any valid flow pass."""
    blank = Judgement(Verdict.CORRECT, "", solution, reply.output, reply.log)
    if reply.failure is not None:
        return replace(blank, verdict=reply.failure, reason=reply.cause)
    try:
        answer = read_answer(reply.output, solution.problem)
    except InputError as error:
        return replace(blank, verdict=Verdict.MALFORMED_OUTPUT, reason=str(error))
    if isinstance(answer, Declined):
        return replace(blank, verdict=Verdict.UNSUPPORTED, reason=answer.reason)
    gap = solution.problem.cost(answer.locations) - solution.objective
    verdict, reason = _weigh(solution, answer, gap, tolerance)
    return replace(blank, verdict=verdict, reason=reason, gap=gap, label=answer.label)


def _weigh(solution: Solution, answer: Answer, gap: mpq, tolerance: mpq) -> tuple[Verdict, str]:
    optimum = solution.objective
    parts = {
        "locations": True,
        "objective": answer.objective is not None,
        "demand_flows": bool(answer.demand_flows),
        "link_flows": bool(answer.link_flows),
    }
    rounded = {key for key, given in parts.items() if given and key not in answer.exact}
    allowance = allowance_for(solution, tolerance) if rounded else NO_ALLOWANCE

    room = allowance.cost if "locations" in rounded else mpq(0)
    if gap > room:
        return Verdict.NOT_OPTIMAL, (
            f"the locations cost {number_text(optimum + gap)}, and the optimum is "
            f"{number_text(optimum)}: a gap of {number_text(gap)} {_allowed(room)}"
        )
    room = allowance.cost if rounded & {"locations", "objective"} else mpq(0)
    stated = answer.objective
    if stated is not None and not optimum - room <= stated <= optimum + gap + room:
        return Verdict.WRONG_OBJECTIVE, (
            f"the stated objective is {number_text(stated)}, but the locations cost "
            f"{number_text(optimum + gap)} {_allowed(room)}"
        )
    flow_room = allowance if rounded - {"objective"} else NO_ALLOWANCE
    if fault := flow_fault(solution.problem, answer, flow_room):
        return Verdict.INVALID_FLOW, fault
    within = f", within a gap of {decimal_text(gap, 3)} {_allowed(allowance.cost)}" if gap else ""
    return Verdict.CORRECT, f"the locations attain the optimum {number_text(optimum)}{within}"


def _allowed(room: mpq) -> str:
    return f"(allowed error {decimal_text(room, 3)})"
