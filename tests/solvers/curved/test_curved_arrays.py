"""Sums and products in machine words, against Python's own integers."""

import random

import pytest
from gmpy2 import mpq

from exactloc.solvers.curved.arrays import WORD, exact_array, inner_product, sums


@pytest.mark.parametrize("odd_one", [WORD - 1, 1 - WORD, WORD, -(2**63), 2**64, mpq(1, 3)], ids=str)
def test_nothing_overflows(odd_one):
    rng = random.Random(1)
    a, b = (
        [rng.choice([WORD - 1, rng.randrange(1 - WORD, WORD)]) for _ in range(500)] for _ in "ab"
    )
    a[7] = odd_one
    spans = [range(0), range(300), range(300, 300), range(300, 500)]
    assert sums(exact_array(a), spans) == [sum(a[s.start : s.stop]) for s in spans]
    assert inner_product(exact_array(a), exact_array(b)) == sum(
        x * y for x, y in zip(a, b, strict=True)
    )
