"""Writes docs/reference/api.md from the docstrings: `python docs/api_reference.py`."""

import ast
import enum
import inspect
import re
import textwrap
from functools import cached_property
from importlib import import_module
from itertools import pairwise
from pathlib import Path

PACKAGES = (
    "exactloc",
    "exactloc.geometry",
    "exactloc.arrangement",
    "exactloc.figures",
    "exactloc_check",
    "exactloc_fuzz",
)
HEAD = """# Python API

These are all the public names. Each keeps working in every later release. This page is written from
the docstrings by `python docs/api_reference.py`, and `help()` shows them with examples.

- **Numbers in:** `int`, `str`, `Fraction`, `Decimal`, `mpq`, SymPy rationals, and NumPy scalars and
  arrays. A `float` means its shortest decimal, so `0.1` is 1/10.
- **Numbers out:** gmpy2's `mpq`. Adding a float to one gives an inexact `mpfr`. To format one,
  write `f"{float(q):.3f}"`. For a `Fraction`, use `Fraction(int(q.numerator), int(q.denominator))`.
- **Values** are immutable and picklable. They compare by content, except `OptimalSet` and
  `Arrangement`, which compute lazily.
- **Files** are replaced atomically. Only the commands know their input, and refuse to overwrite it.
- **Types:** the packages are typed for mypy and pyright, and install types for gmpy2. Each alias
  in a signature can be imported from its package.
"""


def public_objects():
    """(package, name, object) for every public name."""
    for package in PACKAGES:
        module = import_module(package)
        for name in module.__all__:
            yield package, name, getattr(module, name)


def members(cls):
    """The public methods and properties that a class defines, as (name, function, is property)."""
    for name, member in vars(cls).items():
        if name.startswith("_") and name not in ("__call__", "__contains__"):
            continue
        if isinstance(member, property | cached_property):
            yield name, member.fget if isinstance(member, property) else member.func, True
        elif inspect.isroutine(member):
            yield name, getattr(member, "__func__", member), False


def fields(cls):
    """The public fields of a class, with their annotations as written."""
    if issubclass(cls, enum.Enum):
        return {member.name: repr(member.value) for member in cls}
    [node] = ast.parse(textwrap.dedent(inspect.getsource(cls))).body
    declared = {n.target.id: _text(n.annotation) for n in node.body if isinstance(n, ast.AnnAssign)}
    return {name: kind for name, kind in declared.items() if not name.startswith("_")}


def constructor(cls):
    """The function that users call to make one, or None if it has only fields or none at all."""
    for name in ("__init__", "__new__"):
        function = getattr(vars(cls).get(name), "__func__", vars(cls).get(name))
        if inspect.isfunction(function) and function.__code__.co_filename == inspect.getfile(cls):
            return None if "Get one from" in cls.__doc__ else function
    return None


def _text(node):
    return str(node.value) if isinstance(node, ast.Constant) else ast.unparse(node)


def _signature(name, function, is_property=False):
    node = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    if is_property:
        return f"{name}: {_text(node.returns)}"
    for defaults in (node.args.defaults, node.args.kw_defaults):  # Show a named default's value.
        for k, default in enumerate(defaults):
            if isinstance(default, ast.Name):
                value = inspect.unwrap(function).__globals__[default.id]
                defaults[k] = ast.parse(repr(value), mode="eval").body
    arguments = re.sub(r"^(self|cls)(, )?", "", ast.unparse(node.args))
    arguments = re.sub(r": '([^']*)'", r": \1", arguments)
    returns = "" if function.__name__ in ("__init__", "__new__") else f" -> {_text(node.returns)}"
    return f"{name}({arguments}){returns}"


def _prose(thing):
    paragraphs = (inspect.getdoc(thing) or "").split("\n\n")
    return "\n\n".join(p for p in paragraphs if not p.lstrip().startswith(">>>"))


def _alias(package, name):
    """The definition of a type alias and the string below it, from where the package imports it."""
    tree = ast.parse(inspect.getsource(import_module(package)))
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    home = next(node.module for node in imports if name in [alias.name for alias in node.names])
    for node, after in pairwise(ast.parse(inspect.getsource(import_module(home))).body):
        if isinstance(node, ast.AnnAssign) and node.target.id == name:
            text = getattr(getattr(after, "value", None), "value", "")
            return [f"`{name} = {_text(node.value)}`", inspect.cleandoc(text) if text else ""]
    raise LookupError(f"{home} does not define the alias {name}")


def _entry(package, name, thing):
    if inspect.isfunction(thing):
        return [f"`{_signature(name, thing)}`", _prose(thing)]
    if not inspect.isclass(thing):
        return ["The release, as a string."] if name == "__version__" else _alias(package, name)
    parts = []
    if issubclass(thing, BaseException):
        parts.append(
            "Subclass of " + " and ".join(f"`{b.__name__}`" for b in thing.__bases__) + "."
        )
    elif function := constructor(thing):
        parts.append(f"`{_signature(name, function)}`")
    parts.append(_prose(thing))
    lines = [f"- `{field}: {kind}`" for field, kind in fields(thing).items()]
    for member, function, is_property in members(thing):
        summary = " ".join(_prose(function).split())
        lines.append(f"- `{_signature(member, function, is_property)}`  \n  {summary}".rstrip())
    return [*parts, "\n".join(lines)]


def page():
    """The text of docs/reference/api.md."""
    parts, homes = [HEAD.rstrip()], {}
    for package, name, thing in public_objects():
        if (title := f"## {package}") not in parts:
            parts += [title, _prose(import_module(package))]
        home = homes.setdefault(id(thing), package)
        parts.append(f"### `{name}`")
        parts += (
            _entry(package, name, thing) if home == package else [f"The same as `{home}.{name}`."]
        )
    return "\n\n".join(filter(None, parts)) + "\n"


if __name__ == "__main__":
    Path(__file__).parent.joinpath("reference", "api.md").write_text(page(), encoding="utf-8")
