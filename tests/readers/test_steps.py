"""Steps are put in increasing order, whether they are numbers, dates or times."""

import pytest

from reading_support import demands, reading, refusal


def table(cells):
    return "time;x;y\n" + "".join(f"{cell};{k};0\n" for k, cell in enumerate(cells))


def steps(cells, **options):
    """Each step's name, with the positions of its rows."""
    problem = reading(table(cells), move_cost=1, **options).problem
    rows = ([int(x) for x, _, _ in step] for step in demands(problem))
    return list(zip((facility.name for facility in problem.facilities), rows, strict=True))


def test_numbers_are_ordered_and_merged_by_value():
    expected = [("step -1.5", [3]), ("step 9", [1]), ("step 10", [0, 2])]
    assert steps(["10", "9", "10.0", "-1.5"]) == expected


@pytest.mark.parametrize(
    "cells",
    [
        ["2026-03-01", "2026-02-14"],
        ["2026/3/1", "2026/2/14"],
        ["01/03/2026", "14/02/2026"],
        ["3/1/2026", "2/14/2026"],
        ["1.3.2026", "14.02.2026"],
        ["1 Mar 2026", "14-Feb-26"],
        ["Sunday, March 1st, 2026", "Feb. 14, 2026"],
        ["2026-03-01T00:00:00", "2026-02-14 00:00"],
    ],
)
def test_dates_are_ordered_by_the_calendar(cells):
    assert steps(cells) == [("2026-02-14", [1]), ("2026-03-01", [0])]


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("10:00", "9:30"),
        ("1:00 PM", "11:00 am"),
        ("1:00 AM", "12:30 AM"),
        ("100:00:00", "23:59:59"),
        ("08:00:00.000000000002", "08:00:00.000000000001"),
        ("2026-03-01T08:00Z", "2026-03-01T09:00+01:30"),
        ("2026-03-01 07:00-02:00", "2026-03-01 08:00 UTC"),
        ("1 days 00:00:00", "0 days 23:00:00"),
        ("2026-01", "2025-12"),
        ("2026/10", "2026/9"),
        ("01/2026", "12/2025"),
        ("Feb 2026", "Jan 2026"),
        ("2026-W10", "2026-W9"),
        ("Q1 2026", "2025Q4"),
    ],
)
def test_times_and_periods_are_ordered(later, earlier):
    assert [rows for _, rows in steps([later, earlier])] == [[1], [0]]


def test_one_moment_in_two_zones_is_one_step():
    assert [rows for _, rows in steps(["2026-03-01T08:00Z", "2026-03-01T09:00+01"])] == [[0, 1]]


@pytest.mark.parametrize(
    ("cells", "parts"),
    [
        (["03/04/2026", "04/03/2026"], ["line 2", "2026-04-03 (--date-order dmy)", "mdy"]),
        (["26.03.01"], ["--date-order dmy", "--date-order ymd"]),
        (["13/04/2026", "04/13/2026"], ["line 3", "'04/13/2026'"]),
        (["2026-02-30"], ["line 2", "not a number, date or time"]),
        (["morning", "evening"], ["line 2", "--step-order file"]),
        (["1", "evening"], ["line 3", "not a number"]),
        (["2026-03-01 08:00Z", "2026-03-01 09:00"], ["line 3", "time zone"]),
        (["2026-03-01", "09:00"], ["line 3", "no order"]),
        (["59:30", "1:00:15"], ["line 3", "no order"]),
        (["12/31", "1/2"], ["--step-order numeric"]),
        (["12.2025", "01.2026"], ["--step-order numeric"]),
        (["28.02", "01.03"], ["--step-order numeric"]),
        (["2026.1", "2026.10"], ["--step-order numeric"]),
        (["1", ""], ["line 3", "empty"]),
    ],
)
def test_steps_without_one_sure_order_are_refused(cells, parts):
    message = refusal(table(cells), move_cost=1)
    assert [part for part in parts if part not in message] == []


def test_options_settle_the_order():
    dates = ["03/04/2026", "04/03/2026"]
    assert steps(dates, date_order="dmy") == [("2026-03-04", [1]), ("2026-04-03", [0])]
    assert steps(dates, date_order="mdy") == [("2026-03-04", [0]), ("2026-04-03", [1])]
    assert steps(["noon", "dusk", "noon"], step_order="file") == [("noon", [0, 2]), ("dusk", [1])]
    assert steps(["1/2", "1/3"], step_order="numeric") == [("step 1/3", [1]), ("step 0.5", [0])]


def test_several_steps_need_a_move_cost_unless_they_are_pooled():
    assert "--move-cost" in refusal(table([1, 2]))
    assert len(reading(table([1, 2]), columns="step=none").problem.facilities) == 1


def test_each_move_may_have_its_own_cost():
    links = reading(table([1, 2, 3]), move_cost='[0.1, "1/3"]').problem.links
    assert [(i, j, str(v)) for i, j, v, _ in links] == [(0, 1, "1/10"), (1, 2, "1/3")]


def test_a_move_cost_for_one_step_is_a_warning():
    assert "--move-cost has no effect" in reading(table([1]), move_cost=1).warnings[0]
