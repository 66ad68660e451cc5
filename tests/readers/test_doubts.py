"""Input that could be misread gets a warning or a refusal, and its clean look-alike neither."""

import datetime
import io
import json
from fractions import Fraction
from pathlib import Path

import openpyxl
import pandas
import pytest

import exactloc
from reading_support import demands, points, reading, refusal

THREE = [[(1, 1, 1), (3, 4, 2), (7, 2, 2)]]
NAMED = "name,x,y,weight\nA,1,1,1\nB,3,4,2\nC,7,2,2\n"
UNLABELLED = "x,y,weight\n1,1,1\n3,4,2\n7,2,2\n\n11,7,5"
SUBTOTALS = (
    "area,x,y,weight\nN,1,1,1\nN,3,4,2\nN Total,4,5,3\nS,7,2,2\nS Total,7,2,2\nGrand Total,11,7,5"
)


def warning(content, **options):
    (text,) = reading(content, **options).warnings
    return text


def stepped(header, *cells):
    return f"{header},x,y\n" + "".join(f"{cell},{k},5\n" for k, cell in enumerate(cells))


def order(problem):
    return [[x for x, _, _ in step] for step in demands(problem)]


def sheet(rows, *, merged=(), hidden=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for number in hidden:
        book.active.row_dimensions[number].hidden = True
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("text", [UNLABELLED, NAMED + ",11,7,5", NAMED + "All,11,7,5"])
def test_a_last_row_of_sums_is_a_point_with_a_warning_until_the_option_decides(text):
    assert "holds the sums of the rows above it" in warning(text)
    assert points(text) == [[*THREE[0], (11, 7, 5)]]
    assert reading(text, doubtful_rows="read").warnings == ()
    assert points(text, doubtful_rows="skip") == THREE
    assert "left out as a total" in warning(text, doubtful_rows="skip")


def test_sums_are_seen_under_grouped_thousands_and_take_their_step_with_them():
    text = 't,x,y,w\n1,1,1,900\n2,3,4,300\n3,4,5,"1,200"'
    options = {"decimal": "point", "doubtful_rows": "skip", "move_cost": 1}
    assert points(text, **options) == [[(1, 1, 900)], [(3, 4, 300)]]


@pytest.mark.parametrize("label", ["Total demand", "Total (all sites)", "SUBTOTAL_1"])
def test_a_last_row_of_sums_whose_label_says_total_is_left_out(label):
    assert points(f"{NAMED}{label},11,7,5") == THREE
    assert "line 5 was left out as a total" in warning(f"{NAMED}{label},11,7,5")


def test_subtotals_are_doubtful():
    assert "line 4: 'N Total,4,5,3' could be a total" in refusal(SUBTOTALS)
    result = reading(SUBTOTALS, doubtful_rows="skip")
    assert demands(result.problem) == THREE
    assert result.warnings == ("input: 3 rows were left out as totals, starting with line 4",)


def test_a_subtotal_is_seen_in_the_column_of_steps():
    text = "x,y,day\n1,1,d1\n3,4,d1\n4,5,d1 Total\n7,2,d2"
    assert "could be a total" in refusal(text, step_order="file", move_cost=1)


@pytest.mark.parametrize(
    "text",
    [
        "0,1\n2,3\n4,5",
        "0,0\n0,0\n0,0",
        "x,y,w\n1,0,1\n0,1,1\n1,1,1",
        "name,x,y\nTotally Tea,1,2\nTotalEnergies,3,5",
        "x,y,w,total\n1,2,3,4\nx,y,w,total\n3,5,1,2",
        "2025 2026\nx,y\n1,2",
        "# x y\n1 2\n# x y\n3 4\n# y is north\n5 7",
        "x (m),y [metres]\n1,2",
        "x,y,w\n0,0,1.200\n3,4,2.500",
        "x,y,w\n0,0,1.200\n3,4,980\n1,1,0.125",
        "x,y,w\n1.200,0,1\n3,4,980",
        "x,y,shop_id\n0,0,17\n3,4,5",
        "x,y,shop\n0,0,1\n3,4,2",
        "x,y,slope\n0,0,-7\n3,4,2",
    ],
)
def test_a_clean_look_alike_gets_no_warning(text):
    assert reading(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "options", "part"),
    [
        ("0,0\n1,1\n1,1", {}, "line 3 holds the sums"),
        ("0,1\n10.5,20.5\n11.5,21.5", {}, "line 1: '0,1' was read as a point"),
        ("0,1,2\n10,20,1\n11,21,1", {"columns": "x,y,w"}, "numbers the columns"),
        ("A 1 2\nB,3,4\nC,5,6", {"columns": "_,x,y"}, "line 1 was taken as a title"),
        ("A,ask,ask\nB,3,4\nC,5,6", {"columns": "_,x,y"}, "was taken as the header"),
        ("x,y,pop\n0,0,1.200\n3,4,980\n5,5,12.500", {}, "may be 1200 (--decimal comma"),
        ("x,y,pop\n0.5,0,980\n" + "3,4,1.200\n" * 600, {}, "line 3, column 'pop': '1.200'"),
        ("x;y;pop\n0,5;0;1,200\n3;4;980", {}, "may be 1200 (--decimal point"),
        ("x\ty\tpop\n0\t0\t1.200\n3\t4\t980", {}, "--decimal comma"),
        ("x (km),y (m)\n1,2", {}, "x is in km and y is in m"),
        ("x,y\nft,[m]\n1,2", {}, "x is in ft and y is in m"),
        ("x,y,visitors\n0,0,120\n3,4,80", {}, "--weight visitors or --weight none"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_may_be_chance_is_a_warning(text, options, part):
    assert part in warning(text, **options)


@pytest.mark.parametrize(
    ("text", "options", "part"),
    [
        ("1 2\n3,4\n5,6\n7,8", {}, "line 1: '1 2' looks like a point"),
        ("A,tbd,tbd\nB,3,4\nC,5,6", {"columns": "_,x,y"}, "line 1, column 2: 'tbd' is not a"),
        ("# x y\n0 0\n# y x\n5 50", {}, "line 3: '# y x' names the columns in another order"),
        ("x,y\n0,0\n# north,east\n5,50", {}, "another order"),
        ("x,y\n1,2\nSource: census 2020", {}, "line 3: 'Source: census 2020' has no coordinates"),
        ("x,y\n1,2\n3,", {}, "fill it in, or leave such rows out"),
        (NAMED + "Total Wine,3,,1", {}, "line 5, column 'y': the cell is empty"),
        ("x,y\n1,2", {"move_cost": "1,2"}, "as in '[1,2]'"),
        ('{"facilities": [null]}', {}, "found null"),
        ('{"facilities": [{"name": 1.5, "demands": [[0, 0]]}]}', {}, "found 1.5"),
        ('{"facilities": [], "None": 1}', {}, "unknown key 'None'"),
    ],
)
def test_a_refusal_shows_what_was_written(text, options, part):
    assert part in refusal(text, **options)


def test_a_header_of_column_numbers_can_be_left_out():
    assert points("0,1\n10,20\n11,21", doubtful_rows="skip") == [[(10, 20, 1), (11, 21, 1)]]


@pytest.mark.parametrize(
    ("cells", "part"),
    [
        (["time", "22:00", "23:30", "00:30"], "run past midnight (--step-order file"),
        (["time", "8:00", "11:00 PM", "1:00 AM", "9:00"], "past midnight"),
        (["step", "31122025", "01012026"], "--date-order dmy"),
        (["date", "311225", "010126"], "--date-order dmy"),
        (["day", "30.1", "2.2"], "--step-order file"),
        (["step", "0.5", "0.50", "1"], "were made one step"),
        (["step", "1.9", "1.10", "1.11"], "was put before '1.9'"),
    ],
)
def test_steps_that_may_have_another_order_get_a_warning(cells, part):
    assert part in warning(stepped(*cells), move_cost=1)
    assert reading(stepped(*cells), move_cost=1, step_order="file").warnings == ()


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["date", "30.1", "2.2"], {"step_order": "file"}, [[0], [1]]),
        (["date", "01012026", "31122025"], {"date_order": "dmy"}, [[1], [0]]),
        (["date", "12312025", "1012026"], {"date_order": "mdy"}, [[0], [1]]),
        (["date", "311299", "010100"], {"date_order": "dmy"}, [[0], [1]]),
        (["step", "1.1", "1.10", "1.2"], {"step_order": "file"}, [[0], [1], [2]]),
    ],
)
def test_steps_that_are_hardly_numbers_need_an_option(cells, options, expected):
    assert "--step-order numeric" in refusal(stepped(*cells), move_cost=1)
    assert order(reading(stepped(*cells), move_cost=1, **options).problem) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["frame", "780", "780.0", "790"], [[0, 1], [2]]),
        (["date", "20260101", "20251231"], [[1], [0]]),
        (["time", "30.1", "2.2"], [[1], [0]]),
        (["time", "9:00", "17:00", "12:00"], [[0], [2], [1]]),
    ],
)
def test_plain_steps_are_sorted_without_a_warning(cells, expected):
    result = reading(stepped(*cells), move_cost=1)
    assert (order(result.problem), result.warnings) == (expected, ())


