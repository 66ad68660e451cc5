"""What Algorithms 4.1 and 4.4 share: their state, the update step, and the way to a flow."""

from dataclasses import dataclass

from gmpy2 import mpq

from exactloc.arrangement import Arrangement, GeometricObject, link_range
from exactloc.arrangement.links import link_flows
from exactloc.errors import ScopeError
from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc.model.flow import Candidate, Flow
from exactloc.model.problem import Problem
from exactloc.solvers.paper.trace import Step


@dataclass(frozen=True, slots=True)
class State:
    """A q with G₁ = GO₁(−q) and G₂ = GO₂(q). Of Theorem 2.4, only (7a) may still fail.

    `gap` is x̄₁ − x̄₂ for a closest pair of G₁ and G₂ + K(p̃₁), and its length is Dist.
    """

    q: Vector
    objects: tuple[GeometricObject, GeometricObject]
    cone: Region
    gap: Vector

    @property
    def is_optimal(self) -> bool:
        """Whether the cone condition (7a) holds too."""
        return self.gap.is_zero()


class Walk:
    """The two arrangements of a problem, the ball v₁B° that holds q, and the steps so far."""

    def __init__(self, problem: Problem, method: str, *, stored: bool) -> None:
        count = len(problem.facilities)
        try:
            if count != 2:
                raise ScopeError(f"it is for two facilities, and the problem has {count:,}")
            self.first, self.second = (Arrangement.of(problem, t) for t in (0, 1))
            if stored:
                _store(self.first, self.second)
        except ScopeError as error:
            raise ScopeError(
                f"the method {method} cannot be used: {error}. "
                "The method auto solves any problem, but has no trace"
            ) from None
        self.problem = problem
        self.ball = link_range(problem)
        self.steps: list[Step] = []

    def start(self, q: Vector, near: tuple[Vector | None, Vector | None] = (None, None)) -> State:
        """The state at a q within both divergence ranges. `near` may say where to look."""
        first = self.first.object_with_divergence(-q, near=near[0])
        second = self.second.object_with_divergence(q, near=near[1])
        assert first is not None
        assert second is not None
        return self._state(q, (first, second))

    def update(self, state: State, direction: Vector) -> State:
        """The update step (14), (15): move q along Δp until an object changes or v₁B° ends."""
        q, (first, second) = state.q, state.objects
        first_face = self.first.face(first, -direction)
        second_face = self.second.face(second, direction)
        # Neither algorithm points out of a divergence range, where an object would have no end.
        assert first_face is not None
        assert second_face is not None
        room = _reach(self.ball, q, direction)
        limits = (
            min(room, _reach(first_face.divergence, -q, -direction)),
            min(room, _reach(second_face.divergence, q, direction)),
        )
        moved = q + direction * min(limits)
        objects = (
            self.first.next_object(first_face, -moved),
            self.second.next_object(second_face, moved),
        )
        faces, distance = (first_face, second_face), state.gap.dot(state.gap)
        step = Step(q, state.objects, state.cone, distance, direction, faces, limits, objects)
        self.steps.append(step)
        return self._state(moved, objects)

    def result(self, state: State) -> tuple[Candidate, tuple[Step, ...]]:
        """Locations that meet the cone conditions of an optimal state, and the whole flow P."""
        q, (first, second) = state.q, state.objects
        here, _ = first.region.closest_pair(second.region + state.cone)
        there, _ = second.region.closest_pair(Region([here]) - state.cone)
        demand_flows = (
            self.first.possible_flows(first).with_divergence(-q),
            self.second.possible_flows(second).with_divergence(q),
        )
        flow = Flow.of(demand_flows, link_flows(self.problem, q))
        return Candidate((here, there), flow), tuple(self.steps)

    def _state(self, q: Vector, objects: tuple[GeometricObject, GeometricObject]) -> State:
        cone = self.ball.normal_cone(q)
        gap = (objects[0].region - objects[1].region - cone).nearest(ORIGIN)
        return State(q, objects, cone, gap)


def _store(*arrangements: Arrangement) -> None:
    """Build each whole arrangement, the larger first, so that a refusal comes at once."""
    try:
        for arrangement in sorted(arrangements, key=lambda a: -a.vertex_bound):
            _ = arrangement.objects
    except ScopeError as error:
        raise ScopeError(f"{error}, so leave out the option stored") from None


def _reach(bounded: Region, point: Vector, direction: Vector) -> mpq:
    length = bounded.reach(point, direction)
    assert length  # Zero would be a step that goes nowhere.
    return length
