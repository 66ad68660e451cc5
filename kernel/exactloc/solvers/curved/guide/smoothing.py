"""Gauges with their kinks rounded off over a width e, each for many vectors at once.

Every kink becomes a hyperbola √(u² + e²). Its slope is also kept as an unknown of its own, and the
curvature is taken from both. That is Newton's method on slope · √(u² + e²) = u, which is far nearer
to linear than slope = u / √(u² + e²).

Vectors are arrays of shape (2, n), and symmetric matrices are (xx, xy, yy), of shape (3, n).
"""

from typing import NamedTuple, Protocol, cast

import numpy as np
from gmpy2 import mpq

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import Real, dot, power, sqrt


class Local(NamedTuple):
    """A smoothed gauge near z. `drift` is −e · ∂gradient/∂e."""

    value: Array
    gradient: Array
    curvature: Array
    drift: Array


class Smoothed(Protocol):
    """A gauge. With e = 0, `value` is γ(z) itself."""

    def value(self, z: Array, e: Array) -> Array:
        """The smoothed length."""

    def expand(self, z: Array, e: Array) -> Local:
        """The expansion about z."""

    def advance(self, dz: Array, slope: Array, shrink: Real) -> None:
        """Follow a step from that z, which predicts this gradient, as e loses the share shrink."""


def outer(v: Array, factor: Array) -> Array:
    """factor · v vᵀ."""
    x, y = v * factor
    return np.array([x * v[0], x * v[1], y * v[1]])


def times(matrix: Array, v: Array) -> Array:
    """The product of each matrix and its vector."""
    return cast(Array, matrix[:2] * v[0] + matrix[1:] * v[1])


def hinge(u: Array, e: Array) -> Array:
    """max(u, 0), smoothed, and without cancellation."""
    square = e * e
    return cast(Array, np.maximum(u, 0) + square / (2 * (sqrt(u * u + square) + abs(u))))


class Hinges:
    """max(u, 0) for many u, with the slopes in [0, 1] as unknowns."""

    def __init__(self) -> None:
        self._kept: Array | None = None

    def expand(self, u: Array, e: Array) -> None:
        """Set the value, the slope, the kept slope, the curvature, and the drift as in `Local`."""
        square = e * e
        root = sqrt(u * u + square)
        lift = square / (2 * (root + abs(u)))
        self.value: Array = np.maximum(u, 0) + lift
        self.slope: Array = self.value / root
        self._rest: Array = (np.maximum(-u, 0) + lift) / root
        self.kept: Array = self.slope if self._kept is None else self._kept
        self.curvature: Array = (self.kept * self._rest + (1 - self.kept) * self.slope) / root
        self.drift: Array = (2 * self.kept - 1) * square / (2 * root * root)

    def advance(self, slope: Array) -> None:
        """Keep the predicted slopes, but let none rush to an end of its range."""
        least = np.minimum(self.kept / 16, self.slope)
        most = 1 - np.minimum((1 - self.kept) / 16, self._rest)
        self._kept = np.minimum(np.maximum(slope, least), most)


class Euclidean:
    """√(‖z‖² + e²)."""

    def __init__(self) -> None:
        self._kept: Array | None = None

    def value(self, z: Array, e: Array) -> Array:
        return sqrt(dot(z, z) + e * e)

    def expand(self, z: Array, e: Array) -> Local:
        root = self.value(z, e)
        inverse = 1 / root
        g = z * inverse
        p = g if self._kept is None else self._kept
        curvature = np.array([1 - p[0] * g[0], (p[0] * g[1] + p[1] * g[0]) / -2, 1 - p[1] * g[1]])
        curvature *= inverse
        drift = (e * inverse) ** 2
        if z.dtype != object:
            # Far from its kink a gradient changes as e², so the tangent would carry it twice too
            # far, and out of its ball. Floats cannot wait until that no longer shows.
            drift *= np.where(drift < 2**-16, 0.5, 1)
        return Local(root, g, curvature, p * drift)

    def advance(self, dz: Array, slope: Array, shrink: Real) -> None:
        self._kept = slope / sqrt(np.maximum(dot(slope, slope), slope[0, 0] ** 0))


