"""The manual's table of combinations is true, cell by cell."""

import re

import pytest

from support import EXAMPLE, ROOT

FEATURES = {
    "sum under polygons": [],
    "`l2`, `lp:P`": ["--norm", "l2"],
    "another objective": ["--objective", "top:2"],
    "regions and limits": ["--max-move", "5"],
    "forbidden polygons": ["--forbid", "[[2,8],[4,8],[4,10],[2,10]]"],
}
PAGE = (ROOT / "docs" / "reference" / "combinations.md").read_text(encoding="utf-8")
HEAD, _, *ROWS = (
    [cell.strip() for cell in line.split("|")[1:-1]] for line in PAGE.split("\n\n")[2].splitlines()
)
CELLS = [
    pytest.param(use.strip("`"), feature, cell, id=f"{use} with {feature}".replace("`", ""))
    for use, *cells in ROWS
    for feature, cell in zip(HEAD[1:], cells, strict=True)
]


@pytest.mark.parametrize(("use", "feature", "cell"), CELLS)
def test_a_combination_works_or_is_refused_with_a_way_out(cli, tmp_path, use, feature, cell):
    command, *options = use.split()
    file = tmp_path / ("result.svg" if command == "plot" else "result.v")
    if command in ("export", "plot"):
        options += ["-o", file]
    status, out, err = cli(command, EXAMPLE, *options, *FEATURES[feature])
    if cell.startswith("yes"):
        assert (status, err) == (0, "")
        assert file.stat().st_size if file in options else "verified" in out
    else:
        assert (cell, status, out, file.exists()) == ("no", 2, "", False)
        assert re.fullmatch(r"error: .+; (use|give|leave|the default method)\b.+\n", err)
