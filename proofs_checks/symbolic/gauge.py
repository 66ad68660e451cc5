"""The polar vertex of an edge (Definition 2.2), and the walls of a cone (Definition 2.3)."""

from exactloc.geometry import gauge
from exactloc.geometry.vector import Vector
from exactloc_check import rule

from .unknowns import Assumptions, cross, dot, require


def prove_products() -> None:
    """`Vector.dot` and `Vector.cross` are the inner product and the determinant."""
    given = Assumptions()
    u, v = given.point(), given.point()
    require(Vector.dot(u, v) == dot(u, v), "the inner product")
    require(Vector.cross(u, v) == cross(u, v), "the determinant")


def prove_polar_vertex() -> None:
    """For every counter-clockwise edge from a to b, p = `polar_vertex` has ⟨p, a⟩ = ⟨p, b⟩ = 1.

    So at z = s·a + t·b the kernel's γ(z) = ⟨p, z⟩ is s + t, as (4) demands.
    """
    given = Assumptions()
    a, b, (s, t) = given.point(), given.point(), given.point()
    given.positive(cross(a, b))
    p = gauge.polar_vertex(*a, *b)
    require(dot(p, a) == 1 and dot(p, b) == 1, "p is 1 on the edge")
    require(Vector.dot(p, (s * a[0] + t * b[0], s * a[1] + t * b[1])) == s + t, "the gauge")


def prove_walls_of_an_edge() -> None:
    """Every z is s·a + t·b. The walls measure t and s, so both hold exactly when s, t ≥ 0."""
    given = Assumptions()
    a, b, (s, t) = given.point(), given.point(), given.point()
    area = given.positive(cross(a, b))
    z = (s * a[0] + t * b[0], s * a[1] + t * b[1])
    for directions, shares in (([a, b], [t, s]), ([b, a], [s, t])):
        heights = [dot(normal, z) for normal in rule.walls_of(directions)]
        require(heights == [area * share for share in shares], "the walls of an edge")


def prove_walls_of_a_vertex() -> None:
    """Every z is s·a + t·a⊥. The walls measure t, −t and s, so they say t = 0 and s ≥ 0."""
    given = Assumptions()
    a, (s, t) = given.point(), given.point()
    z = (s * a[0] - t * a[1], s * a[1] + t * a[0])
    heights = [dot(normal, z) for normal in rule.walls_of([a])]
    require(heights == [dot(a, a) * share for share in (t, -t, s)], "the walls of a vertex")


def prove_walls_of_the_origin() -> None:
    """With no vertex touched, the walls measure ±x and ±y, so they say z = 0."""
    x, y = z = Assumptions().point()
    heights = [dot(normal, z) for normal in rule.walls_of([])]
    require(heights == [x, -x, y, -y], "the walls of the origin")
