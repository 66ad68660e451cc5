"""From a draft to its problem: what the options add, and what is known of its place."""

from collections.abc import Sequence

from exactloc.errors import InputError
from exactloc.model.problem import Problem
from exactloc.readers.notes import Notes, counted
from exactloc.readers.problem_document import Draft, extend, listed


def assembled(draft: Draft, notes: Notes) -> Problem:
    """The problem of a draft, with all that the options add to it."""
    options = notes.options
    if options.objective is not None:
        _set_objective(draft, notes)
    if options.max_move is not None:
        _limit_moves(draft, notes)
    if options.links is not None:
        from exactloc.readers.links import read_links

        links = read_links(draft.names, notes)
        extend(draft.top, "links", links)
        notes.note("links_added", len(links), f"{counted(len(links), 'link')} added")
    is_placed = notes.crs is not None or notes.family == "lon/lat"
    if is_placed or options.given("region", "forbid", "fix", "crs", "project"):
        from exactloc.readers.geographic.placing import placed

        problem = placed(draft, notes)
    else:
        problem = draft.problem()
    names = notes.demand_names() if callable(notes.demand_names) else notes.demand_names
    if names is None:
        return problem
    return problem.with_metadata(problem.metadata._replace(demand_names=tuple(names)))


def _set_objective(draft: Draft, notes: Notes) -> None:
    options = notes.options
    for fields in (draft.top, *draft.facilities):
        fields.pop("objective", None)
    for fields in draft.facilities if options.per_facility else [draft.top]:
        fields["objective"] = options.objective
    shown = str(options.objective)
    phrase = f"objective {shown if len(shown) <= 40 else shown[:38] + '…]'}"
    notes.note("objective", shown, phrase + " for each facility" * options.per_facility)


def _limit_moves(draft: Draft, notes: Notes) -> None:
    option = notes.options.spell("max_move")
    if len(draft.facilities) == 1:
        notes.warn(f"there is one facility, so {option} has no effect")
        return
    index = {name: i for i, name in enumerate(draft.names) if name is not None}
    for k, link in enumerate(listed(draft.top, "links")):
        ends = link[:2] if isinstance(link, Sequence) else ()
        numbers = [index.get(end) if isinstance(end, str) else end for end in ends]
        match numbers:
            case [int(i), int(j)] if abs(i - j) != 1:
                raise InputError(
                    f"{option} limits the moves of a trajectory, but links[{k}] does not join "
                    'one facility to the next; list the pairs under "limits" instead'
                )
    length = notes.options.max_move
    extend(draft.top, "limits", ((i, j, length) for i, j in draft.moves()))
    notes.note("max_move", str(length), f"moves of at most {length}")
