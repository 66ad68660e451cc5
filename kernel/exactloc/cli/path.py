"""exactloc path"""

import json
from collections.abc import Callable, Iterable
from os.path import realpath

import click

from exactloc.cli.answer import Request
from exactloc.cli.export import print_bytes
from exactloc.cli.progress import status_line
from exactloc.cli.source import Source, certified_path, reads_input
from exactloc.readers.notes import Reading
from exactloc.results.infeasibility import InfeasibleError
from exactloc.results.path import OptimalPath, factor_range, path
from exactloc.writers.exporting import encoded, export
from exactloc.writers.path import path_json, path_text
from exactloc.writers.report import printable


def ranges(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command --from and --to, passed as `start` and `end`: each text, or None."""
    first = click.option("--from", "start", metavar="T", help="The least link factor; default 0.")
    last = click.option(
        "--to", "--until", "end", metavar="T", help="The greatest link factor; default none."
    )
    return first(last(command))


def path_of(
    source: Source, start: str | None, end: str | None, report: Callable[[str], None]
) -> tuple[Reading, OptimalPath]:
    """A certificate's own path, unless a range is asked for; otherwise a new one."""
    reading = _reading(source, start, end)
    return reading, _path(reading, start, end, report)


def _reading(source: Source, start: str | None, end: str | None) -> Reading:
    factor_range(0 if start is None else start, end, ("--from", "--to"))  # Before a long read.
    return source.for_path().load()


def _path(
    reading: Reading, start: str | None, end: str | None, report: Callable[[str], None]
) -> OptimalPath:
    if start is None and end is None and (found := certified_path(reading)) is not None:
        return found
    return path(reading.problem, start=0 if start is None else start, end=end, progress=report)


@click.command("path")
@reads_input()
@ranges
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option(
    "--certificate", metavar="FILE", help="Write the certificate to FILE; - prints it alone."
)
@click.option("--csv", metavar="FILE", help="Write a row per piece and facility; - prints alone.")
@click.option("--latex", metavar="FILE", help="Write the tables as LaTeX; - prints them alone.")
def command(
    source: Source, start: str | None, end: str | None, as_json: bool, **given: str | None
) -> None:
    """Find the optimum for every link factor t, and have it checked.

    Every link's weight is multiplied by t. A table needs no --move-cost: t is the move cost.
    INPUT is a problem in any form that `solve` reads, with the objective sum under polygons.
    """
    if end is not None and end.isalpha():  # In the other commands, --to is a format.
        raise click.UsageError(
            f"--to: {printable(end)} is not a link factor; leave it out for all t, "
            "and choose the output with --json, --csv FILE or --latex FILE"
        )
    files = {kind: name for kind, name in given.items() if name is not None and name != "-"}
    alone = [kind for kind, name in given.items() if name == "-"]
    _require_room(source, files, len(alone) + as_json)
    with status_line("reading") as report:
        reading = _reading(source, start, end)
        result: OptimalPath | InfeasibleError
        try:
            result = _path(reading, start, end, report)
        except InfeasibleError as error:
            if alone not in ([], ["certificate"]):
                raise
            result, files = error, {k: name for k, name in files.items() if k == "certificate"}
        report("writing")
        content = _alone(result, alone[0]) if alone else ()
        output = "" if alone else _described(reading, result, as_json)
        for kind, name in files.items():
            _write(result, kind, name)
    if files and not alone and not as_json:
        output += "\n" + "".join(f"{kind}: {printable(name)}\n" for kind, name in files.items())
    print(output, end="")
    print_bytes(content)
    if isinstance(result, InfeasibleError):
        raise click.exceptions.Exit(1)


def _require_room(source: Source, files: dict[str, str], printed: int) -> None:
    if printed > 1:
        raise click.UsageError("only one of --json and the outputs given as - can be printed")
    for name in files.values():
        source.protect(name)
    if len(set(map(realpath, files.values()))) < len(files):
        raise click.UsageError("two outputs are given the same file")


def _described(reading: Reading, result: OptimalPath | InfeasibleError, as_json: bool) -> str:
    if isinstance(result, InfeasibleError):
        request = Request(reading, all_optima=False, trace=False)
        return (json.dumps(request.json(result)) if as_json else request.text(result)) + "\n"
    if as_json:
        return json.dumps({**path_json(result), "input": reading.details}) + "\n"
    return f"input: {printable(reading.summary)}\n{path_text(result)}\n"


def _alone(result: OptimalPath | InfeasibleError, kind: str) -> Iterable[bytes]:
    if kind == "certificate" or isinstance(result, InfeasibleError):
        return [json.dumps(result.certificate).encode() + b"\n"]
    return encoded(result, kind)


def _write(result: OptimalPath | InfeasibleError, kind: str, name: str) -> None:
    if kind == "certificate" or isinstance(result, InfeasibleError):
        result.write_certificate(name)
    else:
        export(result, name, to="csv" if kind == "csv" else "latex")
