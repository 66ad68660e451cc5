"""A `Slope` in the dual: one column with a bounded multiplier for each bucket of its terms."""

from bisect import bisect_left, bisect_right
from itertools import pairwise, takewhile

from exactloc.geometry.rationals import Exact
from exactloc.solvers.polyhedral.batches import size_of
from exactloc.solvers.polyhedral.guide.columns import Columns, Frame
from exactloc.solvers.polyhedral.rows import Point, Row
from exactloc.solvers.polyhedral.sums import Slope

_FIRST = 9  # Buckets in the first round. Later cuts are so many terms from the answer:
_STEPS = [*range(6), *(2**k for k in range(3, 32))]
_CLOSE = 1e-9


class Buckets:
    """The sorted terms, cut at `_cuts`. A bucket acts as one term at its mean height."""

    def __init__(self, slope: Slope, cost: Exact, frame: Frame) -> None:
        self._slope, self._frame = slope, frame
        self._size = float(size_of(*slope.direction))
        self._scale = float(cost / frame.force) * self._size
        count = len(slope.heights)
        self._cuts = sorted({count * k // _FIRST for k in range(_FIRST + 1)})

    def refine(self, point: Point) -> bool:
        """Cut finely near a point, and ever less so further off. False if it was fine there."""
        count, height = len(self._slope.heights), self._slope.height(point)
        below = bisect_left(self._slope.heights, height)
        is_coarse = any(0 < k < count and k not in self._cuts for k in range(below - 1, below + 2))
        if is_coarse or len(self._cuts) <= _FIRST + 1:
            steps = takewhile(count.__gt__, _STEPS)
            cuts = {k for step in steps for k in (below - step, below + step) if 0 < k < count}
            self._cuts = sorted(cuts.union(self._cuts))
        return is_coarse

    def columns(self) -> Columns:
        """The buckets as they are now."""
        slope, centre = self._slope, self._slope.height(self._frame.centre)
        weights, moments, length = slope.weights, slope.moments, float(self._frame.length)
        gains, reaches = [], []
        for start, stop in pairwise(self._cuts):
            if weight := weights[stop] - weights[start]:
                moment = centre * weight - moments[stop] + moments[start]
                gains.append(float(moment) / float(weight) / length / self._size)
                reaches.append(float(weight) * self._scale)
        entries = [-float(a) / self._size for a in slope.direction]
        return Columns(slope.variables[:2], entries, gains, reaches)

    def rows(self, multiplier: float, point: Point) -> tuple[list[Row], list[Row]]:
        """The rows that mix to the multiplier, and others that pass through the point."""
        slope = self._slope
        whole = float(slope.weights[-1])
        weight, blur = (multiplier / self._scale + whole) / 2, _CLOSE * whole
        k = min(bisect_left(slope.weights, weight - blur, key=float), len(slope.heights))
        if k and float(slope.weights[k]) > weight + blur:
            mixed = self._beside(k - 1)
        else:
            mixed = self._beside(k - 1) if k else [0]
            mixed = [k] if k in mixed else mixed
        height = slope.height(point)
        reach = self._frame.length * size_of(*slope.direction) / round(1 / _CLOSE)
        near = {
            bisect_left(slope.heights, height - reach),
            bisect_right(slope.heights, height + reach),
        }
        return list(map(slope.row, mixed)), list(map(slope.row, sorted(near.difference(mixed))))

    def _beside(self, k: int) -> list[int]:
        """How many terms are below term k, and how many are not above it."""
        heights = self._slope.heights
        return [bisect_left(heights, heights[k]), bisect_right(heights, heights[k])]
