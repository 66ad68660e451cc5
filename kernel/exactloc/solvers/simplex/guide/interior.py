"""Mehrotra's predictor-corrector method on the problem's linear program.

A term w·γ(z) is w·t with the slacks s_r = t − ⟨b°_r, z⟩ ≥ 0. Their multipliers λ_r ≥ 0 sum to w,
and Σ λ_r·b°_r is the term's force w·p. The method keeps every λ_r·s_r near μ while μ goes to 0.
Eliminating t, s and λ term by term leaves one sparse system in the facilities' motion.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from exactloc.solvers.simplex.guide.cholesky import Factors, Floats, Indices, Pattern

_MOST_STEPS = 100
_LAST_MU = 1e-15  # of the coordinates' range times the least weight: then rounding error rules
_CARE_OF_LINKS = 0.3  # their λ·s, in units of μ; stiffer links spare a quarter of the steps
_DOUBT = 0.2
_BOLDNESS = 0.99  # the share of the way to the boundary that a step takes


class Terms:
    """The terms under one gauge, links last. Arrays have a row per b°_r and a column per term.

    Facility `count`, the head of every demand, is the ground.
    """

    def __init__(
        self, polar: Floats, tails: Indices, heads: Indices, points: Floats, weights: Floats
    ) -> None:
        self.polar, self.tails, self.heads = polar, tails, heads
        self.points, self.weights = points, weights
        self.links = slice(len(tails) - len(heads), None)
        self.care = np.ones(len(tails))
        self.care[self.links] = _CARE_OF_LINKS
        self._lifted = np.concatenate([-polar, np.ones((1, polar.shape[1]))])

    def start(self, places: Floats, margin: float) -> None:
        """Take a point strictly inside, at which every p is 0."""
        heights = np.einsum("kr,kt->rt", self.polar, self.differences(places) - self.points)
        self.slacks: Floats = heights.max(axis=0) + margin * self.care / self.weights - heights
        self.loads: Floats = _shares_of_origin(self.polar)[:, None] * self.weights

    def differences(self, places: Floats) -> Floats:
        """x_tail − x_head of each term."""
        z = places.take(self.tails, axis=1)
        z[:, self.links] -= places.take(self.heads, axis=1)
        return z

    def gathered(self, values: Floats, count: int, sign: int) -> Floats:
        """For each facility the sum over its terms, with this sign where it is the head."""
        return np.stack(
            [
                np.bincount(self.tails, row, count)
                + sign * np.bincount(self.heads, row[self.links], count)
                for row in values
            ]
        )

    def stiffness(self) -> Floats:
        """xx, xy and yy of how each force grows with z: the covariance of the b°_r under λ/s."""
        self._rates = self.loads / self.slacks
        self._total = self._rates.sum(axis=0)
        self.mean = np.einsum("kr,rt->kt", self.polar, self._rates) / self._total
        self._spread = self.polar[:, :, None] - self.mean[:, None, :]
        x, y = self._spread
        pulled = self._rates * x
        parts = (pulled, x), (pulled, y), (self._rates * y, y)
        return np.stack([np.einsum("rt,rt->t", a, b) for a, b in parts])

    def _slack_change(self, motion: Floats, surplus: Floats) -> Floats:
        z = self.differences(motion)
        t = surplus / self._total + np.einsum("kt,kt->t", self.mean, z)
        change: Floats = np.einsum("kr,kt->rt", self._lifted, np.concatenate([z, t[None]]))
        return change

    def predict(self, motion: Floats) -> tuple[float, float]:
        """Take the step that aims at μ = 0. Returns the least and the most `trend`.

        That is Δs/s, and Δλ/λ is −1 less it. So it nears −1 if a slack is tight, and else 0.
        """
        self.trend = self._slack_change(motion, -self.weights)
        self.trend /= self.slacks
        return float(self.trend.min()), float(self.trend.max())

    def moments(self) -> Floats:
        """Σ λ·s·trendⁿ for n = 0, 1 and 2, which give the gap after any part of that step."""
        self._crossed = self.loads * self.trend
        moved = self._crossed * self.slacks
        pairs = (self.loads, self.slacks), (self._crossed, self.slacks), (moved, self.trend)
        return np.array([np.einsum("rt,rt->", a, b) for a, b in pairs])

    def aim(self, mu: float) -> Floats:
        """Aim at μ, less the predictor's second-order error. Returns the forces to be cancelled."""
        self._aims = self._crossed * self.trend
        self._aims += self._crossed
        self._aims += mu * self.care / self.slacks
        forces: Floats = np.einsum("krt,rt->kt", self._spread, self._aims)
        return forces + self.weights * self.mean

    def correct(self, motion: Floats) -> tuple[float, float]:
        """Take the step for that aim. Returns the least Δs/s and the least Δλ/λ."""
        self._ds = self._slack_change(motion, self._aims.sum(axis=0) - self.weights)
        self._dl = self._aims
        self._dl -= self.loads
        self._dl -= self._rates * self._ds
        return float((self._ds / self.slacks).min()), float((self._dl / self.loads).min())

    def advance(self, primal: float, dual: float) -> None:
        """Go so far along the corrected step."""
        self._ds *= primal
        self._ds += self.slacks
        self._dl *= dual
        self._dl += self.loads
        self.slacks, self.loads = self._ds, self._dl


