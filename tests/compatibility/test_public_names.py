"""The public names, signatures and flags, pinned in public-names.txt.

A pinned line may gain optional parameters, and may otherwise never change. To pin additions, run
`PYTHONPATH=docs python tests/compatibility/test_public_names.py` and read the diff.
"""

import builtins
import inspect
import re
import typing
from pathlib import Path

import click

from api_reference import constructor, fields, members, page, public_objects
from exactloc.cli.group import exactloc
from exactloc_fuzz.cli.commands import group

PIN = Path(__file__).with_name("public-names.txt")


def parameters(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def python_names():
    for package, name, thing in public_objects():
        path = f"{package}.{name}"
        function = constructor(thing) if inspect.isclass(thing) else thing
        yield path + (parameters(function) if inspect.isfunction(function) else "")
        if inspect.isclass(thing):
            yield from (f"{path}.{field}" for field in fields(thing))
            for member, function, is_property in members(thing):
                yield f"{path}.{member}{'' if is_property else parameters(function)}"


def flags():
    for program, commands in [("exactloc", exactloc), ("exactloc-fuzz", group)]:
        context = click.Context(commands)
        for name in commands.list_commands(context):
            for parameter in commands.get_command(context, name).params:
                is_option = isinstance(parameter, click.Option)
                spellings = parameter.opts + parameter.secondary_opts if is_option else ["ARGUMENT"]
                choices = getattr(parameter.type, "choices", [""])
                yield from (f"{program} {name} {s} {c}".strip() for s in spellings for c in choices)


def test_the_public_surface_is_the_pinned_one():
    assert [*python_names(), *flags()] == PIN.read_text(encoding="utf-8").splitlines()


def test_the_api_reference_is_up_to_date():
    assert (Path(__file__).parents[2] / "docs" / "reference" / "api.md").read_text(
        encoding="utf-8"
    ) == page()


def test_the_api_reference_defines_each_type_that_it_uses():
    signatures = re.findall(r"^(?:- )?`([^`]+)`", page(), re.MULTILINE)
    used = set(re.findall(r"(?<![\w.'])[A-Z][a-z]\w+", " ".join(signatures)))
    theirs = {*dir(builtins), *dir(typing), "DataFrame", "GeoDataFrame", "NDArray"}
    theirs |= {"Axes", "Decimal", "Executor", "Figure", "Fraction", "Path", "PathLike"}
    assert used - theirs <= {name for _, name, _ in public_objects()}


if __name__ == "__main__":
    PIN.write_text("\n".join([*python_names(), *flags(), ""]), encoding="utf-8")