def test_only_a_text_cell_of_a_workbook_may_group_thousands():
    assert "may be 1200" in warning(sheet([("x", "y", "w"), (0.5, 0, "1.200"), (1, 1, 980)]))
    assert reading(sheet([("x", "y", "w"), (0.5, 0, 1.234), (1, 1, 980)])).warnings == ()


def test_hidden_rows_are_read_and_counted():
    result = reading(sheet([("x", "y", "w"), *THREE[0]], hidden=[3, 9]))
    assert demands(result.problem) == THREE
    assert "; 1 hidden row included; 3 rows" in result.summary


def test_a_merged_step_holds_for_its_range_and_a_merged_weight_is_refused():
    rows = [("x", "y", "day"), (0, 0, 1), (1, 1), (5, 5, 2)]
    assert order(reading(sheet(rows, merged=["C2:C3"]), move_cost=1).problem) == [[0, 1], [5]]
    assert "row 5" in refusal(sheet([*rows, (7, 7)], merged=["C2:C3"]), move_cost=1)
    assert "C2:C3 are merged" in refusal(sheet(rows, merged=["C2:C3"]), weight="day")


def test_durations_sort_past_a_day():
    rows = [(datetime.timedelta(hours=hours), hours, 0) for hours in (25, 23, 49)]
    result = reading(sheet([("time", "x", "y"), *rows]), move_cost=1)
    assert (order(result.problem), result.warnings) == ([[23], [25], [49]], ())


