"""Random regions, limits and forbidden polygons.

They are drawn around one placement, the witness, so that the problem is feasible, often barely.
"""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.geometry.region import Region
from exactloc.geometry.vector import ORIGIN, Vector
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.editable import Draft, Rule
from exactloc_fuzz.generate.scope import CONSTRAINTS, Scope


def random_rules(dice: Dice, scope: Scope, draft: Draft) -> list[Rule]:
    """Constraints of the kinds that the scope asks for."""
    reach = dice.pick((2, 4, 10))
    homes = [dice.pick(group).point if group else ORIGIN for group in draft.groups]
    witness = [home + _step(dice, reach) for home in homes]
    asked = [kind for kind in CONSTRAINTS if kind in scope.extras]
    # Of several kinds, each also occurs alone, and some problems have none.
    kinds = [kind for kind in asked if len(asked) == 1 or dice.between(1, 5) > 3]
    rules: list[Rule] = []
    if "regions" in kinds:
        rules += _regions(dice, witness, reach)
    if "infeasible" in scope.extras and dice.one_in(3):  # The rest may contradict the regions.
        witness = [point + _step(dice, reach) for point in witness]
    if "limits" in kinds:
        rules += _limits(dice, scope, draft, witness, reach)
    if "forbidden" in kinds:
        rules += _obstacles(dice, homes, witness, reach)
    return rules


def _step(dice: Dice, reach: int) -> Vector:
    return Vector(dice.between(-reach, reach), dice.between(-reach, reach))


def _regions(dice: Dice, witness: Sequence[Vector], reach: int) -> Iterator[Rule]:
    for i, point in enumerate(witness):
        if dice.one_in(2):
            others = [point + _step(dice, reach) for _ in range(dice.pick((0, 1, 2, 2, 3, 4)))]
            yield Rule("region", (i,), Region([point, *others]).vertices)


def _limits(
    dice: Dice, scope: Scope, draft: Draft, witness: Sequence[Vector], reach: int
) -> Iterator[Rule]:
    gauges = dict(zip((None, *draft.norms), draft.gauges, strict=True))

    def fitting(offset: Vector) -> tuple[mpq, str | None]:
        name = dice.pick(list(gauges))
        least = -(-gauges[name].bounds(offset, 3)[1] // 1)
        is_short = "infeasible" in scope.extras and dice.one_in(5)
        return mpq(least // 2 if is_short else least + dice.pick((0, 0, 1, reach))), name

    count = len(witness)
    for i, point in enumerate(witness):
        for _ in range(dice.pick((0, 0, 0, 1, 1, 2))):
            offset = _step(dice, reach)
            yield Rule("within", (i,), (point - offset,), *fitting(offset))
        if count > 1 and dice.one_in(3):
            j = (i + dice.between(1, count - 1)) % count
            yield Rule("limits", (i, j), (), *fitting(point - witness[j]))


def _obstacles(
    dice: Dice, homes: Sequence[Vector], witness: Sequence[Vector], reach: int
) -> Iterator[Rule]:
    """Each lies about a demand, where it is likely to be in the way."""
    for _ in range(dice.pick((0, 1, 1, 2))):
        i = dice.between(0, len(homes) - 1)
        left, right, down, up = (dice.between(1, reach) for _ in range(4))
        if dice.one_in(2):
            corners = [(-left, -down), (right, -down), (right, up), (-left, up)]
        else:
            corners = [(-left, -down), (right, dice.between(-down, 0)), (0, up)]
        polygon = Region([homes[i] + Vector(x, y) for x, y in corners])
        is_own = dice.one_in(3) or any(map(polygon.has_inside, witness))
        if polygon.dimension == 2 and not polygon.has_inside(witness[i]):
            yield Rule("forbidden", (i,) if is_own else (), polygon.vertices)
