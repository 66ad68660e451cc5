"""docs/background/paper.md names only what exists, and leaves out no numbered item."""

import re

import exactloc
from exactloc import arrangement, geometry
from support import ROOT

PAGE = (ROOT / "docs" / "background" / "paper.md").read_text(encoding="utf-8")
MAP = PAGE[PAGE.index("### §2") : PAGE.index("## The two algorithms")]
ROWS = [line.split(" | ") for line in MAP.splitlines() if "`test_" in line]


def test_every_named_test_exists():
    sources = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    named = set(re.findall(r"`(test_\w+)`", PAGE))
    assert named
    assert named <= set(re.findall(r"def (test_\w+)", sources))


def test_every_named_function_is_public():
    for name in re.findall(r"`([\w.]+)`", " ".join(row[1] for row in ROWS)):
        owner, _, member = name.partition(".")
        home = next(
            module for module in (exactloc, arrangement, geometry) if owner in module.__all__
        )
        value = getattr(home, owner)
        assert not member or hasattr(value, member) or member in value.__annotations__, name


def test_every_numbered_item_has_a_row():
    listed = set(re.findall(r"\d\.\d+", " ".join(row[0] for row in ROWS)))
    last = {2: 8, 3: 9, 4: 16}
    assert listed == {f"{section}.{k + 1}" for section in last for k in range(last[section])}
