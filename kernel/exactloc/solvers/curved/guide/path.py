"""Following the minimum of the merit as its smoothing ε = 2^−level goes to 0.

Newton's steps find the minimum for one ε, and a stride along the tangent leads to a smaller one.
Once it is clear which kinks hold, each stride doubles the level.
"""

import numpy as np

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import FLOAT_BITS, Arithmetic, Real, exponent_of
from exactloc.solvers.curved.guide.estimate import Estimate
from exactloc.solvers.curved.guide.merit import Merit
from exactloc.solvers.curved.guide.outlook import Outlook, Tangent
from exactloc.solvers.curved.guide.penalties import Penalties
from exactloc.solvers.curved.guide.scaling import Frame, Scaled
from exactloc.solvers.curved.guide.working_set import WorkingSet

_ROUGH_GOAL = 16  # That of an early estimate, for a caller that may need no better one.
_SETTLED = 12  # From this level on, most kinks have shown whether they hold.
_BEST_FLOAT_LEVEL = 26  # From here a stride errs by ε², which is all that floats can show.
_LAST_FLOAT_LEVEL = 46
_LAST_FLOAT_GOAL = 49
_PATIENCE = 40  # Newton steps for one ε, before the path is taken up again with more care.
_MOST_CARE = 12
_CRAWL = 3  # Steps in a row that were cut short, before a detour is tried.
_DETOURS = 6  # Detours, before the penalties are eased.


