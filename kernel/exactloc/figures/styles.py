"""How things look. What must be told apart differs in shape or lightness, never in hue alone."""

from typing import Literal, NamedTuple

BLACK, GREY, SILVER = "#111111", "#6e6e6e", "#a8a8a8"
PALE, MIST, WHITE = "#cfcfcf", "#ececec", "#ffffff"
NAVY, BLUE, STEEL, SKY = "#0b3c6b", "#0f62a8", "#4a86ba", "#8fbfe3"
RUST, ORANGE = "#b04a00", "#e58a1f"
SAND, PEACH, CREAM = "#f6c98a", "#fbe3c0", "#fdf0dc"
GREEN, MINT, PLUM, ROSE = "#0b7a58", "#9fd9c3", "#8e3d7c", "#e6bfdc"

CRIMSON, BLUSH = "#c01c3c", "#f3a9b6"

TEXT_SIZE = 8


class Ink(NamedTuple):
    """The look of points, lines or polygons. Lengths are in printer's points."""

    colour: str
    fill: str = "none"
    width: float = 0.6
    dashes: Literal["solid", "dashed", "dotted"] = "solid"
    marker: str = "o"
    size: float = 4
    layer: float = 2
    opacity: float = 1
    hatch: str | None = None


class Family(NamedTuple):
    """The look of all that belongs to one facility."""

    dark: str
    middle: str
    light: str
    marker: str
    dashes: Literal["solid", "dashed", "dotted"]

    @property
    def demands(self) -> Ink:
        """Its demand points."""
        return Ink(self.dark, self.middle, marker=self.marker, size=4.5, layer=4)


FAMILIES = (
    Family(NAVY, BLUE, SKY, "o", "solid"),
    Family(RUST, SAND, SAND, "s", "dashed"),
    Family(GREEN, MINT, MINT, "^", "dotted"),
    Family(PLUM, PLUM, ROSE, "v", "solid"),
)

LOCATION = Ink(BLACK, WHITE, width=0.9, marker="*", size=10, layer=8)
WEIGHTLESS = Ink(GREY, GREY, width=0.8, marker="x", layer=4)
