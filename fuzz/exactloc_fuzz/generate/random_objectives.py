"""Random ordered objectives."""

from exactloc.model.objective import Objective
from exactloc_fuzz.generate.choices import Dice
from exactloc_fuzz.generate.scope import Scope


def random_objectives(dice: Dice, scope: Scope, count: int) -> dict[int | None, Objective]:
    """The `objectives` of a draft with so many facilities."""
    if isinstance(scope.objective, Objective):
        return scope.fixed_objectives(count)
    owners = range(count) if scope.per_facility or dice.one_in(3) else (None,)
    drawn = {owner: _objective(dice) for owner in owners}
    return {owner: objective for owner, objective in drawn.items() if not objective.is_sum}


def _objective(dice: Dice) -> Objective:
    form = dice.pick(("sum", "sum", "max", "max", "top", "centdian", "list"))
    if form == "top":
        return Objective(f"top:{dice.between(1, 5)}")
    if form == "centdian":
        return Objective(f"centdian:{dice.between(0, 4)}/4")
    if form == "list":
        later = [dice.between(0, 4) for _ in range(dice.between(0, 4))]
        return Objective(sorted([dice.between(1, 4), *later], reverse=True))
    return Objective(form)
