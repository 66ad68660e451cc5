"""Panels on a page of a given width, in rows."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

_MARGIN, _GAP = 0.65, 0.09  # inches beside a panel: a first guess for its numbers, and blank


class Layout:
    """Rows of Axes, each given by its share of the width.

    Equal scales decide a panel's height, so the rows are put in their places only after drawing.
    Saving then trims the page to what is on it.
    """

    def __init__(self, width: float, *rows: Sequence[float]) -> None:
        self.figure = Figure((width, width))
        self.rows: list[list[Axes]] = []
        for shares in rows:
            room = 1 - _MARGIN * len(shares) / width
            lefts = [sum(shares[:k]) for k in range(len(shares))]
            places = [(x, 0, room * share, 1) for x, share in zip(lefts, shares, strict=True)]
            self.rows.append([self.figure.add_axes(place, anchor="N") for place in places])

    @property
    def panels(self) -> list[Axes]:
        """All the Axes, row by row."""
        return [ax for row in self.rows for ax in row]

    def arrange(self) -> None:
        """Let each row fill the width, and put it below the one before."""
        height, floor = self.figure.bbox.height, None
        for row in self.rows:
            self._spread(row)
            if len(self.rows) == 1:
                return
            used = Bbox.union([box for ax in row if (box := ax.get_tightbbox()) is not None])
            drop = 0 if floor is None else used.y1 - floor + _GAP * self.figure.dpi
            for ax in row:
                ax.set_position(ax.get_position(original=True).translated(0, -drop / height))
            floor = used.y0 - drop

    def _spread(self, row: Sequence[Axes]) -> None:
        """Fill the page's width, now that the room that the numbers on the axes take is known."""
        width, gap = self.figure.bbox.width, _GAP / self.figure.get_figwidth()
        margins = []
        for ax in row:
            ax.apply_aspect()
            parts = [part.get_tightbbox() for part in (ax.xaxis, ax.yaxis, *ax.child_axes)]
            used = Bbox.union([ax.bbox, *(part for part in parts if part is not None)])
            before, after = (ax.bbox.x0 - used.x0) / width, (used.x1 - ax.bbox.x1) / width
            margins.append((before + gap, after + gap))
        shares = [ax.get_position(original=True).width for ax in row]
        scale = max((1 - sum(map(sum, margins))) / sum(shares), 0.5)
        left = 0.0
        for ax, share, (before, after) in zip(row, shares, margins, strict=True):
            ax.set_position((left + before, 0, share * scale, 1))
            left += before + share * scale + after
