"""A linear program whose rows are too many to list, and so are asked for.

Variables 2i and 2i + 1 are the location of facility i. Each later one bounds a part of the cost.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from exactloc.geometry.rationals import Exact

Point: TypeAlias = Sequence[Exact]
"""A value for each variable."""


class Row(NamedTuple):
    """Σ coefficient·variable ≥ bound. `origin` and `at` say what it stands for in a proof."""

    coefficients: Mapping[int, Exact]
    bound: Exact
    origin: object = None
    at: Sequence[Exact] = ()

    def shortfall(self, point: Point) -> Exact:
        """Positive if the point breaks this row."""
        missing = self.bound
        for variable, a in self.coefficients.items():
            missing -= a * point[variable]
        return missing


Priced: TypeAlias = Sequence[tuple[Row, Exact]]
"""Rows with their multipliers, which are positive."""


class Source(Protocol):
    """A finite family of rows in a few variables."""

    @property
    def variables(self) -> Sequence[int]:
        """Those that occur in its rows. If it bounds a cost, that comes last."""

    def broken_row(self, point: Point) -> Row | None:
        """A row that the point breaks, if there is one."""

    def listed_rows(self) -> Sequence[Row] | None:
        """Rows that imply all the others, if a few do."""