class Power:
    """The ℓp length of a = (√(x² + e²), √(y² + e²))."""

    def __init__(self, exponent: mpq) -> None:
        self._exponent = exponent
        self._kept: Array | None = None

    def value(self, z: Array, e: Array) -> Array:
        a = sqrt(z * z + e * e)
        small, large = np.minimum(*a), np.maximum(*a)
        ratio = small / np.where(large > 0, large, 1)
        return cast(Array, large * power(1 + power(ratio, self._exponent), 1 / self._exponent))

    def expand(self, z: Array, e: Array) -> Local:
        a, length = sqrt(z * z + e * e), self.value(z, e)
        pull, sign = power(a / length, self._exponent - 1), z / a
        kept = sign if self._kept is None else self._kept
        self._sign, self._bend, self._drift = sign, (1 - sign * kept) / a, kept * (e / a) ** 2
        turn = np.array([a[1] * sign[0], -a[0] * sign[1]])
        top, bottom = int(self._exponent.numerator), int(self._exponent.denominator)
        stiffness = pull[0] * pull[1] * (top - bottom) / (length * a[0] * a[1] * bottom)
        curvature = outer(turn, stiffness)
        curvature[::2] += pull * self._bend
        drift = pull * self._drift + turn * (stiffness * dot(turn, z))
        return Local(length, pull * sign, curvature, drift)

    def advance(self, dz: Array, slope: Array, shrink: Real) -> None:
        self._kept = np.clip(self._sign + self._bend * dz + self._drift * shrink, -1, 1)


class Polygonal:
    """The greatest ⟨p, z⟩ over the polar vertices, as a tournament of b + hinge(a − b)."""

    def __init__(self, polar: Array) -> None:
        rounds = (polar.shape[1] - 1).bit_length()
        self._polar = polar[:, np.arange(2**rounds) * polar.shape[1] >> rounds, None]
        self._rounds = [Hinges() for _ in range(rounds)]

    def value(self, z: Array, e: Array) -> Array:
        values = dot(self._polar, z)
        if not e.any():
            return cast(Array, values.max(axis=0))
        for _ in self._rounds:
            values = values[1::2] + hinge(values[::2] - values[1::2], e)
        return cast(Array, values[0])

    def expand(self, z: Array, e: Array) -> Local:
        values, gradient = dot(self._polar, z), self._polar
        curvature, drift = np.zeros((3, *values.shape), z.dtype), np.zeros_like(gradient)
        self._margins = []
        for game in self._rounds:
            u, lead = values[::2] - values[1::2], gradient[:, ::2] - gradient[:, 1::2]
            game.expand(u, e)
            slide = game.drift - game.curvature * (u - dot(lead, z))
            self._margins.append((lead, slide))
            values = values[1::2] + game.value
            gradient = _blend(gradient, game.slope)
            curvature = _blend(curvature, game.kept) + outer(lead, game.curvature)
            drift = _blend(drift, game.kept) + lead * slide
        return Local(values[0], gradient[:, 0], curvature[:, 0], drift[:, 0])

    def advance(self, dz: Array, slope: Array, shrink: Real) -> None:
        for game, (lead, slide) in zip(self._rounds, self._margins, strict=True):
            game.advance(game.slope + game.curvature * dot(lead, dz) + slide * shrink)


def _blend(pairs: Array, share: Array) -> Array:
    return cast(Array, pairs[:, ::2] * share + pairs[:, 1::2] * (1 - share))


class Linear:
    """⟨normal, z⟩, for walls. There is nothing to smooth."""

    def __init__(self, normals: Array) -> None:
        self._normals = normals

    def value(self, z: Array, e: Array) -> Array:
        return dot(self._normals, z)

    def expand(self, z: Array, e: Array) -> Local:
        flat = np.zeros((3, z.shape[1]), z.dtype)
        return Local(dot(self._normals, z), self._normals, flat, flat[:2])

    def advance(self, dz: Array, slope: Array, shrink: Real) -> None:
        """A wall keeps nothing."""
