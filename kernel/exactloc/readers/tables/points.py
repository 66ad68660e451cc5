"""From columns of cells to the demands of each facility."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import compress, islice, repeat
from operator import sub

from exactloc.errors import InputError, quoted
from exactloc.geometry.rationals import Exact, fraction_text
from exactloc.model.terms import Demands, Facility, weight_of
from exactloc.readers.notes import Notes, Reading, counted
from exactloc.readers.tables.bulk import bulk_of
from exactloc.readers.tables.cells import Typed, all_have_digits, is_missing, plain
from exactloc.readers.tables.headings import ASIDE
from exactloc.readers.tables.hints import Thousands, warn_of_cycle
from exactloc.readers.tables.numerals import Numerals
from exactloc.readers.tables.totals import ends_with_sums

BATCH = 256
"""Rows that are converted together: so few that they never set off the garbage collector."""


class Points:
    """Collects a table's rows, a batch at a time.

    `labels` has the name that messages use for each role's column, and `row_label` turns a
    row's number into its name.
    """

    def __init__(
        self,
        notes: Notes,
        labels: Mapping[str, str],
        row_label: Callable[[int], str],
        delimiter: str | None = None,
    ) -> None:
        self._notes, self._labels, self._row_label = notes, labels, row_label
        if "geometry" in labels:
            self._labels = {**labels, "x": labels["geometry"], "y": labels["geometry"]}
        self._numerals = Numerals(notes, delimiter)
        self.values: dict[str, list[Exact]] = {
            role: [] for role in ("x", "y", "weight") if role != "weight" or role in labels
        }
        self._group = next((role for role in ("facility", "step") if role in labels), None)
        self._group_codes: dict[str, int] = {}
        self._group_rows: list[int] = []  # where each distinct step or facility first occurs
        self._codes: list[int] = []
        self._names: list[str] = []
        self._cycles: set[str] = set()
        self._incomplete: list[int] = []
        self._thousands = Thousands(notes)
        self.last_row = 0

    def add(self, columns: Mapping[str, Sequence[str]], rows: Sequence[int]) -> None:
        """Take each role's cells for the rows with the given numbers."""
        columns = dict(columns)
        if "geometry" in columns:
            from exactloc.readers.tables.wkt import coordinates

            place = partial(self._place, "geometry", rows)
            columns["x"], columns["y"] = coordinates(columns.pop("geometry"), place, self._notes)
        bulks = {role: bulk_of(columns[role]) for role in self.values}
        if any(_may_lack(role, cells) for role, cells in columns.items() if not bulks.get(role)):
            columns, rows = self._complete(columns, rows)
            bulks = {}
        for role, values in self.values.items():
            start, bulk, place = len(values), bulks.get(role), partial(self._place, role, rows)
            self._numerals.extend(values, columns[role], place, bulk)
            if role != "weight":
                continue
            if (not bulk or bulk.has_minus) and min(values[start:], default=0) < 0:
                k = next(k for k, weight in enumerate(values[start:]) if weight < 0)
                raise InputError(f"{place(k)}: the weight {quoted(columns[role][k])} is negative")
            # One whole weight says as much as a batch of them.
            self._thousands.see(
                columns[role][: 1 if bulk and not bulk.mark else None], start, place
            )
        if rows:
            self.last_row = rows[-1]
        if "time" in columns:
            # A workbook stores a date as its midnight.
            days = (day.strip().removesuffix(" 00:00:00") for day in columns["step"])
            times = (f"{t}:00" if t.isdecimal() else t for t in map(str.strip, columns["time"]))
            columns["step"] = [*map(" ".join, zip(days, times, strict=True))]
        if self._group:
            self._add_groups(columns[self._group], rows)
        self._names += columns.get("name", ())
        self._cycles.update(columns.get("cycle", ()))

    def _add_groups(self, cells: Sequence[str], rows: Sequence[int]) -> None:
        codes = self._group_codes
        if cells and cells[0] in codes and cells.count(cells[0]) == len(cells):
            self._codes += [codes[cells[0]]] * len(cells)
            return
        if not codes.keys() >= set(cells):
            for cell, row in zip(cells, rows, strict=True):
                if cell not in codes:
                    codes[cell] = len(codes)
                    self._group_rows.append(row)
        self._codes.extend(map(codes.__getitem__, cells))

    def _place(self, role: str, rows: Sequence[int], k: int) -> str:
        return f"{self._row_label(rows[k])}, {self._labels[role]}"

    def _complete(
        self, columns: dict[str, Sequence[str]], rows: Sequence[int]
    ) -> tuple[dict[str, Sequence[str]], Sequence[int]]:
        """The batch with missing values filled in or left out, as the options say."""
        options = self._notes.options
        if "weight" in columns and options.empty_weight is not None:
            filler = Typed(fraction_text(weight_of(options.empty_weight)))
            columns["weight"] = [filler if is_missing(c) else c for c in columns["weight"]]
        gaps = {role: [_lacks(role, cell) for cell in cells] for role, cells in columns.items()}
        keep = [not any(row) for row in zip(*gaps.values(), strict=True)]
        if not all(keep) and options.incomplete_rows is None:
            k = keep.index(False)
            role = next(role for role in columns if gaps[role][k])
            cell = plain(columns[role][k])
            what = "a name" if role == "facility" else "a finite number"
            cause = f"{quoted(cell)} is not {what}" if cell else "the cell is empty"
            cures = f"leave such rows out with {options.spell('incomplete_rows', 'skip')}"
            if role == "weight":
                cures += f", or give them a weight, as in {options.spell('empty_weight', '0')}"
            else:
                cures = f"or {cures}"
            raise InputError(f"{self._place(role, rows, k)}: {cause}; fill it in, {cures}")
        self._incomplete += [row for row, kept in zip(rows, keep, strict=True) if not kept]
        columns = {role: list(compress(cells, keep)) for role, cells in columns.items()}
        return columns, list(compress(rows, keep))

    def reading(
        self, unit: str = "row", *, may_end_in_total: bool = False, categories: Sequence[str] = ()
    ) -> Reading:
        """The problem, once every row has been added. `categories` gives the steps an order."""
        notes = self._notes
        if self._incomplete:
            count, first = len(self._incomplete), self._row_label(self._incomplete[0])
            notes.skip("incomplete", count)
            notes.warn(f"left out {counted(count, 'incomplete row')}, starting with {first}")
        if not self.values["x"]:
            raise InputError(f"there are no {unit}s of data")
        self._warn_of_idle_options()
        if self._group == "step":
            ranks, names = self._ordered_steps(categories)
        else:
            self._numerals.settle()
            seen: dict[str, int] = {}
            ranks = [seen.setdefault(cell.strip(), len(seen)) for cell in self._group_codes]
            names = list(seen)
        self._review(may_end_in_total)
        if self._group:
            facilities = self._facilities(ranks, names)
        else:
            facilities = self._cut([(len(self.values["x"]), None)])
        if "name" in self._labels:
            notes.demand_names = tuple(map(str.strip, self._names))
        return (notes.of_groups if self._group == "facility" else notes.of_steps)(facilities, unit)

    def _facilities(self, ranks: list[int], names: list[str]) -> list[Facility]:
        """Sort the rows by the rank of their group, and make a facility of each group."""
        is_kept = ranks == list(range(len(ranks)))
        groups = self._codes if is_kept else list(map(ranks.__getitem__, self._codes))
        ascending = sorted(groups)
        if groups != ascending:
            order = sorted(range(len(groups)), key=groups.__getitem__)
            for values in self.values.values():
                values[:] = map(values.__getitem__, order)
            if self._names:
                self._names[:] = map(self._names.__getitem__, order)
        ends = [bisect_right(ascending, rank) for rank in range(len(names))]
        return self._cut(zip(map(sub, ends, [0, *ends]), names, strict=True))

    def _ordered_steps(self, categories: Sequence[str]) -> tuple[list[int], list[str]]:
        cells = list(self._group_codes)
        if categories and "time" not in self._labels and self._notes.options.step_order is None:
            self._numerals.settle()
            names = [name for name in dict.fromkeys(categories) if name in self._group_codes]
            rank_of = {name: rank for rank, name in enumerate(names)}
            return [rank_of[cell] for cell in cells], list(map(str, names))
        from exactloc.readers.tables.steps import ordered_steps

        place = partial(self._place, "step", self._group_rows)
        return ordered_steps(cells, self._labels["step"], place, self._numerals, self._notes)

    def _review(self, may_end_in_total: bool) -> None:
        """The doubts that need the settled numbers, in the order of the rows."""
        notes, options = self._notes, self._notes.options
        self._thousands.warn(self.values.get("weight", ()))
        if len({plain(cell) for cell in self._cycles if not is_missing(cell)}) > 1:
            warn_of_cycle(self._labels["step"], self._labels["cycle"], self._cycles, notes)
        if not may_end_in_total or options.doubtful_rows == "read":
            return
        if not ends_with_sums(self.values):
            return
        row = self._row_label(self.last_row)
        if options.doubtful_rows == "skip":
            for values in self.values.values():
                values.pop()
            del self._codes[-1:], self._names[-1:]
            notes.skip("total")
            notes.warn(f"{row} was left out as a total")
            return
        cure = f"leave it out with {options.spell('doubtful_rows', 'skip')}"
        if notes.details["format"] == "dataframe":
            cure = "drop it"
        notes.warn(
            f"{row} holds the sums of the rows above it, but was read as a point; "
            f"if it is a total, {cure}"
        )

    def _warn_of_idle_options(self) -> None:
        options = self._notes.options
        for name, role in (
            ("empty_weight", "weight"),
            ("step_order", "step"),
            ("date_order", "step"),
        ):
            if getattr(options, name) is not None and role not in self._labels:
                self._notes.warn(f"no column is the {role}, so {options.spell(name)} has no effect")

    def _cut(self, sizes: Iterable[tuple[int, str | None]]) -> list[Facility]:
        """A facility for each run of so many rows, with its name."""
        columns: dict[str, Iterator[Exact]] = {
            role: iter(values) for role, values in self.values.items()
        }
        columns.setdefault("weight", repeat(1))
        facilities = []
        for size, name in sizes:
            xs, ys, weights = (tuple(islice(column, size)) for column in columns.values())
            if size:  # A total that was left out may have been alone in its group.
                facilities.append(Facility(Demands(xs, ys, weights, (None,) * size), name))
        return facilities


def _may_lack(role: str, cells: Sequence[str]) -> bool:
    """A quick test that spares a clean column a look at each cell."""
    if role in ("facility", "step"):
        return any(_lacks(role, cell) for cell in set(cells))
    return role not in ASIDE and not all_have_digits(cells)


def _lacks(role: str, cell: str) -> bool:
    if role == "facility":  # NA may be North America, but these are how programs write a gap.
        return cell.strip() in ("", "nan", "<NA>", "NaT", "#N/A")
    return role not in ASIDE and is_missing(cell)