def test_an_ordered_categorical_orders_the_steps():
    steps = pandas.Categorical(["dusk", "dawn", "dusk"], ["dawn", "noon", "dusk"], ordered=True)
    frame = pandas.DataFrame({"step": steps, "x": [0, 1, 2], "y": 5})
    problem = exactloc.read(frame, norm="l1", move_cost=1)
    assert [facility.name for facility in problem.facilities] == ["dawn", "dusk"]
    assert order(problem) == [[1], [0, 2]]


def test_a_category_of_float32_keeps_its_shortest_decimal():
    frame = pandas.DataFrame(
        {"x": pandas.Series([0.1], dtype="float32").astype("category"), "y": 0}
    )
    assert demands(exactloc.read(frame, norm="l1")) == [[(Fraction(1, 10), 0, 1)]]


def test_an_integer_names_a_dataframes_label_before_a_position():
    columns = {"x": 1, "y": 2}
    labelled, named = pandas.DataFrame([[-7, 8, 9]]), pandas.DataFrame([[7, 8]], columns=["a", "b"])
    assert demands(exactloc.read(labelled, norm="l1", columns=columns)) == [[(8, 9, 1)]]
    assert demands(exactloc.read(named, norm="l1", columns=columns)) == [[(7, 8, 1)]]


def test_dataframes_and_geojson_get_the_warnings_of_tables():
    with pytest.warns(exactloc.InputWarning, match="row '2' holds the sums.*drop it"):
        exactloc.read(pandas.DataFrame({"x": [1, 3, 4], "y": [1, 4, 5]}), norm="l1")
    with pytest.warns(exactloc.InputWarning, match="weight='visitors'"):
        exactloc.read(pandas.DataFrame({"x": [1], "y": [1], "visitors": [9]}), norm="l1")
    point = {"type": "Point", "coordinates": [1, 2]}
    feature = {"type": "Feature", "geometry": point, "properties": {"visitors": 9}}
    assert "--weight visitors" in reading(json.dumps(feature)).warnings[0]


def test_the_account_of_a_certificate_claims_only_its_problem():
    path = Path(__file__).parents[1] / "cases" / "example-4.9.certificate.json"
    assert reading(path.read_bytes(), norm=None).summary.startswith("the problem of a certificate;")
