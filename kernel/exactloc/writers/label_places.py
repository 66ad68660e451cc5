"""Finding room for text in a picture, clear of the marks and of other text.

All lengths are in printer's points, from the lower left corner of the panel.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import cos, dist, pi, sin
from typing import NamedTuple, TypeAlias

Spot: TypeAlias = tuple[float, float]

_MOST_OBSTACLES = 300
_LEAST_MARK = 2
_GAPS = (5.5, 10, 16, 23, 31, 44, 60)
_ANGLES = [pi * k / 8 for k in (4, 2, 6, 12, 0, 8, 14, 10, 3, 5, 1, 7, 11, 13, 9, 15)]


class Box(NamedTuple):
    """A rectangle by its middle and half its sides."""

    x: float
    y: float
    across: float
    up: float

    def meets(self, other: "Box") -> bool:
        """Whether the two overlap."""
        return (
            abs(self.x - other.x) < self.across + other.across
            and abs(self.y - other.y) < self.up + other.up
        )

    def meets_polygon(self, corners: Sequence[Spot]) -> bool:
        """Whether it overlaps a convex polygon: no side of either separates them."""
        edges = pairwise([*corners, corners[0]])
        for a, b in ((1, 0), (0, 1), *((v - y, x - u) for (x, y), (u, v) in edges)):
            levels = [a * (x - self.x) + b * (y - self.y) for x, y in corners]
            half = abs(a) * self.across + abs(b) * self.up
            if min(levels) > half or max(levels) < -half:
                return False
        return True


def _trail(start: Spot, box: Box) -> list[Box]:
    """Dots along the line from a point to its label."""
    x, y = start
    return [Box(x + (box.x - x) * k / 6, y + (box.y - y) * k / 6, 1.5, 1.5) for k in range(2, 6)]


class Room:
    """What is free in a panel of the given width and height."""

    def __init__(self, size: Spot) -> None:
        self._size = size
        self._obstacles: list[Box] = []
        self._areas: list[Sequence[Spot]] = []
        self._placed: list[Box] = []

    def avoid_points(self, spots: Sequence[Spot], radius: float) -> None:
        """Keep labels off these markers, unless they are a cloud that cannot be avoided."""
        if len(spots) <= _MOST_OBSTACLES:
            self._obstacles += [Box(x, y, radius, radius) for x, y in spots]

    def avoid_lines(self, lines: Iterable[Sequence[Spot]]) -> None:
        """Keep labels off these lines."""
        segments = [segment for line in lines for segment in pairwise(line)]
        for (x, y), (u, v) in segments if len(segments) <= 4 * _MOST_OBSTACLES else ():
            count = int(dist((x, y), (u, v)) / 6) + 1
            shares = [k / count for k in range(count)]
            self.avoid_points([(x + (u - x) * t, y + (v - y) * t) for t in shares], 0.5)

    def avoid_areas(self, polygons: Iterable[Sequence[Spot]]) -> None:
        """Keep labels off these convex polygons."""
        self._areas += [corners for corners in polygons if len(corners) > 2]

    def beside(
        self, spot: Spot, half: Spot, rivals: Sequence[Spot], *, pointed: bool = False
    ) -> tuple[Box, bool]:
        """Take the least crowded box near a spot, and say whether it needs a line to the spot.

        It should be nearer to that spot than to the `rivals`, which have labels of their own.
        """
        (x, y), (across, up) = spot, half
        reach = Box(x, y, 2 * across + _GAPS[-1], 2 * up + _GAPS[-1])
        near = [box for box in self._obstacles if box.meets(reach)]
        best = (float("inf"), 0.0, reach)
        for gap in _GAPS[pointed:]:
            for angle in _ANGLES if gap / 4 < best[0] else ():
                dx, dy = cos(angle), sin(angle)
                side = max(abs(dx), abs(dy))
                box = Box(x + dx * (gap + across / side), y + dy * (gap + up / side), across, up)
                cost = gap / 4 + self._crowding(box, near)
                cost += 6 * any(dist(box[:2], other) < dist(box[:2], spot) for other in rivals)
                trail = _trail(spot, box) if gap > _GAPS[0] else []
                cost += 5 * sum(dot.meets(other) for dot in trail for other in self._placed)
                cost += 2 * sum(any(map(dot.meets, near)) for dot in trail)
                if cost < best[0]:
                    best = cost, gap, box
        _, gap, box = best
        self._placed.append(box)
        self._obstacles += _trail(spot, box)
        return box, gap > _GAPS[0]

    def on(self, line: Sequence[Spot], half: Spot) -> Box | None:
        """Take the least crowded box whose middle is on a line, if it hides no label or mark."""
        spots = [
            (x + (u - x) * k / 4, y + (v - y) * k / 4)
            for (x, y), (u, v) in pairwise(line)
            for k in (2, 1, 3)
        ]
        boxes = [Box(x, y, *half) for x, y in spots[:: len(spots) // 50 + 1]]
        boxes = [box for box in boxes if self._fits(box) and not any(map(box.meets, self._placed))]
        marks = [box for box in self._obstacles if box.across >= _LEAST_MARK]
        boxes = [box for box in boxes if not any(map(box.meets, marks))]
        if not boxes:
            return None
        self._placed.append(min(boxes, key=lambda box: self._crowding(box, self._obstacles)))
        return self._placed[-1]

    def _crowding(self, box: Box, obstacles: Sequence[Box]) -> float:
        cost = sum(2 if other.across < 1 else 5 for other in obstacles if box.meets(other))
        cost += 20 * any(map(box.meets_polygon, self._areas))
        return cost + 40 * sum(map(box.meets, self._placed)) + 100 * (not self._fits(box))

    def _fits(self, box: Box) -> bool:
        width, height = self._size
        return box.across < box.x < width - box.across and box.up < box.y < height - box.up
