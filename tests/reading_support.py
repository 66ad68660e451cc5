"""What the readers' tests share."""

import io
from fractions import Fraction

import pytest

from exactloc import InputError
from exactloc.readers.reading import Options, load


def reading(content, **options):
    """Read text or bytes as the command would, under l1 unless another norm is given."""
    data = content.encode() if isinstance(content, str) else content
    return load(io.BytesIO(data), Options(**{"norm": "l1", "as_flags": True, **options}))


def demands(problem):
    """Each facility's (x, y, weight), as the standard library's fractions."""
    return [
        [tuple(Fraction(int(n.numerator), int(n.denominator)) for n in d[:3]) for d in f.demands]
        for f in problem.facilities
    ]


def points(content, **options):
    return demands(reading(content, **options).problem)


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        reading(content, **options)
    return str(caught.value)
