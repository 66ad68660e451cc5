"""exactloc solve"""

import json

import click

from exactloc.cli.progress import status_line
from exactloc.cli.source import Source, reads_input
from exactloc.readers.reading import Reading
from exactloc.results.methods import METHODS, Method, solve
from exactloc.results.solution import Solution
from exactloc.writers.report import printable, solution_json, solution_text


@click.command("solve")
@reads_input()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option(
    "--certificate", metavar="FILE", help="Write the certificate to FILE; - prints it alone."
)
@click.option("--all", "all_optima", is_flag=True, help="Describe all optimal solutions.")
@click.option("--trace", is_flag=True, help="List the update steps; implies descent unless hybrid.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    show_default=True,
    help="auto solves any problem; descent and hybrid are the paper's Algorithms 4.1 and 4.4.",
)
@click.option("--stored", is_flag=True, help="Let descent or hybrid store the whole arrangement.")
def command(
    source: Source,
    as_json: bool,
    certificate: str | None,
    all_optima: bool,
    trace: bool,
    method: Method,
    stored: bool,
) -> None:
    """Find an exact optimum, and have it checked.

    INPUT is a problem file, a text table, an xlsx workbook, GeoJSON, TSPLIB, CVRPLIB, or - for
    standard input.
    """
    if trace and method == "auto":
        method = "descent"  # Only the paper's algorithms have update steps.
    if certificate == "-":
        if as_json or all_optima or trace:
            raise click.UsageError("--certificate - leaves no room for --json, --all or --trace")
        print(json.dumps(solve(source.load().problem, method, stored=stored).certificate))
        return
    if certificate is not None:
        source.protect(certificate)
    with status_line("reading") as report:
        reading = source.load()
        solution = solve(reading.problem, method, stored=stored, progress=report)
        report("describing the result")
        output = (_json if as_json else _text)(reading, solution, all_optima, trace)
        if certificate is not None:
            report("writing the certificate")
            solution.write_certificate(certificate)
    print(output)
    if certificate is not None and not as_json:
        print(f"\ncertificate: {printable(certificate)}")


def _json(reading: Reading, solution: Solution, all_optima: bool, trace: bool) -> str:
    document = {**solution_json(solution), "input": reading.details}
    if all_optima:
        from exactloc.writers.optimal_set import optimal_set_json

        document["optimal_set"] = optimal_set_json(solution)
    if trace:
        from exactloc.writers.trace import trace_json

        document["trace"] = trace_json(solution.trace)
    return json.dumps(document)


def _text(reading: Reading, solution: Solution, all_optima: bool, trace: bool) -> str:
    sections = [f"input: {printable(reading.summary)}\n{solution_text(solution)}"]
    if all_optima:
        from exactloc.writers.optimal_set import optimal_set_text

        sections.append(optimal_set_text(solution))
    if trace:
        from exactloc.writers.trace import trace_text

        sections.append(trace_text(solution.trace))
    return "\n\n".join(sections)
