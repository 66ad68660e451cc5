"""Extreme points of a bounded polytope: floats suggest a basis, and rationals prove it.

The exact simplex keeps a whole inverse, whose fractions grow long under a ball with many vertices.
A suggested basis needs one sparse elimination instead. If it fails, the exact simplex answers.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from gmpy2 import lcm, mpq

from exactloc.geometry.half_planes import HalfPlane
from exactloc.geometry.region import Region
from exactloc.geometry.vector import Vector
from exactloc.solvers.optimal_set.polytope import Form, Polytope, Row

if TYPE_CHECKING:
    from exactloc.solvers.optimal_set.guide.floats import FloatSimplex

GUIDED = range(24, 601)
"""The numbers of variables for which the guide is worth NumPy's start and a dense inverse."""

_WholeRow: TypeAlias = tuple[list[tuple[int, int]], int]


class _Basis:
    """As many rows as there are variables. What follows from them is exact."""

    def __init__(self, rows: Sequence[Row], chosen: Sequence[int]) -> None:
        from exactloc.solvers.polyhedral.factors import Factors

        self._rows, self._chosen = rows, chosen
        self._factors = Factors({k: dict(rows[k].form) for k in chosen})
        self.is_regular = len(self._factors.slots) == len(chosen)

    @cached_property
    def point(self) -> list[mpq]:
        """Where they are all tight."""
        values = self._factors.solve({k: self._rows[k].bound for k in self._chosen})
        return [values.get(v) or mpq(0) for v in range(len(self._chosen))]

    def meets(self, rows: Iterable[_WholeRow]) -> bool:
        """Whether that point meets the rows. Whole numbers spare each sum a long gcd."""
        unit = int(lcm(*(c.denominator for c in self.point)))
        x = [int(c * unit) for c in self.point]
        return all(sum([c * x[v] for v, c in form]) <= bound * unit for form, bound in rows)

    def multipliers(self, form: Form) -> list[tuple[Row, mpq]] | None:
        """The form as a sum of these rows, unless that takes a negative factor."""
        shares = [(self._rows[k], share) for k, share in self._factors.shares(dict(form)).items()]
        return shares if all(share > 0 for _, share in shares) else None


class Extremes:
    """Answers about the points that meet all rows, of which `start` is one."""

    def __init__(self, rows: Iterable[Row], start: Sequence[mpq]) -> None:
        self._rows, self._start = list(dict.fromkeys(rows)), start
        self._guide: FloatSimplex | None = None
        # Under l1, linf and hex the exact simplex is quick, since its numbers stay short.
        is_long = any(
            len({abs(c) for _, c in row.form}) > 1 for row in self._rows if len(row.form) > 2
        )
        self._credit = len(start) if is_long and len(start) in GUIDED else 0

    @cached_property
    def _exact(self) -> Polytope:
        return Polytope(self._rows, self._start)

    @cached_property
    def _exact_dual(self) -> Polytope:
        return Polytope(self._rows, self._start, with_multipliers=True)

    @cached_property
    def _whole_rows(self) -> list[_WholeRow]:
        rows = []
        for form, bound in self._rows:
            unit = lcm(bound.denominator, *(c.denominator for _, c in form))
            rows.append(([(v, int(c * unit)) for v, c in form], int(bound * unit)))
        return rows

    @property
    def _is_guided(self) -> bool:
        """Until it has failed too often."""
        return self._credit > 0

    def _floats(self) -> "FloatSimplex":
        from exactloc.solvers.optimal_set.guide.floats import FloatSimplex

        self._guide = self._guide or FloatSimplex(self._rows, self._start)
        return self._guide

    def _suggestions(self, form: Form) -> Iterator[_Basis]:
        """One from the guide as it is, and if that will not do, one from a fresh guide."""
        for _ in range(2 if self._is_guided else 0):
            chosen = self._floats().best_basis(form)
            if chosen is not None and (basis := _Basis(self._rows, chosen)).is_regular:
                yield basis
            self._guide, self._credit = None, self._credit - 1

    def reaching(self, form: Form, most: mpq) -> Sequence[mpq]:
        """A point at which the form has its known maximum."""
        for basis in self._suggestions(form):
            if _value(form, basis.point) == most and basis.meets(self._whole_rows):
                return basis.point
        self._exact.maximise(form)
        return list(self._exact.point)

    def multipliers(self, form: Form, most: mpq) -> list[tuple[Row, mpq]]:
        """Rows and positive factors that add up to the form and to its known maximum."""
        for basis in self._suggestions(form):
            shares = basis.multipliers(form)
            if shares is not None and sum(row.bound * share for row, share in shares) == most:
                return shares
        return self._exact_dual.multipliers(form)

    def _beyond(self, form: Form, level: mpq) -> Sequence[mpq] | None:
        """A point at which the form exceeds the level, or None if there is none."""
        for basis in self._suggestions(form):
            if _value(form, basis.point) <= level:
                if basis.multipliers(form) is not None:
                    return None
            elif basis.meets(self._whole_rows):
                return basis.point
        self._exact.maximise(form)
        return list(self._exact.point) if _value(form, self._exact.point) > level else None

    def shadow(self, u: int, v: int) -> Region:
        """The projection on two variables: a hull that grows until no side can be passed."""
        if not self._is_guided:
            return self._exact.shadow(u, v)
        hull, proved = self._suggested_shadow(u, v)
        while plane := next((plane for plane in hull.half_planes if plane not in proved), None):
            if (point := self._beyond(_along(u, v, plane.normal), plane.bound)) is None:
                proved.add(plane)
            else:
                hull = Region([*hull.vertices, Vector(point[u], point[v])])
        return hull

    def _suggested_shadow(self, u: int, v: int) -> tuple[Region, set[HalfPlane]]:
        """A part of the projection, and those of its sides that are proved to hold all of it."""
        bases = (_Basis(self._rows, chosen) for chosen in self._floats().outline(u, v))
        at: dict[Vector, _Basis] = {}
        for basis in bases:
            if basis.is_regular and basis.meets(self._whole_rows):
                at.setdefault(Vector(basis.point[u], basis.point[v]), basis)
        hull = Region(list(at) or [(self._start[u], self._start[v])])
        proved = {
            plane
            for plane in hull.half_planes
            if any(
                not plane.excess(corner) and basis.multipliers(_along(u, v, plane.normal))
                for corner, basis in at.items()
            )
        }
        return hull, proved


def _along(u: int, v: int, normal: Vector) -> Form:
    return (u, normal.x), (v, normal.y)


def _value(form: Form, point: Sequence[mpq]) -> mpq:
    return sum((c * point[v] for v, c in form), mpq(0))
