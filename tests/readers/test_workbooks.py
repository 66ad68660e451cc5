"""xlsx workbooks and DataFrames."""

import datetime
import io
import re
import sys
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import openpyxl
import pandas
import pytest

import exactloc
from exactloc.limits import MAX_UNPACKED_BYTES
from reading_support import demands, points, reading, refusal

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [("x", "y"), (1.234, 0.1), ("2,5", -3)]
EXPECTED = [[(Fraction("1.234"), Fraction(1, 10), 1), (Fraction(5, 2), -3, 1)]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def edited(data, part, pattern, replacement):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            if name == part:
                text, count = re.subn(pattern, replacement, text)
                assert count
            new.writestr(name, text)
    return stream.getvalue()


def test_a_stored_number_is_its_shortest_decimal_whatever_the_text_cells_use():
    assert points(workbook(a=ROWS)) == EXPECTED


def test_titles_margins_notes_and_a_sheet_of_text_do_not_matter():
    rows = [("Shops",), (), *((None, *row) for row in ROWS[:2]), (None, *ROWS[2], None, "check")]
    result = reading(workbook(about=[("Made in March",)], data=rows, empty=[]))
    assert demands(result.problem) == EXPECTED
    assert "sheet 'data'" in result.summary


def test_rows_outside_the_stated_range_are_read():
    assert points(edited(workbook(a=ROWS), SHEET, 'ref="A1:B3"', 'ref="A1:B2"')) == EXPECTED


def test_several_sheets_of_data_need_the_sheet_option():
    data = workbook(old=[("x", "y"), (7, 7)], new=ROWS)
    assert "--sheet old or --sheet new" in refusal(data)
    assert points(data, sheet="new") == EXPECTED
    assert "the sheets are 'old', 'new'" in refusal(data, sheet="other")


def test_date_cells_are_steps():
    rows = [
        ("date", "x", "y"),
        (datetime.date(2026, 4, 3), 1, 1),
        (datetime.date(2026, 3, 4), 2, 2),
    ]
    problem = reading(workbook(a=rows), move_cost=1).problem
    assert [facility.name for facility in problem.facilities] == ["2026-03-04", "2026-04-03"]


@pytest.mark.parametrize("value", [datetime.date(2026, 3, 1), True, "#DIV/0!", None])
def test_a_cell_that_holds_no_number_is_refused(value):
    assert "sheet 'a': row 4, column 'y'" in refusal(workbook(a=[*ROWS, (1, value)]))


def test_a_formula_counts_only_with_a_stored_value():
    data = workbook(a=[*ROWS, ("=1+1", "=2*1")])
    empty = r"<v\s*/>|<v></v>"
    for stale in (data, edited(data, SHEET, empty, "<v>0</v>")):
        message = refusal(stale, incomplete_rows="skip")
        assert "row 4, column 'x': the formula '=1+1' has no stored value" in message
    assert points(edited(data, SHEET, empty, "<v>2</v>"))[0][2] == (2, 2, 1)


def resaved(rows, *values):
    """A workbook that stores these values with its formulas, and asks for no calculation."""
    stored = iter(values)
    data = edited(workbook(a=rows), "xl/workbook.xml", ' fullCalcOnLoad="1"', "")
    return edited(data, SHEET, r"<v\s*/>|<v></v>", lambda _: f"<v>{next(stored)}</v>")


def test_formulas_that_all_store_0_are_refused_until_they_are_calculated_or_confirmed():
    rows = [("x", "y"), ("=B2-1", 1), ("=B3-1", 5)]
    assert "recalculate all formulas" in refusal(resaved(rows, 0, 0))
    assert points(resaved(rows, 0, 0), doubtful_rows="read") == [[(0, 1, 1), (0, 5, 1)]]
    result = reading(resaved(rows, 0, 4))
    assert (demands(result.problem), result.warnings) == ([[(0, 1, 1), (4, 5, 1)]], ())


def test_a_column_of_0_beside_calculated_formulas_gets_a_warning_if_it_is_used():
    data = resaved([("x", "y", "w"), ("=1+1", 1, "=B2"), (3, 5, 7)], 2, 0)
    assert "row 2, column 'w'" in reading(data).warnings[0]
    assert reading(data, weight="none").warnings == ()


def test_openpyxl_is_kept_quiet_and_the_filters_stay_as_they_were_under_threads():
    data = edited(workbook(a=ROWS), "xl/styles.xml", "<cellStyles.*</cellStyles>", "")
    with pytest.warns(UserWarning, match="default style"):
        openpyxl.load_workbook(io.BytesIO(data))
    with warnings.catch_warnings(action="error"), ThreadPoolExecutor(4) as pool:
        before = list(warnings.filters)
        assert list(pool.map(points, [data] * 12)) == [EXPECTED] * 12
        assert warnings.filters == before


def test_strict_open_xml_is_named():
    main = "schemas.openxmlformats.org/spreadsheetml/2006/main"
    data = edited(
        workbook(a=ROWS), "xl/workbook.xml", main, "purl.oclc.org/ooxml/spreadsheetml/main"
    )
    assert "Strict Open XML" in refusal(data)


def test_a_sheets_top_can_be_stated():
    data = workbook(a=[(7, 7), (2025, 2026), *ROWS[1:]])
    assert points(data, skip_lines=1, header="yes", columns="x,y") == EXPECTED


def test_a_damaged_workbook_is_refused():
    data = workbook(a=ROWS)
    assert "damaged" in refusal(data[:-100])
    assert "damaged" in refusal(edited(data, SHEET, "</sheetData>", ""))


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    stream = io.BytesIO(workbook(a=ROWS))
    with zipfile.ZipFile(stream, "a") as archive:
        archive.writestr("xl/large.xml", "")
        archive.getinfo("xl/large.xml").file_size = MAX_UNPACKED_BYTES
    assert "unpacked, the file is larger than the limit" in refusal(stream.getvalue())


def test_a_row_number_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("exactloc.readers.workbook.MAX_SHEET_ROWS", 2000)
    data = edited(workbook(a=ROWS), SHEET, '<row r="3"', '<row r="999999999999"')
    assert "limit of 2,000 rows" in refusal(data)


def test_without_openpyxl_the_message_names_the_extra(monkeypatch):
    data = workbook(a=ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert 'pip install ".[xlsx]"' in refusal(data)


def test_a_dataframe_keeps_each_columns_own_precision():
    frame = pandas.DataFrame(
        {
            "X": pandas.array([0.1, 1.234, 5], dtype="float32"),
            "Y": pandas.array([10**17 + 1, 2, None], dtype="Int64"),
            "demand": [Fraction(1, 3), "2", 1],
        },
        index=["a", "b", "c"],
    )
    with pytest.raises(exactloc.InputError, match=r"row 'c', column 'Y'.*incomplete_rows='skip'"):
        exactloc.read(frame, norm="l1")
    with pytest.warns(exactloc.InputWarning, match="left out 1 incomplete row"):
        problem = exactloc.read(frame, norm="l1", incomplete_rows="skip")
    first = Fraction(1, 10), 10**17 + 1, Fraction(1, 3)
    assert demands(problem) == [[first, (Fraction("1.234"), 2, 2)]]


def test_a_named_index_of_timestamps_gives_the_steps():
    times = pandas.to_datetime(["2026-03-01 17:00", "2026-03-01 08:00"], utc=True).rename("time")
    problem = exactloc.read(pandas.DataFrame({"x": [1, 2], "y": 0}, times), norm="l1", move_cost=1)
    assert demands(problem) == [[(2, 0, 1)], [(1, 0, 1)]]


def test_a_dataframe_of_a_bare_array_has_no_header():
    assert demands(exactloc.read(pandas.DataFrame([[1, 2]]), norm="l1")) == [[(1, 2, 1)]]
    problem = exactloc.read(pandas.DataFrame([[3, 1, 2]]), norm="l1", columns="weight,x,y")
    assert demands(problem) == [[(1, 2, 3)]]
