"""Giving a problem of small whole numbers its fractions, offsets and extreme sizes."""

from gmpy2 import mpq

from exactloc.geometry.vector import Vector
from exactloc.model.terms import Demand
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.editable import Draft
from exactloc_fuzz.generate.scope import Scope
from exactloc_fuzz.generate.sizes import common_unit

_OFFSETS = (10**6, 2**24, 10**8, 10**9)
_EXACT_OFFSETS = (10**6, 2**53, 10**17, 10**30)


def with_close_weights(dice: Dice, scope: Scope, draft: Draft) -> Draft:
    """The draft with its ties broken by fractions of a weight, as by 1.75 against 2.

    A common factor on all weights moves no optimum, so `rescaled` cannot make fractions matter.
    """
    step = mpq(1, dice.pick((4, 7, 10, 10**18) if scope.fractions else (4, 4, 8, 64)))
    level = dice.pick((None, 1, 2, 3))  # Equal demands have the most ties to break.

    def near(weight: mpq, whole: int | None = None) -> mpq:
        return (whole or weight) + step * dice.between(-2, 2) if weight else weight

    return draft._replace(
        groups=[[d._replace(weight=near(d.weight, level)) for d in row] for row in draft.groups],
        links=[link._replace(weight=near(link.weight)) for link in draft.links],
    )


def rescaled(dice: Dice, scope: Scope, draft: Draft) -> Draft:
    """The draft with fractional numbers, mixed scales or a large offset, each now and then."""
    divisors = (2, 3, 7, 10, 10**18) if scope.fractions else (2, 4, 8, 64)
    unit, far, heavy, offset = mpq(1), 1, 1, Vector(0, 0)
    if not scope.integers and dice.one_in(4):
        unit /= dice.pick(divisors)
    if not scope.integers and dice.one_in(5):
        draft = draft.with_weights_times(mpq(1, dice.pick(divisors)))
    if scope.allows("mixed-scales") and dice.one_in(8):
        factor = dice.pick((10**4, 10**9, 10**20) if scope.fractions else (10**4, 10**5, 10**6))
        far, heavy = dice.pick(((factor, 1), (1, factor)))
    elif scope.allows("large-offsets") and dice.one_in(8 if scope.is_classic else 6):
        size = dice.pick(_EXACT_OFFSETS if scope.fractions else _OFFSETS)
        offset = Vector(*dice.pick(((1, 1), (1, 0), (-1, 1), (0, -1), (-1, -1)))) * size
        if not scope.is_classic:
            # The tolerance grows with the offset, and would hide the small gaps of a smooth cost.
            unit *= dice.pick((1, 1 + size // 10**6, 1 + size // 10**6))

    def enlarged(demand: Demand) -> Demand:
        x, y, weight, norm = demand
        return Demand(x * far, y * far, weight * heavy, norm) if dice.one_in(3) else demand

    if far != heavy:
        draft = draft._replace(groups=[[enlarged(d) for d in group] for group in draft.groups])
    if unit == 1 and offset.is_zero():
        return draft
    return draft.with_points(lambda point: point * unit + offset, unit)


def at_extremes(dice: Dice, scope: Scope, draft: Draft) -> Draft:
    """Now and then, the draft with all weights, or all lengths, tiny or huge."""
    if scope.allows("extreme-weights") and dice.one_in(10):
        unit = common_unit(term.weight for term in draft.terms)
        draft = draft.with_weights_times(_extreme(dice, scope) / unit)
    if "extreme-coordinates" in scope.extras and dice.one_in(4):
        numbers = [c for point in draft.points for c in point] + [r.length for r in draft.rules]
        draft = draft.with_lengths_times(_extreme(dice, scope) / common_unit(numbers))
    return draft


def _extreme(dice: Dice, scope: Scope) -> mpq:
    """In JSON, few multiples of a smaller power of two than 2^−20 print as just themselves."""
    powers = (30, -30, 100, -100, -50) if scope.fractions or scope.call else (30, -20, 40, -20)
    power = dice.pick(powers)
    return mpq(2) ** (abs(power) if scope.integers else power)
