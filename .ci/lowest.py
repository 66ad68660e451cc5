"""Print each dependency that users install, pinned to the lower bound in pyproject.toml."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
extras = [names for extra, names in project["optional-dependencies"].items() if extra != "dev"]
for names in [project["dependencies"], *extras]:
    for name in names:
        if not name.startswith("exactloc["):
            package, bound = name.split(">=")
            print(f"{package}=={bound}")
