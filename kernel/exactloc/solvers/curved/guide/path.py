"""Following the minimum of the merit as its smoothing ε = 2^−level goes to 0.

Newton's steps find the minimum for one ε, and the tangent leads on to a smaller one. The least
merit is convex in ε, so its tangent lies below it. That shows how far off a long stride has landed.
"""

from typing import NamedTuple

import numpy as np

from exactloc.solvers.curved.arrays import Array
from exactloc.solvers.curved.guide.arithmetic import FLOAT_BITS, Arithmetic, Real, exponent_of
from exactloc.solvers.curved.guide.merit import Expansion, Merit
from exactloc.solvers.curved.guide.scaling import Frame, Scaled
from exactloc.solvers.curved.guide.working_set import WorkingSet

_LAST_FLOAT_LEVEL = 46
_BEST_FLOAT_LEVEL = 26  # From here a stride errs by ε², which is all that floats can show.
_SETTLED = 12  # From this level on, most kinks have shown whether they hold.
_PATIENCE = 40  # Newton steps for one ε, before the path is taken up again with more care.


class Estimate(NamedTuple):
    """Where the path seems to end, and the force of each row there, in the frame's units.

    It was seen from `level`, and rounding to 2^−fineness keeps it as good. It is `strained` if it
    breaks a constraint: M is too low, or nothing is feasible. `value` is 0 if it may well be.
    """

    scaled: Scaled
    nodes: Array
    forces: Array
    value: Real
    level: int
    fineness: int
    raised: int
    goal: int
    strained: bool
    pressed: Array