def _shares_of_origin(polar: Floats) -> Floats:
    """Positive shares with Σ share·b°_r = 0: the mean value coordinates of the origin."""
    lengths = np.sqrt((polar * polar).sum(axis=0))
    (x, y), (u, v) = polar / lengths, np.roll(polar / lengths, -1, axis=1)
    tangents = np.sqrt(((x - u) ** 2 + (y - v) ** 2) / ((x + u) ** 2 + (y + v) ** 2))
    shares: Floats = (tangents + np.roll(tangents, 1)) / lengths
    return shares / float(shares.sum())


class Outlook(NamedTuple):
    """Where the predictor points: the places, and for each gauge the trends and loads."""

    places: Floats
    trends: list[Floats]
    loads: list[Floats]


def follow_path(
    groups: list[Terms], pattern: Pattern, places: Floats, report: Callable[[int], None]
) -> Outlook | None:
    """Step until every trend is plainly 0 or −1. Returns the plainest outlook that was seen."""
    count = places.shape[1]
    mass = sum(float(terms.care.sum()) * terms.polar.shape[1] for terms in groups)

    def motion_against(forces: list[Floats]) -> Floats:
        pairs = zip(groups, forces, strict=True)
        return factors.solve(-np.add.reduce([terms.gathered(f, count, -1) for terms, f in pairs]))

    last_gap = _LAST_MU * mass * min(float(terms.weights.min()) for terms in groups)
    best, fewest = None, np.inf
    for step in range(_MOST_STEPS):
        report(step)
        own, linked = np.zeros((3, count)), []
        for terms in groups:
            stiffness = terms.stiffness()
            own += terms.gathered(stiffness, count, 1)
            linked.append(stiffness[:, terms.links])
        if not (np.isfinite(own).all() and own[::2].min() > 1e-200):
            break
        factors = Factors(pattern, own, np.concatenate(linked, axis=1))
        motion = motion_against([terms.weights * terms.mean for terms in groups])
        lows, highs = zip(*(terms.predict(motion) for terms in groups), strict=True)
        gap, first, second = np.add.reduce([terms.moments() for terms in groups]).tolist()
        if not np.isfinite([gap, first, second]).all() or gap < last_gap:
            break
        doubts = sum(map(_doubts, groups))
        if doubts <= fewest:
            trends, loads = [t.trend for t in groups], [t.loads for t in groups]
            best, fewest = Outlook(places + motion, trends, loads), doubts
        if not doubts:
            break
        primal, dual = _reach(min(lows)), _reach(-1 - max(highs))
        left = (1 - dual) * gap + (primal - dual - primal * dual) * first - primal * dual * second
        mu = min(1, max(0, left / gap)) ** 3 * gap / mass
        motion = motion_against([terms.aim(mu) for terms in groups])
        slacks, forces = zip(*(terms.correct(motion) for terms in groups), strict=True)
        primal, dual = _reach(min(slacks) / _BOLDNESS), _reach(min(forces) / _BOLDNESS)
        places = places + primal * motion
        for terms in groups:
            terms.advance(primal, dual)
    return best


def _reach(change: float) -> float:
    """How much of a step keeps a value positive that the whole would change by this share."""
    return 1 / max(1, -change)


def _doubts(terms: Terms) -> int:
    """How many trends are far from both 0 and −1."""
    trend = terms.trend
    unsure = (trend > -1 + _DOUBT) & (trend < -_DOUBT) | (trend > _DOUBT) | (trend < -1 - _DOUBT)
    return int(np.count_nonzero(unsure))
