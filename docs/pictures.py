"""Remake docs/images by running the commands that the manual's pages show.

Run `python docs/pictures.py`. A picture belongs to the page whose commands write it with `-o`.
"""

import re
import shutil
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent / "tests"))

from test_docs import PAGES, pictures_of, run_page  # noqa: E402


def compact(svg: str) -> str:
    """Without indentation, and with coordinates to a hundredth of a point. Text stays as it is."""
    svg = re.sub(r' d="[^"]*"', lambda way: re.sub(r"(\.\d\d)\d+", r"\1", way[0]), svg)
    return re.sub(r" *\n *", "\n", svg)


def main() -> None:
    """Run each page that makes a picture in a folder of its own, and keep the pictures."""
    for page in PAGES:
        if names := pictures_of(page):
            with TemporaryDirectory() as folder, chdir(folder):
                shutil.copytree(DOCS.parent / "examples", "examples")
                run_page(page, until=names)
                for name in names:
                    svg = compact(Path(name).read_text("utf-8"))
                    (DOCS / "images" / name).write_text(svg, "utf-8", newline="\n")
                    print(name)


if __name__ == "__main__":
    main()
