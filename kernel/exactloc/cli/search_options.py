"""The options that say how far a search goes. Every command that solves has them."""

from collections.abc import Callable
from typing import TypeVar

import click

from exactloc.limits import MAX_PROVED_DIGITS
from exactloc.results.methods import DEFAULT_BUDGET, DEFAULT_DIGITS

_Command = TypeVar("_Command", bound=Callable[..., object])


def searches(command: _Command) -> _Command:
    """Give a command `digits` and `budget`, for `exactloc.solve`."""
    digits = click.option(
        "--digits",
        type=click.IntRange(1, MAX_PROVED_DIGITS),
        metavar="D",
        default=DEFAULT_DIGITS,
        show_default=True,
        help="Under l2 and lp:P, prove bounds that agree to D digits.",
    )
    budget = click.option(
        "--budget",
        type=click.IntRange(min=1),
        metavar="N",
        default=DEFAULT_BUDGET,
        show_default=True,
        help="Among forbidden polygons, solve at most N convex problems.",
    )
    return digits(budget(command))
