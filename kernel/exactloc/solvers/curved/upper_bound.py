"""What the checker will find that locations cost, at most."""

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.solvers.curved.arrays import two_to
from exactloc.solvers.curved.guide.arithmetic import rational_of
from exactloc.solvers.curved.guide.scaling import Scaled


def upper_bound(scaled: Scaled, locations: Sequence[Vector], grid: int) -> mpq:
    """The cost in the guide's numbers, plus all that their rounding and the checker's can hide.

    Each coordinate is within one unit in its last place, and no scaled gauge grows faster than ℓ₁.
    """
    rows, frame, arithmetic = scaled.rows, scaled.frame, scaled.arithmetic
    nodes = scaled.nodes(locations)
    sizes = abs(nodes).sum(axis=0)
    blur = abs(scaled.points[:, : rows.terms]).sum(axis=0) + sizes[rows.heads[: rows.terms]]
    blur[rows.demands :] += sizes[rows.tails[rows.demands : rows.terms]]
    z = scaled.offsets(nodes)
    lengths = scaled.lengths(z) + blur * arithmetic.two_to(1 - arithmetic.bits)
    if any(gauge.exponent is None for gauge in rows.gauges):  # Their products may cancel.
        lengths += np.abs(z).sum(axis=0) * arithmetic.two_to(3 - arithmetic.bits)
    lengths += arithmetic.real(two_to(-frame.length_unit) / grid)
    cost = rational_of(scaled.objective(scaled.weights * lengths))
    margin = two_to(-arithmetic.sure_bits) + (mpq(4, grid) if rows.has_powers else 0)
    return cost * (1 + margin) * two_to(frame.length_unit + frame.force_unit)
