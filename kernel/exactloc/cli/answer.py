"""What `exactloc solve` prints. Each part is imported when it is asked for, for a quick start."""

from typing import TYPE_CHECKING, NamedTuple

from exactloc.geometry.vector import Vector
from exactloc.readers.notes import Reading
from exactloc.results.solution import Solution
from exactloc.writers.report import printable, solution_json, solution_text

if TYPE_CHECKING:
    from exactloc.results.infeasibility import InfeasibleError


class Request(NamedTuple):
    """The input, and what the user wants to know beside the optimum."""

    reading: Reading
    all_optima: bool
    trace: bool
    at: tuple[Vector, ...] | None = None

    def json(self, result: "Solution | InfeasibleError") -> dict[str, object]:
        """The object that `--json` prints."""
        if not isinstance(result, Solution):
            conflict = list(map(str, result.conflict))
            return {"infeasible": True, "conflict": conflict, "input": self.reading.details}
        document = {**solution_json(result), "input": self.reading.details}
        if result.problem.metadata.projection is not None:
            from exactloc.writers.lonlat import projection_json

            document |= projection_json(result)
        if self.at is not None:
            from exactloc.writers.deciding_report import assessment_json

            document["at"] = assessment_json(result.at(self.at))
        if self.all_optima:
            from exactloc.writers.optimal_set import optimal_set_json

            document["optimal_set"] = optimal_set_json(result)
        if self.trace:
            from exactloc.writers.trace import trace_json

            document["trace"] = trace_json(result.trace)
        return document

    def text(self, result: "Solution | InfeasibleError") -> str:
        """The same for people."""
        head = f"input: {printable(self.reading.summary)}\n"
        if not isinstance(result, Solution):
            from exactloc.writers.deciding_report import infeasibility_text

            return head + infeasibility_text(result)
        sections = [head + solution_text(result)]
        if result.problem.metadata.projection is not None:
            from exactloc.writers.lonlat import projection_text

            sections.append(projection_text(result))
        if self.at is not None:
            from exactloc.writers.deciding_report import assessment_text

            sections.append(assessment_text(result.problem, result.at(self.at)))
        if self.all_optima:
            from exactloc.writers.optimal_set import optimal_set_text

            sections.append(optimal_set_text(result))
        elif result.is_unique is False:
            sections.append("the optimum is not unique; --all describes every optimal placement")
        if self.trace:
            from exactloc.writers.trace import trace_text

            sections.append(trace_text(result.trace))
        return "\n\n".join(sections)
