"""The checker's modules joined into one script, to attach to a paper."""

import ast
from importlib.resources import files

from exactloc.version import __version__

_MODULES = (
    "certificate",
    "numerals",
    "rule",
    "form",
    "bounds/claim",
    "bounds/columns",
    "bounds/lengths",
    "bounds/terms",
    "bounds/rule",
    "bounds/form",
    "bounds/location_error",
    "scaling",
    "rows",
    "meter",
    "path/claim",
    "path/rule",
    "path/form",
    "path/statement",
    "regions/claim",
    "regions/faces",
    "regions/rule",
    "regions/form",
    "regions/statement",
    "values",
    "problem_reader",
    "reader",
    "bounds/reader",
    "path/reader",
    "regions/reader",
    "identity",
    "summary",
    "verdict",
    "streams",
    "progress",
    "command",
)
_HEAD = f'''#!/usr/bin/env python3
"""The certificate checker of exactloc {__version__}, as one file. MIT licence.

Usage: python3 THIS_FILE CERTIFICATE

It needs Python 3.11 or later and nothing else. The parts headed "rule" are the mathematics.
"""
'''


def single_file_checker() -> str:
    """The checker's own source, unchanged but that its modules no longer import each other."""
    parts = [_HEAD]
    for module in _MODULES:
        source = files("exactloc_check").joinpath(f"{module}.py").read_text(encoding="utf-8")
        lines = source.splitlines()
        for node in reversed(ast.parse(source).body):
            if isinstance(node, ast.ImportFrom) and node.level:
                del lines[node.lineno - 1 : node.end_lineno]
        parts.append("\n".join([f"# {f' {module} ':=^96}", *lines, ""]))
    parts.append('if __name__ == "__main__":\n    sys.exit(main())\n')
    return "\n\n".join(parts)
