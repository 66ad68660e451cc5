"""Half-planes that remember why they hold in every optimum."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import permutations
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.model.regions_proof import Lemma, Use
from exactloc.solvers.optimal_set.conditions import Source, common


class Given:
    """A side of a face. It is about the z of its source, or with `sign` −1, about −z."""

    def __init__(self, plane: HalfPlane, source: Source, sign: int = 1) -> None:
        self.plane, self.source, self.sign = plane, source, sign

    def reversed(self) -> "Given":
        """The same condition on the opposite vector."""
        return Given(HalfPlane(-self.plane.normal, self.plane.bound), self.source, -self.sign)


class Derived:
    """A half-plane that holds a facility. Its reason is worked out only if it is needed."""

    def __init__(self, plane: HalfPlane, facility: int, reason: "Callable[[], Sum]") -> None:
        self.plane, self.facility, self._reason = plane, facility, reason

    @cached_property
    def reason(self) -> "Sum":
        """What adds up to it."""
        return self._reason()


Fact: TypeAlias = Given | Derived
Sum: TypeAlias = list[tuple[Fact, mpq]]


class Known:
    """Facts about one vector of the plane, and the region that they leave it."""

    def __init__(self, facts: Iterable[Fact]) -> None:
        listed = list({fact.plane: fact for fact in facts}.values())
        self.region: Region = common(fact.plane for fact in listed)
        self._tight = {
            corner: [fact for fact in listed if not fact.plane.excess(corner)]
            for corner in self.region.vertices
        }
        self.facts = list({fact: None for tight in self._tight.values() for fact in tight})

    def reason(self, normal: Vector) -> Sum:
        """One or two facts that add up to the best bound along a normal, which must exist."""
        if normal.is_zero():
            return []
        tight = self._tight[max(self._tight, key=normal.dot)]
        turns = [(fact, fact.plane.normal.cross(normal)) for fact in tight]
        for fact, turn in turns:
            if not turn and (along := fact.plane.normal.dot(normal)) > 0:
                return [(fact, normal.dot(normal) / along)]
        return next(
            [(a, -after / spread), (b, before / spread)]
            for (a, before), (b, after) in permutations(turns, 2)
            if before > 0 > after and (spread := a.plane.normal.cross(b.plane.normal)) > 0
        )


class Steps:
    """The derived facts that some sums rest on, each after those that it rests on itself."""

    def __init__(self) -> None:
        self.lemmas: list[Lemma] = []
        self._numbers: dict[Derived, int] = {}

    def uses(self, parts: Sum) -> list[Use]:
        """A sum as the certificate has it. No recursion: a trajectory's reasons run deep."""
        waiting = self._missing(parts)
        while waiting:
            if missing := self._missing(waiting[-1].reason):
                waiting += missing
            elif (fact := waiting.pop()) not in self._numbers:
                self._numbers[fact] = len(self.lemmas)
                self.lemmas.append(Lemma(fact.facility, fact.plane, self._spelled(fact.reason)))
        return self._spelled(parts)

    def _missing(self, parts: Sum) -> list[Derived]:
        return [f for f, _ in parts if isinstance(f, Derived) and f not in self._numbers]

    def _spelled(self, parts: Sequence[tuple[Fact, mpq]]) -> list[Use]:
        return [
            Use("step", self._numbers[fact], (factor,))
            if isinstance(fact, Derived)
            else Use(*fact.source, fact.plane.normal * (factor * fact.sign))
            for fact, factor in parts
        ]
