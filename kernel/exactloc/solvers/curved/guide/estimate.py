"""What the guide hands over."""

from typing import NamedTuple

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.scaling import Scaled


class Estimate(NamedTuple):
    """Where the path seems to end, and the force of each row there, in the frame's units."""

    scaled: Scaled
    nodes: Array
    forces: Array
    level: int  # It was seen from ε = 2^−level.
    goal: int  # Its relative gap should be 2^−goal,
    fineness: int  # also once the nodes are rounded to 2^−fineness.
    raised: int  # The highest M is 2^raised times its first value.
    pressed: Array  # The constraints whose price is a fair part of their M.
    is_strained: bool  # It breaks a constraint: M is too low, or nothing is feasible.
    is_costless: bool  # The optimum may well be 0.
    is_rough: bool  # It is an early glimpse, with a lower goal than the path's.
