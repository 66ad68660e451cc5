"""The source of every choice that the generator makes."""

from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple, TypeVar

_Option = TypeVar("_Option")


class Dice(NamedTuple):
    """Hypothesis rolls these in a strategy, and a seeded stream does in a campaign.

    A roll nearer to zero always means a plainer problem, which is how Hypothesis shrinks.
    """

    between: Callable[[int, int], int]

    @staticmethod
    def seeded(seed: int, index: int) -> "Dice":
        """The rolls of one example. They depend on no other, so any worker can make them."""
        # Of Random's methods, only random() is promised the same stream in every Python.
        stream = Random(f"{seed}/{index}").random
        return Dice(lambda low, high: low + (int(stream() * 2**53) * (high - low + 1) >> 53))

    @staticmethod
    def plainest() -> "Dice":
        """Dice that always roll as near to zero as they can."""
        return Dice(lambda low, high: min(max(low, 0), high))

    def one_in(self, count: int) -> bool:
        return self.between(1, count) == count

    def pick(self, options: Sequence[_Option]) -> _Option:
        return options[self.between(0, len(options) - 1)]
