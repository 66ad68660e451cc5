"""A problem's document, to which the options are added before the problem is built.

A flag may be all that ties a facility down, so no `Problem` exists until every flag is in.
"""

from collections.abc import Iterable
from typing import TypeAlias, cast

from exactloc.errors import InputError
from exactloc.geometry.gauge import Gauge, NormLike
from exactloc.geometry.vector import items
from exactloc.model.document import problem_from_dict
from exactloc.model.problem import Problem
from exactloc.readers.options import Options

Fields: TypeAlias = dict[str, object]


class Draft:
    """A copy of a problem file's content, of which only the outline has been checked."""

    def __init__(self, document: object) -> None:
        entries = document.get("facilities") if isinstance(document, dict) else None
        if not (
            isinstance(document, dict)
            and "norm" in document
            and isinstance(entries, list)
            and entries
            and all(isinstance(entry, dict) for entry in entries)
        ):
            problem_from_dict(document)  # It names the fault.
            raise InputError("expected a problem with a list of facilities")
        self.facilities: list[Fields] = list(map(dict, entries))
        self.top: Fields = {**document, "facilities": self.facilities}

    @property
    def names(self) -> list[str | None]:
        """The name of each facility."""
        return [n if isinstance(n := f.get("name"), str) else None for f in self.facilities]

    def moves(self) -> list[tuple[int, int]]:
        """The ends of each move, in the order that `Problem.trajectory` gives them."""
        try:
            is_symmetric = Gauge.of(cast(NormLike, self.top["norm"])).is_symmetric
        except InputError as error:
            raise error.at("norm") from None
        count = len(self.facilities) - 1
        return [(t, t + 1) if is_symmetric else (t + 1, t) for t in range(count)]

    def problem(self) -> Problem:
        """The problem, checked in full."""
        return problem_from_dict(self.top)


def listed(fields: Fields, key: str) -> list[object]:
    """The list under a key that may be absent."""
    try:
        return items(cast(Iterable[object], fields.get(key, ())), "a list")
    except InputError as error:
        raise error.at(key) from None


def extend(fields: Fields, key: str, rows: Iterable[object]) -> None:
    """Add to the list under a key, without changing the list that was there."""
    fields[key] = [*listed(fields, key), *rows]


def link_in_order(draft: Draft, options: Options) -> None:
    """Make a trajectory of the facilities, at the options' move cost."""
    cost, moves = options.move_cost, draft.moves()
    costs = cost if isinstance(cost, list) else [cost] * len(moves)
    if len(costs) != len(moves):
        raise InputError(
            f"move cost: expected {len(moves)} costs, one per move, found {len(costs)}"
        )
    draft.top["links"] = [(i, j, v) for (i, j), v in zip(moves, costs, strict=True)]
