"""Figures of solutions and of the paper's geometry. They need matplotlib, the extra `plot`.

Each `draw_` function draws on the Axes that it is given, and `plot` writes a finished figure.

>>> from matplotlib.figure import Figure
>>> import exactloc
>>> solution = exactloc.solve(exactloc.Problem.single([(0, 0), (4, 1), (1, 5)], norm="l1"))
>>> draw_solution(solution, Figure().add_subplot()).get_title()
'Optimum 9'
"""

try:
    import matplotlib  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        'figures need matplotlib: run pip install ".[plot]" in the checkout', name=error.name
    ) from error

from exactloc.figures.frame import Window
from exactloc.figures.grids import draw_arrangement, draw_divergence, draw_subdivision
from exactloc.figures.page import View, plot
from exactloc.figures.path import draw_path
from exactloc.figures.saving import FigureFormat, save
from exactloc.figures.solution import draw_solution
from exactloc.figures.steps import draw_steps

__all__ = [
    "FigureFormat",
    "View",
    "Window",
    "draw_arrangement",
    "draw_divergence",
    "draw_path",
    "draw_solution",
    "draw_steps",
    "draw_subdivision",
    "plot",
    "save",
]
