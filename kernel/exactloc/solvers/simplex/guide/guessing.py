"""From exact numbers to floats, and from the floats' outlook back to a guess in exact numbers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from math import sqrt

import numpy as np

from exactloc.solvers.scaling import quotient
from exactloc.solvers.simplex.guess import WHOLE, Guess
from exactloc.solvers.simplex.guide.cholesky import Factors, Floats, Indices, Pattern
from exactloc.solvers.simplex.guide.interior import Outlook, Terms, follow_path
from exactloc.solvers.simplex.guide.ordering import Ordering
from exactloc.solvers.simplex.guide.view import View, floats
from exactloc.solvers.simplex.scaled import Scaled

_LIGHTEST = 1e-12
"""A term that is lighter than this share of the heaviest counts as that heavy."""

_ZOOM = 2**20
_VIEWS = 5
"""A guess that is not taken is looked at closer, by that factor, in so many views at most."""

_CHUNK = 49152
_FEWEST = 128
"""So many slacks are worked on together, to stay in the cache, but at least so many terms."""


def guesses(problem: Scaled, ordering: Ordering, report: Callable[[str], None]) -> Iterator[Guess]:
    """Ever finer guesses at the optimum. They end early if floats or memory give out."""
    unguarded = _guesses(problem, ordering, report)
    while True:
        guess = None
        with np.errstate(all="ignore"), suppress(MemoryError):  # and not while the caller runs
            guess = next(unguarded, None)
        if guess is None:
            return
        yield guess


def _guesses(problem: Scaled, ordering: Ordering, report: Callable[[str], None]) -> Iterator[Guess]:
    view, pattern = View.whole(problem), None
    for _ in range(_VIEWS):
        layout, guess = _Layout(problem, view), None
        groups = layout.groups
        if pattern is None:
            tails = np.concatenate([terms.tails[terms.links] for terms in groups])
            pattern = Pattern(ordering, tails, np.concatenate([terms.heads for terms in groups]))
        places = _start(groups, pattern)
        for outlook in follow_path(
            groups, pattern, places, lambda step: report(f"guessing: {step} steps")
        ):
            yield (guess := layout.guess(outlook))
        span = quotient(view.span, _ZOOM)
        if guess is None or (problem.length_scale is not None and span < 1):
            return
        view = View.around(problem, guess.xs, guess.ys, span)


def _start(groups: list[Terms], pattern: Pattern) -> Floats:
    """The places that least squares give, with slacks of about the distances there."""
    count = pattern.size // 2
    springs = [np.array([[1], [0], [1]]) * terms.weights for terms in groups]
    pairs = list(zip(groups, springs, strict=True))
    own = np.add.reduce([terms.gathered(spring, count, 1) for terms, spring in pairs])
    linked = np.concatenate([spring[:, terms.links] for terms, spring in pairs], axis=1)
    pulls = np.add.reduce(
        [terms.gathered(terms.weights * terms.points, count, 1) for terms in groups]
    )
    places = Factors(pattern, own, linked).solve(pulls)
    costs = [np.abs(t.differences(places) - t.points).sum(axis=0) * t.weights for t in groups]
    margin = 2 * float(np.concatenate(costs).mean()) + _LIGHTEST
    # Stiffer links spare steps, and the more so the more slacks they have at each facility.
    slacks = sum(len(terms.heads) * terms.polar.shape[1] for terms in groups) / count
    for terms in groups:
        terms.start(places, margin, 1.5 / sqrt(max(25, slacks)))
    return places


class _Layout:
    """The terms that count, by gauge, in the units that `Terms` takes."""

    def __init__(self, problem: Scaled, view: View) -> None:
        self._view = view
        sizes = list(map(len, problem.xs))
        links = problem.links
        firsts, seconds = (np.array([link[end] for link in links], np.intp) for end in (0, 1))
        tails = np.concatenate([np.repeat(np.arange(len(sizes)), sizes), firsts])
        demands = len(tails) - len(firsts)
        heads = np.concatenate([np.full(demands, -1), seconds])
        exact_weights = [*chain.from_iterable(problem.weights), *(link[2] for link in links)]
        weights = np.maximum(floats([exact_weights], [0])[0][0], _LIGHTEST)
        counts = np.fromiter(map(bool, exact_weights), bool, len(tails)) & (tails != heads)
        weights /= np.sort(weights[counts])[np.count_nonzero(counts) // 2]
        polar, _ = floats(
            [[s.px for s in problem.sectors], [s.py for s in problem.sectors]], [0, 0]
        )
        fans = {name: k for k, name in enumerate(problem.fans)}
        kinds = np.zeros(len(tails), np.intp)
        if len(fans) > 1:
            kinds[:] = list(
                map(fans.__getitem__, chain(*problem.norms, (link[3] for link in links)))
            )
        self._count = len(tails)
        self._chosen: list[Indices] = []
        self.groups: list[Terms] = []
        for k, fan in enumerate(problem.fans.values()):
            ball = polar.take([sector.number for sector in fan.sectors], axis=1)
            kind = np.flatnonzero(counts & (kinds == k))
            size = max(_FEWEST, _CHUNK // len(fan.sectors))
            for chosen in (kind[first : first + size] for first in range(0, len(kind), size)):
                ends = tails[chosen], heads[chosen[chosen >= demands]]
                self.groups.append(
                    Terms(ball, *ends, view.points.take(chosen, axis=1), weights[chosen])
                )
                self._chosen.append(chosen)

    def guess(self, outlook: Outlook) -> Guess:
        """Terms with one tight slack lie in a sector, with two on a ray, and with more at 0."""
        sectors = np.zeros(self._count, np.intp)
        rays, apexes = [], []
        for terms, chosen, trend, loads in zip(
            self.groups, self._chosen, outlook.trends, outlook.loads, strict=True
        ):
            # The predictor takes each λ to −trend·λ.
            is_tight = trend < -0.5
            shares = np.where(is_tight, -trend * loads, 0)
            tight = is_tight.sum(axis=0)
            numbers = shares.argmax(axis=0)
            several = np.flatnonzero(tight > 1)
            shares, is_tight = shares[:, several], is_tight[:, several]
            room = np.where(is_tight, shares, np.inf).min(axis=0)
            shares /= shares.sum(axis=0)
            is_side = is_tight & np.roll(is_tight, -1, axis=0)
            on_ray = (tight[several] == 2) & is_side.any(axis=0)
            before = numbers[several[on_ray]] = is_side[:, on_ray].argmax(axis=0)
            after = shares[(before + 1) % len(shares), np.flatnonzero(on_ray)]
            rays.append((room[on_ray], chosen[several[on_ray]], _rounded(after)))
            corner, *parts = _triangles(terms.polar, shares[:, ~on_ray])
            numbers[several[~on_ray]] = corner
            apexes.append((room[~on_ray], chosen[several[~on_ray]], *map(_rounded, parts)))
            sectors[chosen] = numbers
        xs, ys = self._view.exact(outlook.places)
        return Guess(xs, ys, sectors.tolist(), _roomiest_first(rays), _roomiest_first(apexes))


def _triangles(polar: Floats, shares: Floats) -> tuple[Indices, Floats, Floats]:
    """Each p = Σ share·b° as a mean of b°_0, b°_r and b°_{r+1}: r, and the shares of those two."""
    xs, ys = polar - polar[:, :1]
    x, y = np.einsum("r,rt->t", xs, shares), np.einsum("r,rt->t", ys, shares)
    r = 1 + (xs[2:-1, None] * y > ys[2:-1, None] * x).sum(axis=0)
    area = xs[r] * ys[r + 1] - ys[r] * xs[r + 1]
    return r, (x * ys[r + 1] - y * xs[r + 1]) / area, (xs[r] * y - ys[r] * x) / area


def _rounded(shares: Floats) -> Indices:
    whole: Indices = np.rint(np.nan_to_num(shares).clip(0, 1) * WHOLE).astype(np.intp)
    return whole


def _roomiest_first(groups: Sequence[Sequence[Floats | Indices]]) -> list[tuple[int, ...]]:
    room, *columns = map(np.concatenate, zip(*groups, strict=True))
    order = np.argsort(-room, kind="stable")
    return list(zip(*(column[order].tolist() for column in columns), strict=True))