class Path:
    """Steps towards an estimate whose relative gap is 2^−goal. The goal may be raised."""

    def __init__(self, frame: Frame, goal: int) -> None:
        self.goal = goal
        self._frame, self._working = frame, WorkingSet(frame)
        self._raised = self._raises = self._misses = self._care = 0
        self._arithmetic = Arithmetic(FLOAT_BITS)
        self._scaled: Scaled | None = None
        self._penalties = np.zeros(frame.rows.count - frame.rows.terms, dtype=int)
        self._decrement: Real = 0
        self._restart()

    def _restart(self) -> None:
        self._merit: Merit | None = None
        self._nodes: Array | None = None
        self.level, self._stride, self._steps = 3 - self._raised, 4, 0
        self._next_zero = 7

    def reject(self, estimate: Estimate, is_feasible: bool) -> None:
        """The estimate fell short. Aim higher, or raise M, and by more each time."""
        if estimate.strained:
            self._raise_penalty(estimate.pressed)
        elif estimate.value:
            self._misses += 1
            self.goal += 1 << min(self._misses, self.goal.bit_length() - 2)
            if not is_feasible:
                self._raise_penalty(estimate.pressed)
            elif self._misses % 6 == 0:
                self._take_care()
        elif not is_feasible and self.level >= 60 << self._raises:
            self._raise_penalty(estimate.pressed)

    def _raise_penalty(self, pressed: Array) -> None:
        """Where balls only touch, the gap is about 1 / M. So the third try aims at the goal."""
        self._raises += 1
        self._raised = max(2 * self._raised + 5, self.goal + 8 if self._raises == 3 else 0)
        self._penalties[pressed] = self._raised
        self._restart()

    def _take_care(self) -> None:
        """Go on with more bits, or if there are plenty, start again and keep closer to the path."""
        if self._arithmetic.is_float:
            self._set_bits(self._wanted_bits())
            self._steps = 0
        else:
            self._care += 1
            self._restart()

    def step(self) -> Estimate | None:
        """Take one step. Some end with an estimate."""
        if self._lacks_bits():
            self._set_bits(self._wanted_bits() * 5 // 4)
        try:
            with self._arithmetic.active():
                return self._step()
        except ArithmeticError:
            if not self._arithmetic.is_float:
                raise
            self._take_care()
            self._restart()
            return None

    def _wanted_bits(self) -> int:
        """Curvatures run from ε² to 1/ε, and a stride may square ε."""
        return (4 + self._care) * (max(self.level, 0) + self._raised) + 120

    def _lacks_bits(self) -> bool:
        if not self._arithmetic.is_float:
            return self._arithmetic.bits < self._wanted_bits()
        last = _LAST_FLOAT_LEVEL if self.goal < FLOAT_BITS - 3 else _LAST_FLOAT_LEVEL // 2
        return self._raised > 20 or self.level + self._raised > last

    def _set_bits(self, bits: int) -> None:
        self._arithmetic, self._scaled, self._merit = Arithmetic(bits), None, None

    def _prepared(self) -> tuple[Merit, Array]:
        if self._scaled is None:
            self._scaled = Scaled(self._frame, self._arithmetic)
        if self._nodes is None:
            self._nodes = _start(self._scaled, self._working)
        if self._merit is None:
            self._nodes = self._arithmetic.array(self._nodes)
            self._merit = Merit(self._scaled, self._working, self._penalties)
        return self._merit, self._nodes

    def _step(self) -> Estimate | None:
        merit, nodes = self._prepared()
        epsilon = self._arithmetic.two_to(-self.level)
        at = merit.expand(nodes, epsilon)
        self._steps += 1
        if self._steps > _PATIENCE << self._care:
            self._take_care()
            return None
        if not self._is_centred(merit, at, epsilon):
            self._descend(merit, nodes, at, epsilon)
            return None
        if self._widen(merit, nodes):
            return None
        if self._is_strained(at, epsilon):
            return self._estimate(merit, nodes, at, 10, strained=True)
        estimate = self._finish(merit, nodes, at)
        self._stride_on(merit, nodes, at, epsilon)
        return estimate

    def _is_centred(self, merit: Merit, at: Expansion, epsilon: Real) -> bool:
        """Whether to leave this ε. While Newton's steps converge fast, they buy a longer stride."""
        decrement, before = abs(at.decrement), self._decrement
        self._decrement = decrement
        leeway = self._leeway(merit, at, epsilon)
        if self._is_strained(at, epsilon):
            leeway = min(leeway, merit.grain * epsilon)
        elif self.level >= _SETTLED and (self._steps == 1 or decrement < before / 2):
            leeway *= self._arithmetic.two_to(-self._wanted_stride())
            allowed = (at.value - at.bias) * self._arithmetic.two_to(-self.goal)
            if at.bias * epsilon <= allowed and self._steps < 8:  # The goal is a stride away.
                leeway = min(leeway, allowed / 16)
        return decrement <= leeway / 4 + self._noise(at) / 4096

    def _is_strained(self, at: Expansion, epsilon: Real) -> bool:
        return bool(at.excess.max(initial=0) > epsilon * 2 ** (3 + self._raises))

    def _wanted_stride(self) -> int:
        stride = min(2 * self._stride, max(self.level, 0) + 8)
        if self._arithmetic.is_float and self.level < _BEST_FLOAT_LEVEL:
            return min(stride, max(4, _BEST_FLOAT_LEVEL - self.level))
        return min(stride, 5) if self._arithmetic.is_float else stride

    def _leeway(self, merit: Merit, at: Expansion, epsilon: Real) -> Real:
        """How far above its minimum the merit may be, and still count as on the path."""
        return max(at.bias, merit.grain * epsilon) / 16**self._care

    def _noise(self, at: Expansion) -> Real:
        return abs(at.value) * self._arithmetic.two_to(3 - self._arithmetic.bits)

    def _descend(self, merit: Merit, nodes: Array, at: Expansion, epsilon: Real) -> None:
        """Newton's step, shortened until the merit falls."""
        reach, longest = abs(at.newton).max(), 2 * max(1, epsilon, abs(nodes).max())
        length = longest / max(reach, longest)
        for _ in range(self._arithmetic.bits):
            moved = nodes + at.newton * length
            gain = at.value - merit.value(moved, epsilon)
            if gain + self._noise(at) >= length * at.decrement / 1024:
                merit.advance(at, at.newton, 0)
                self._nodes = moved
                return
            length /= 3
        self._take_care()

    def _widen(self, merit: Merit, nodes: Array) -> bool:
        """Extend the working set if it lacks a term, and go back to an ε that can take that."""
        if self._working.is_whole:
            return False
        scaled = merit.scaled
        costs = scaled.weights * scaled.lengths(scaled.offsets(nodes))
        excess = self._working.excess(costs, nodes[0, scaled.rows.ground + 1 :])
        if excess > 0:
            self._working.extend(costs)
            self.level = min(self.level, 2 - exponent_of(excess / merit.grain))
            self._merit, self._steps = None, 0
        return excess > 0

    def _landing(self, at: Expansion, stride: int) -> tuple[Array, Real]:
        """The step to level + stride, and the share of ε that it takes away."""
        shrink = 1 - self._arithmetic.two_to(-stride)
        return at.newton + at.tangent * shrink, shrink

    def _miss(self, merit: Merit, nodes: Array, at: Expansion, stride: int) -> Real:
        """At most this far above the least merit does a stride land."""
        step, shrink = self._landing(at, stride)
        landed = merit.value(nodes + step, self._arithmetic.two_to(-self.level - stride))
        return landed - (at.value - at.decrement / 2 - shrink * at.bias)

    def _finish(self, merit: Merit, nodes: Array, at: Expansion) -> Estimate | None:
        """The estimate, if a stride from here would reach the goal, or the optimum looks like 0."""
        value, epsilon = at.value - at.bias, self._arithmetic.two_to(-self.level)
        if value <= at.bias / 4:
            if self.level < self._next_zero:
                return None
            self._next_zero = self.level * 3 // 2
            return self._estimate(merit, nodes, at, 10)._replace(value=0)
        if self._arithmetic.is_float and self.goal >= FLOAT_BITS - 3:
            return None
        allowed = value * self._arithmetic.two_to(-self.goal)
        if at.decrement > allowed or at.bias * epsilon > allowed * 2**16:
            return None
        stride = max(4, exponent_of(max(at.bias, merit.grain * epsilon) / allowed) + 2)
        if self._miss(merit, nodes, at, stride) > allowed + self._noise(at):
            return None
        return self._estimate(merit, nodes, at, stride)

    def _estimate(
        self, merit: Merit, nodes: Array, at: Expansion, stride: int, strained: bool = False
    ) -> Estimate:
        step, shrink = self._landing(at, stride)
        forces, fineness = merit.forces(at, step, shrink), self.level + stride + self._raised
        if at.value > at.bias * 1.25:
            steep = exponent_of(merit.steepness / (at.value - at.bias))
            fineness = max(fineness, self.goal + 2 + steep)
        levels = self.level, fineness, self._raised, self.goal
        ends = nodes + step, forces, at.value - at.bias
        pressed = merit.pressed() if len(at.excess) else np.zeros(0, dtype=bool)
        return Estimate(merit.scaled, *ends, *levels, strained, pressed)

    def _stride_on(self, merit: Merit, nodes: Array, at: Expansion, epsilon: Real) -> None:
        """Take the longest stride that lands near the path."""
        stride, leeway = self._wanted_stride(), 8 * self._leeway(merit, at, epsilon)
        while stride:
            allowed = leeway * self._arithmetic.two_to(-stride) + self._noise(at)
            stays = abs(at.newton + at.tangent).max() <= epsilon * self._arithmetic.two_to(
                -stride - 2 - self._raised
            )
            if (stays and not self._care) or self._miss(merit, nodes, at, stride) <= allowed:
                break
            stride = stride * 2 // 3
        if not stride:
            self._descend(merit, nodes, at, epsilon)
            self.level, self._stride, self._steps = self.level + 1, 1, 0
            return
        step, shrink = self._landing(at, stride)
        merit.advance(at, step, shrink)
        self._nodes = nodes + step
        self.level, self._stride, self._steps = self.level + stride, stride, 0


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
        costs = scaled.weights * scaled.lengths(scaled.offsets(nodes))
        working.extend(costs)
        nodes[0, rows.ground + 1 :] = working.thresholds(costs)
    return nodes
