"""Writing a figure so that the same figure always gives the same bytes."""

import io
import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, TypeAlias

import matplotlib
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from exactloc.errors import InputError, InputWarning, quoted
from exactloc.files import FilePath, replacing, require_path
from exactloc.readers.library_warnings import caught_warnings

FigureFormat: TypeAlias = Literal["svg", "pdf", "png"]
"""The name of a format in which a figure is written."""

_METADATA: dict[str, dict[str, str | None]] = {
    "svg": {"Creator": None, "Date": None, "Format": None, "Type": None},
    "pdf": {"Creator": "exactloc", "CreationDate": None},
    "png": {"Software": "exactloc"},
}
_MAX_PIXELS = 10**8
_PAD = 0.06  # inches
_settings = threading.RLock()


def save(figure: Figure, path: FilePath, *, to: FigureFormat | None = None, dpi: int = 300) -> None:
    """Write a figure atomically, with real text, no date, and no blank space above or below.

    `to` is "svg", "pdf" or "png", and by default the end of the file's name. In SVG and PDF,
    `dpi` matters only to layers with thousands of marks, which are embedded as images.
    """
    if not isinstance(figure, Figure):
        raise InputError(f"expected a matplotlib Figure, found {quoted(figure)}")
    kind = format_of(path, to)
    with sole_use(kind):
        content = rendered(figure, kind, dpi)
    with replacing(path) as stream:
        stream.write(content)


def format_of(path: FilePath, to: str | None) -> str:
    """The format that is asked for, by name or by the end of the path."""
    require_path(path)
    if to is None:
        to = os.path.splitext(path)[1][1:].lower()
        if to not in _METADATA:
            raise InputError(
                f"{os.fspath(path)}: the name does not tell the format; end it in .svg, .pdf or "
                ".png, or give --to (in Python, to)"
            )
    if not isinstance(to, str) or to not in _METADATA:
        raise InputError(f"unknown format {quoted(to)}; use one of {', '.join(_METADATA)}")
    return to


def require_resolution(dpi: int, square_inches: float) -> None:
    """Refuse a resolution that shows nothing, or that would exhaust the memory."""
    if type(dpi) is not int or not 30 <= dpi <= 2400:
        raise InputError(f"dpi: expected a whole number from 30 to 2400, found {quoted(dpi)}")
    if square_inches * dpi**2 > _MAX_PIXELS:
        raise InputError(f"dpi: at this width, {dpi} needs more than {_MAX_PIXELS:,} pixels")


@contextmanager
def sole_use(to: str) -> Iterator[None]:
    """Keep other threads' figures waiting, and turn all warnings of missing letters into one.

    matplotlib's settings and Python's warning filters belong to the whole process. Two threads
    that swapped them at once would each put back what the other had set.
    """
    # matplotlib blames its warnings on its caller, which is this package.
    with _settings, caught_warnings("exactloc") as caught:
        yield
    others = [message for message in caught if "missing from" not in message]
    for message in dict.fromkeys(others):
        warnings.warn(message, stacklevel=4)
    if len(others) < len(caught) and to != "svg":  # An SVG's viewer brings its own fonts.
        message = "the font lacks some letters of a name, which are drawn as boxes; SVG keeps them"
        warnings.warn(message, InputWarning, stacklevel=4)


def rendered(figure: Figure, to: str, dpi: int) -> bytes:
    """The content of the file. Call it under `sole_use`."""
    width = figure.get_figwidth()
    require_resolution(dpi, width * figure.get_figheight())
    stream = io.BytesIO()
    # Journals refuse matplotlib's default Type 3 fonts, and SVG ids are random without a salt.
    with matplotlib.rc_context(
        {"svg.fonttype": "none", "svg.hashsalt": "exactloc", "pdf.fonttype": 42}
    ):
        if figure.get_layout_engine() is not None:
            figure.draw_without_rendering()
        used = figure.get_tightbbox().padded(_PAD)
        box = Bbox.from_extents(min(used.x0, 0), used.y0, max(used.x1, width), used.y1)
        require_resolution(dpi, box.width * box.height)
        figure.savefig(stream, format=to, dpi=dpi, bbox_inches=box, metadata=_METADATA[to])
    return stream.getvalue()
