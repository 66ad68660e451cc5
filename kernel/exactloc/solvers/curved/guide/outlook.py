"""What can be seen from one point near the path: the way to it, along it, and to its end."""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import Real, power
from exactloc.solvers.curved.guide.merit import Merit


class Tangent(NamedTuple):
    """The path's tangent at an earlier level."""

    level: int
    direction: Array


class Outlook:
    """The merit expanded about some nodes, for ε = 2^−level. A stride adds to the level."""

    def __init__(self, merit: Merit, nodes: Array, level: int) -> None:
        self.merit, self.nodes, self.level = merit, nodes, level
        self.two_to = merit.arithmetic.two_to
        self.epsilon = self.two_to(-level)
        self.at = at = merit.expand(nodes, self.epsilon)
        self.optimum = at.value - at.bias  # Where the tangent to the least merit meets ε = 0.
        self.blur = max(at.bias, merit.grain * self.epsilon)
        self.noise: Real = abs(at.value) * self.two_to(3 - merit.arithmetic.bits)

    def descent(self) -> Array | None:
        """The nodes after Newton's step, shortened until the merit falls. None if it does not."""
        at, longest = self.at, 2 * max(1, self.epsilon, abs(self.nodes).max())
        length = longest / max(abs(at.newton).max(), longest)
        for _ in range(self.merit.arithmetic.bits):
            moved: Array = self.nodes + at.newton * length
            gain = at.value - self.merit.value(moved, self.epsilon)
            if gain + self.noise >= length * at.decrement / 1024:
                self.merit.advance(at, at.newton, 0)
                return moved
            length /= 3
        return None

    def shrink(self, stride: int) -> Real:
        """The share of ε that a stride takes away."""
        return 1 - self.two_to(-stride)

    def step(self, stride: int) -> Array:
        """To the path and along its tangent."""
        step: Array = self.at.newton + self.at.tangent * self.shrink(stride)
        return step

    def bend(self, stride: int, before: Tangent) -> Array | None:
        """What the tangent misses if the path is a·ε^(2/3) + b·ε.

        That is its shape where a kink holds with no force to spare. None if a is small.
        """
        ratio = self.two_to(self.level - before.level)
        slow_ratio, slow_rest = power(np.array([ratio, self.two_to(-stride)]), mpq(2, 3))
        slow = (self.at.tangent * ratio - before.direction) / (ratio - slow_ratio)
        if abs(slow).max() * 4 <= abs(self.at.tangent).max():
            return None
        bend: Array = slow * ((1 - slow_rest) * 3 / 2 - self.shrink(stride))
        return bend

    def miss(self, step: Array, stride: int) -> Real:
        """At most this far above the least merit does a step land.

        The least merit is convex in ε, so its tangent lies below it.
        """
        at = self.at
        landed = self.merit.value(self.nodes + step, self.two_to(-self.level - stride))
        return landed - (at.value - at.decrement / 2 - self.shrink(stride) * at.bias) - self.noise

    def is_still(self, stride: int) -> bool:
        """Whether the rest of the path is short beside the ε that a stride leads to."""
        rest = abs(self.at.newton + self.at.tangent).max()
        return bool(rest <= self.two_to(-self.level - stride - 2))