class Path:
    """Steps towards an estimate whose relative gap is 2^−goal.

    With `glimpses`, a rough one comes first.
    """

    def __init__(self, frame: Frame, goal: int, glimpses: bool) -> None:
        self._owes_glimpse = glimpses
        self._frame, self._working, self._goal = frame, WorkingSet(frame), goal
        self._penalties = Penalties(frame.rows.count - frame.rows.terms)
        self._misses = self._care = 0
        self._set_bits(FLOAT_BITS)
        self._restart()

    def _set_bits(self, bits: int) -> None:
        self._arithmetic = Arithmetic(bits)
        self._scaled: Scaled | None = None
        self._merit: Merit | None = None

    def _restart(self) -> None:
        self._merit = None
        self._nodes: Array | None = None
        self._tangent: Tangent | None = None
        self._decrement: Real = 0
        self._shares: Array = np.ones(len(self._penalties.exponents))  # price / M, on the path
        self.level, self._stride, self._steps = 3 - self._raised, 4, 0
        self._next_costless, self._crawls, self._detours, self._caution = 7, 0, 0, 1

    def step(self) -> Estimate | None:
        """Take one step. Some end with an estimate."""
        if self._lacks_bits():
            self._set_bits(self._wanted_bits() * 5 // 4)
        try:
            with self._arithmetic.active():
                return self._step(self._outlook())
        except ArithmeticError:
            if not self._arithmetic.is_float:
                raise
            self._take_care()
            self._restart()
            return None

    def reject(self, estimate: Estimate, is_feasible: bool) -> None:
        """The estimate fell short. Aim higher, or raise M, and by more each time."""
        if estimate.is_rough:
            self._owes_glimpse = False
        elif estimate.is_strained:
            self._raise_penalty(estimate.pressed)
        elif not estimate.is_costless:
            self._misses += 1
            self._goal += 1 << min(self._misses, self._goal.bit_length() - 2)
            if not is_feasible:
                self._raise_penalty(estimate.pressed)
            elif self._misses % 6 == 0:
                self._take_care()
        elif not is_feasible and self.level >= 60 << self._penalties.raises:
            self._raise_penalty(estimate.pressed)

    def _raise_penalty(self, pressed: Array) -> None:
        self._penalties.increase(pressed, self._goal)
        self._goal = max(self._goal, self._raised // 4)
        self._restart()

    @property
    def _raised(self) -> int:
        return self._penalties.raised

    def _take_care(self) -> None:
        """Leave floats, or else start again with more bits and keep closer to the path."""
        if self._arithmetic.is_float:
            self._set_bits(self._wanted_bits())
            self._steps = 0
            return
        self._care += 1
        if self._care > _MOST_CARE:
            raise RuntimeError("the search for a curved optimum does not converge")
        self._restart()

    def _wanted_bits(self) -> int:
        """Curvatures run from ε² to 1/ε, and a stride may square ε."""
        return (4 + self._care) * (max(self.level, 0) + self._raised) + 120

    def _lacks_bits(self) -> bool:
        if not self._arithmetic.is_float:
            return self._arithmetic.bits < self._wanted_bits()
        last = _LAST_FLOAT_LEVEL if self._goal <= _LAST_FLOAT_GOAL else _LAST_FLOAT_LEVEL // 2
        return self._raised > 20 or self.level + self._raised > last

    def _outlook(self) -> Outlook:
        if self._scaled is None:
            self._scaled = Scaled(self._frame, self._arithmetic)
        if self._nodes is None:
            self._nodes = _start(self._scaled, self._working)
        if self._merit is None:
            self._nodes = self._arithmetic.array(self._nodes)
            self._merit = Merit(self._scaled, self._working, self._penalties.exponents)
        return Outlook(self._merit, self._nodes, self.level)

    def _step(self, here: Outlook) -> Estimate | None:
        self._steps += 1
        if self._steps > _PATIENCE << self._care:
            self._take_care()
        elif not self._is_centred(here):
            self._descend(here)
        elif not self._widen(here):
            if self._is_strained(here):
                return self._estimate(here, 10)
            estimate = self._finish(here)
            if estimate is None or not estimate.is_rough:
                self._stride_on(here)
            return estimate
        return None

    def _leeway(self, here: Outlook) -> Real:
        """How far above its minimum the merit may be, and still count as on the path."""
        return here.blur / (1 << 4 * self._care)

    def _is_centred(self, here: Outlook) -> bool:
        """Whether to leave this ε. While Newton's steps converge fast, they buy a longer stride."""
        decrement, before, leeway = abs(here.at.decrement), self._decrement, self._leeway(here)
        self._decrement = decrement
        if self._is_strained(here):
            leeway = min(leeway, here.merit.grain * here.epsilon)
        elif self.level >= _SETTLED and (self._steps == 1 or decrement < before / 2):
            leeway *= here.two_to(-self._wanted_stride())
            allowed = here.optimum * here.two_to(-self._goal)
            if here.at.bias * here.epsilon <= allowed and self._steps < 8:  # The goal is in sight.
                leeway = min(leeway, allowed / 16)
        return decrement <= leeway / 4 + here.noise / 4096

    def _is_strained(self, here: Outlook) -> bool:
        return bool(here.at.excess.max(initial=0) > here.epsilon * (8 << self._penalties.raises))

    def _descend(self, here: Outlook) -> None:
        """Newton's step. If it was cut short several times, a penalty is in the way."""
        if self._crawls >= _CRAWL:
            self._crawls, self._detours = 0, self._detours + 1
            if self._detours > _DETOURS and self._penalties.ease(self._shares, here.merit.lightest):
                self._restart()
            elif (moved := here.detour(self._caution)) is None:
                self._merit, self._caution = None, self._caution * 8 % 511  # 1, 8, 64, 1, …
            else:
                self._nodes = moved
        elif (length := here.descent()) is None:
            self._take_care()
        else:
            self._nodes = here.nodes + here.at.newton * length
            self._crawls = self._crawls + 1 if length * 8 < 1 else 0

    def _widen(self, here: Outlook) -> bool:
        """Extend the working set if it lacks a term, and go back to an ε that can take that."""
        if self._working.is_whole:
            return False
        scaled = here.merit.scaled
        costs = scaled.costs(here.nodes)
        excess = self._working.excess(costs, here.nodes[0, scaled.rows.ground + 1 :])
        if excess > 0:
            self._working.extend(costs)
            self.level = min(self.level, 2 - exponent_of(excess / here.merit.grain))
            self._merit, self._tangent, self._steps = None, None, 0
        return excess > 0

    def _wanted_stride(self) -> int:
        stride = min(2 * self._stride, max(self.level, 0) + 8)
        if self._arithmetic.is_float:
            return min(stride, max(5, _BEST_FLOAT_LEVEL - self.level))
        return stride

    def _stride_on(self, here: Outlook) -> None:
        """Take the longest stride that lands near the path."""
        stride, is_close = self._wanted_stride(), here.at.decrement * 64 <= self._leeway(here)
        if is_close:
            self._shares = here.merit.shares()
        while stride and (moved := self._landing(here, stride)) is None:
            stride = stride * 2 // 3
        if stride:
            self._nodes = moved
        elif not is_close:
            self._descend(here)
            return
        if not self._arithmetic.is_float:
            self._tangent = Tangent(self.level, here.at.tangent)
        self._stride, self._steps = max(stride, 1), 0
        self.level += self._stride

    def _landing(self, here: Outlook, stride: int) -> Array | None:
        step, allowed = here.step(stride), 8 * self._leeway(here) * here.two_to(-stride)
        bend = None if self._tangent is None else here.bend(stride, self._tangent)
        if not self._care and here.is_still(stride + self._raised):
            here.follow(step, stride)
        elif bend is not None and stride > 8:
            step = step + bend
            if here.miss(step, stride) > allowed:
                return None
            self._merit = None  # Its kept slopes are no longer of use.
        elif here.miss(step, stride) <= allowed:
            here.follow(step, stride)
        else:
            return None
        moved: Array = here.nodes + step
        return moved

    def _finish(self, here: Outlook) -> Estimate | None:
        """The estimate, if a stride from here would reach the goal, or the optimum looks like 0."""
        if _is_costless(here):
            if self.level < self._next_costless:
                return None
            self._next_costless = self.level * 3 // 2
            return self._estimate(here, 10)
        if self._owes_glimpse and here.blur <= here.optimum * here.two_to(-_ROUGH_GOAL // 2):
            return self._estimate(here, 10, is_rough=True)
        if self._arithmetic.is_float and self._goal > _LAST_FLOAT_GOAL:
            return None
        allowed = here.optimum * here.two_to(-self._goal)
        if here.at.decrement > allowed or here.at.bias * here.epsilon > allowed * 2**16:
            return None
        stride = max(4, exponent_of(here.blur / allowed) + 2)
        if here.miss(here.step(stride), stride) <= allowed:
            return self._estimate(here, stride)
        if here.blur * 16 <= allowed:  # A facility that decides nothing may spoil every stride.
            return self._estimate(here, stride)._replace(nodes=here.nodes)
        return None

    def _estimate(self, here: Outlook, stride: int, is_rough: bool = False) -> Estimate:
        merit, step, is_costless = here.merit, here.step(stride), _is_costless(here)
        goal = _ROUGH_GOAL if is_rough else self._goal
        fineness = self.level + stride + self._raised
        if not is_costless:
            fineness = max(fineness, goal + 2 + exponent_of(merit.steepness / here.optimum))
        return Estimate(
            scaled=merit.scaled,
            nodes=here.nodes + step,
            forces=merit.forces(here.at, step, here.shrink(stride)),
            level=self.level,
            goal=goal,
            fineness=fineness,
            raised=self._raised,
            pressed=merit.shares() * 256 > 1,
            is_strained=self._is_strained(here),
            is_costless=is_costless,
            is_rough=is_rough,
        )


def _is_costless(here: Outlook) -> bool:
    return here.optimum <= max(here.at.bias, 0) / 4


def _start(scaled: Scaled, working: WorkingSet) -> Array:
    """Each facility at the centre of gravity of its demands, and the thresholds to match."""
    rows, zeros = scaled.rows, scaled.arithmetic.zeros
    nodes, masses = zeros(2, rows.ground + 1 + len(working.tiers)), zeros(rows.ground)
    owners, weights = rows.heads[: rows.demands], scaled.weights[: rows.demands]
    np.add.at(masses, owners, weights)
    for axis in (0, 1):
        np.add.at(nodes[axis], owners, weights * scaled.points[axis, : rows.demands])
    nodes[:, : rows.ground] /= np.where(masses > 0, masses, 1)
    if working.tiers:
        costs = scaled.costs(nodes)
        working.extend(costs)
        nodes[0, rows.ground + 1 :] = working.thresholds(costs)
    return nodes
