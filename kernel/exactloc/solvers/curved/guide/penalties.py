"""The M of each constraint. It must be above the price, and the path is slow if it is far above."""

import numpy as np

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import Real, exponent_of

_FAR = 24  # Bits between a price and its M.
_EASINGS = 3


class Penalties:
    """Each M is 2^exponent times its first value. `raised` is at least each exponent, and 0."""

    def __init__(self, count: int) -> None:
        self.exponents: Array = np.zeros(count, dtype=int)
        self.raised = self.raises = self._easings = 0

    def increase(self, pressed: Array, goal: int) -> None:
        """By more each time. Where balls only touch the gap is about 1 / M, so aim at the goal."""
        eased = pressed & (self.exponents < 0)
        if eased.any():
            self.exponents[eased] = np.minimum(self.exponents[eased] + _FAR // 2, 0)
            return
        self.raises += 1
        self.raised = max(2 * self.raised + 5, goal + 8 if self.raises == 3 else 0)
        self.exponents[pressed] = self.raised

    def ease(self, shares: Array, lightest: Real) -> bool:
        """Bring each M down to its price or the lightest weight, where both are far below it.

        Both are given as shares of M. Returns whether any has changed.
        """
        drops = np.array([exponent_of(max(share, lightest)) + 6 for share in shares], dtype=int)
        far = (drops < -_FAR) & (self.exponents == 0)
        if self._easings == _EASINGS or not far.any():
            return False
        self._easings += 1
        self.exponents[far] = drops[far]
        return True
