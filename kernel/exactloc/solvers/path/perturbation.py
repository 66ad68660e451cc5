"""Ties are broken by a perturbation, and that is why the path ends.

Each term's z is shifted by ε times a vector, and each fence is loosened by ε times a positive
number, where ε is smaller than any positive number. A pivot of positive length lowers the perturbed
cost just above t, so no basis comes back. A pivot of length 0 is a `Tie`, and the sweep begins anew
with the next numbers.

Only finitely many attempts fail. A tie makes a linear form of the numbers vanish, which is not 0
as it holds those of the term or fence that is reached. There are finitely many such forms, and on
the powers of b each is a polynomial in b, with finitely many roots.
"""

from collections.abc import Iterator
from itertools import accumulate, count, repeat
from operator import mul
from random import Random


class Tie(Exception):
    """The perturbation has left a pivot of length 0."""


def perturbations() -> Iterator[Iterator[int]]:
    """The numbers of each attempt. The first are short, and tie about once in 2⁶⁰ pivots."""
    random = Random(0)
    yield (1 + random.getrandbits(60) for _ in count())
    for base in count(1009):
        yield accumulate(repeat(base), mul)
