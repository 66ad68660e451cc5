"""What can be seen from one point near the path: the way to it, along it, and to its end."""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import Real, power
from exactloc.solvers.curved.guide.merit import Merit

_DETOUR = 16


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

    def _reach(self) -> Real:
        """The share of Newton's step that stays within the problem's width."""
        longest = 2 * max(1, self.epsilon * self.merit.widest, abs(self.nodes).max())
        reach: Real = longest / max(abs(self.at.newton).max(), longest)
        return reach

    def descent(self) -> Real | None:
        """Take a share of Newton's step that makes the merit fall. None if there is none."""
        at, length = self.at, self._reach()
        for _ in range(self.merit.arithmetic.bits):
            gain = at.value - self.merit.value(self.nodes + at.newton * length, self.epsilon)
            if gain + self.noise >= length * at.decrement / 1024:
                self.follow(at.newton, 0)
                return length
            length /= 3
        return None

    def detour(self, caution: int) -> Array | None:
        """Nodes of less merit, reached by steps that may raise it. None if they lead to none.

        A straight step leaves a curved limit, and its penalty may dwarf the gain. The next steps
        come back to the limit further along. The first is divided by `caution`.
        """
        there, share = self, self._reach() / caution
        target = self.at.value - share * self.at.decrement / 16
        for _ in range(_DETOUR):
            there.follow(there.at.newton, 0)
            there = Outlook(self.merit, there.nodes + there.at.newton * share, self.level)
            if there.at.value <= target:
                return there.nodes
            share = there._reach()
        return None

    def follow(self, step: Array, stride: int) -> None:
        """Let the merit's kept slopes follow a step."""
        self.merit.advance(self.at, step, self.shrink(stride))

    def shrink(self, stride: int) -> Real:
        """The share of ε that a stride takes away."""
        return 1 - self.two_to(-stride)

    def step(self, stride: int) -> Array:
        """To the path and along its tangent."""
        step: Array = self.at.newton + self.at.tangent * self.shrink(stride)
        return step

    def bend(self, stride: int, before: Tangent) -> Array | None:
        """What the tangent misses if the path is a·ε^(2/3) + b·ε.

        That is its shape where a kink holds with no force to spare. None if it is not.
        """
        ratio = self.two_to(self.level - before.level)
        slow_ratio, slow_rest = power(np.array([ratio, self.two_to(-stride)]), mpq(2, 3))
        slow = (self.at.tangent * ratio - before.direction) / (ratio - slow_ratio)
        size = abs(self.at.tangent).max()
        if not size / 4 < abs(slow).max() < size * 4:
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
