"""A result for NumPy, pandas and geopandas. Their numbers are floats, for display and plotting."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exactloc.errors import ScopeError
from exactloc.geometry.rationals import Exact
from exactloc.readers.optional_packages import needs_extra
from exactloc.results.solution import Solution
from exactloc.writers.lonlat import positions
from exactloc.writers.result_tables import Numeral, columns_of, demand_points

if TYPE_CHECKING:
    import numpy as np
    from geopandas import GeoDataFrame
    from numpy.typing import NDArray
    from pandas import DataFrame


def float_array(points: Sequence[tuple[Exact, Exact]]) -> "NDArray[np.float64]":
    """The points as n × 2 floats."""
    import numpy as np

    try:
        return np.array([(float(x), float(y)) for x, y in points], np.float64).reshape(-1, 2)
    except OverflowError:
        raise ScopeError("a coordinate is too large for a float; `locations` has it") from None


def data_frame(solution: Solution, per_demand: bool) -> "DataFrame":
    """The columns of the CSV export."""
    with needs_extra("geo", "a DataFrame"):
        from pandas import DataFrame
    columns = columns_of(solution, per_demand)
    return DataFrame(
        {
            name: [str(cell) if isinstance(cell, Numeral) else cell for cell in cells]
            for name, cells in columns.items()
        }
    )


def geo_data_frame(solution: Solution, per_demand: bool) -> "GeoDataFrame":
    """The same with each row's point, in the system of the input, so that the two overlay."""
    with needs_extra("geo", "a GeoDataFrame"):
        from geopandas import GeoDataFrame, points_from_xy
    crs, projection, _ = solution.problem.metadata
    points = demand_points(solution) if per_demand else solution.locations
    if projection is None:
        xs, ys = float_array(points).T.tolist()
    else:
        crs = projection.source_crs
        moved = positions(solution.problem, points, crs)
        xs, ys = [x for x, _ in moved], [y for _, y in moved]
    return GeoDataFrame(data_frame(solution, per_demand), geometry=points_from_xy(xs, ys), crs=crs)
