"""Text tables give the same points however they were saved, or a message."""

import codecs
import csv
import io
import random
from fractions import Fraction

import pytest

from reading_support import points, reading, refusal

CLEAN = "x,y,weight\n2.5,5,1200\n-2,10.25,1\n"
NAMED = "name,x,y,weight\nZoë,2.5,5,1200\nb,-2,10.25,1\n"
EXPECTED = [[(Fraction(5, 2), 5, 1200), (-2, Fraction(41, 4), 1)]]

SAME = {
    "clean": CLEAN,
    "utf-8 mark": codecs.BOM_UTF8 + CLEAN.encode(),
    **{name: NAMED.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "cp1252": NAMED.encode("cp1252"),
    "cp1251": NAMED.replace("Zoë", "Москва").encode("cp1251"),
    "cp932": NAMED.replace("Zoë", "表示").encode("cp932"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "dos end mark": CLEAN + "\x1a",
    **{f"delimiter {mark!r}": CLEAN.replace(",", mark) for mark in (";", "\t", " ", "|", ", ")},
    "aligned": "   x      y  weight\n 2.5      5    1200\n  -2  10.25\t1  \n",
    "quoted between spaces": 'name x y weight\n"Main St 4" 2.5 5 1200\n"a ""b""" -2 10.25 1\n',
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": "x;y;weight\n2,5;5;1200\n-2;10,25;1\n",
    "decimal commas between spaces": "x y weight\n2,5 5 1200\n-2 10,25 1\n",
    "quoted decimal commas": 'x,y,weight\n"2,5",5,1200\n-2,"10,25",1\n',
    "all quoted": '"x","y","weight"\n"2.5","5","1200"\n"-2","10.25","1"\n',
    "titles": "Shops of 2026,,\n,,\nSource: survey\n" + CLEAN,
    "title that mentions x and y": "The x and y of shops\n" + CLEAN.replace(",", " "),
    "comments": "# shops\nx,y,weight\n2.5,5,1200\n#7,7,7\n% 8,8,8\n// 9\n-2,10.25,1\n",
    "trailing comment": "x y weight\n2.5 5 1200 # the mall\n-2 10.25 1\n",
    "header in a comment": "# y x weight\n5 2.5 1200\n10.25 -2 1\n",
    "header after a colon": "# columns: y, x, weight\n5\t2.5\t1200\n10.25\t-2\t1\n",
    "column named #": "#,x,y,weight\n1,2.5,5,1200\n2,-2,10.25,1\n",
    "empty rows": "\nx,y,weight\n\n2.5,5,1200\n  \n,,\n-2,10.25,1\n\n",
    "units": "x,y,weight\nm,[m],(kg)\n2.5,5,1200\n-2,10.25,1\n",
    "joined files": "x,y,weight\n2.5,5,1200\n\ufeffx,y,weight\n-2,10.25,1\n",
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "trailing delimiters below the header": "x,y,weight\n2.5,5,1200,\n-2,10.25,1,\n",
    "markdown": "| x | y | weight |\n|---|:-:|---|\n| 2.5 | 5 | 1200 |\n| -2 | 10.25 | 1 |\n",
    "fenced": f"```csv\n{CLEAN}```\n",
    "case and order": " WEIGHT ,Y,X\n1200,5,2.5\n1,10.25,-2\n",
    "line breaks in cells": 'x,y,"weight\n(kg)",note\n2.5,5,1200,"a\nb"\n-2,10.25,1,\n',
    "total without a point": NAMED + "Total,,,1201\n",
    "total of every column": NAMED + "Total,0.5,15.25,1201\n",
    **{
        header: CLEAN.replace("x,y,weight", header)
        for header in ("lon,lat,population", "Easting,Northing,Demand", "X (m),y_coord,w")
    },
}


@pytest.mark.parametrize("form", SAME)
def test_an_ordinary_file_gives_the_points_of_the_clean_one(form):
    assert points(SAME[form]) == EXPECTED


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("2.5 5 1200\n-2 10.25 1\n", {"columns": "x,y,weight"}),
        ("2,5 5 1200\n-2 10,25 1\n", {"columns": ["x", "y", "weight"]}),
        ("Gate 1 2,2.5,5,1200\nGate 3 4,-2,10.25,1\n", {"columns": "_,x,y,weight"}),
        ("x,y,2.5,5,1200\na,b,-2,10.25,1\n", {"columns": "_,_,x,y,weight"}),
        ("x and y by shop\n2.5,5,1200\n-2,10.25,1\n", {"columns": "x,y,weight"}),
        (",0,1,2\n0,2.5,5,1200\n1,-2,10.25,1\n", {"columns": "_,x,y,weight"}),
        ("2,5|5|1200,0\n-2|10,25|1,0\n", {"columns": "x,y,weight"}),
        ("1200;2.5;5\n1;-2;10.25\n", {"weight": "1"}),
        ("a,b,c\n2.5,5,1200\n-2,10.25,1\n", {"columns": "x,y,weight"}),
        ("a,b,c\n5,2.5,1200\n10.25,-2,1\n", {"columns": "x=B,y=a", "weight": "c"}),
        ("a,b,c\n5,2.5,1200\n10.25,-2,1\n", {"columns": {"x": 2, "y": 1, "weight": 3}}),
        ("x,y,demand,pop\n2.5,5,7,1200\n-2,10.25,7,1\n", {"weight": "POP"}),
        ("x\t\ty\tweight\n2.5\t5\t1200\n-2\t10.25\t\t1\n", {"delimiter": "space"}),
        (CLEAN + "7,,7\n7,7,NaN\n#N/A,7,7\n", {"incomplete_rows": "skip"}),
        (CLEAN.replace("1200", ""), {"empty_weight": "1200"}),
        (NAMED.replace("Zoë", "#12"), {"doubtful_rows": "read"}),
        (NAMED.replace("Zoë", "Total"), {"doubtful_rows": "read"}),
        (NAMED + "#c,7,7,7\nSubtotal,7,7,7\n", {"doubtful_rows": "skip"}),
        (
            CLEAN.replace("x", "Восток").encode("cp1251"),
            {"encoding": "cp1251", "columns": "x=восток"},
        ),
    ],
)
def test_an_option_settles_what_the_file_leaves_open(text, options):
    assert points(text, **options) == EXPECTED


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("", ["empty"]),
        ("x,y\n", ["no rows of data"]),
        ("Dear reader\n", ["no rows with two numbers"]),
        ("hello\n", ["no rows with two numbers"]),
        ("1 2 3\n4 5 6\n", ["no header", "--columns x,y,weight"]),
        ("82,87 A 12,75\n", ["--delimiter comma or --delimiter space"]),
        ("a,b\n1,2\n", ["'a', 'b'", "--columns"]),
        ("x,y,demand,pop\n1,2,3,4\n", ["--weight demand or --weight pop"]),
        ("x,y,lon,lat\n1,2,3,4\n", ["--columns x=x,y=y or --columns x=lon,y=lat"]),
        ("x,x,y\n1,2,3\n", ["--columns x=1,y=y or --columns x=2,y=y"]),
        ("x,y\n1,2\n3,\n", ["line 3, column 'y'", "empty", "--incomplete-rows skip"]),
        ("x,y,w\n1,2, \n", ["line 2, column 'w'", "--empty-weight"]),
        ("x,y\n#N/A,2\n", ["line 2, column 'x'", "'#N/A'"]),
        ("NaN NaN\n1 2\n", ["line 1, column 1", "not a finite number"]),
        ("1O,2O\n1,2\n", ["line 1, column 1", "'1O' is not a number"]),
        ("x,y,w\n1,2,1\n1,2,-3\n", ["line 3, column 'w'", "negative"]),
        ("x,y,w\n1,2,0\n", ["every weight is 0"]),
        ("x,y,w\n1,2,1,200\n", ["line 2", "expected 3 cells, found 4", "quotes"]),
        ("x,y,w,note\n1,2,3,\n1,2,1,200,\n", ["line 3", "quotes"]),
        ("x,y,w,note\n1,2,1,200,\n1,2,3,\n", ["line 3", "quotes"]),
        ("id x y note\n1 2 3 a\n4 5 6\n", ["line 3", "expected 4 cells, found 3"]),
        ("1,2\nx,y\n3,4\n", ["line 1", "above the header"]),
        ('n,x,y\n"a,1,2\nb,3,4\n', ["line 2", "quotation mark"]),
        ('n,x,y\n"a,1,2\nb,3,4\nc",5,6\n', ["line 2", "stray quotation mark"]),
        ('n,x,y\n"a\nb",1,2\nc,3,z\n', ["line 4, column 'y'"]),
        ('"Title\n1,2\n3,4"\n5,6\n7,8\n', ["line 1", "stray quotation mark"]),
        (NAMED + "Total,7,7,7\n", ["line 4", "a total", "--doubtful-rows read"]),
        (NAMED + "Average,0.25,7.625,600\n", ["line 4", "--doubtful-rows skip"]),
        (NAMED.replace("Zoë", "Total"), ["line 2", "--doubtful-rows"]),
        (NAMED.replace("Zoë", "#12"), ["line 2", "a comment", "--doubtful-rows"]),
        (b"\x1f\x8b\x08", ["gzip"]),
        (CLEAN.encode("utf-16")[:-1], ["not valid utf-16"]),
    ],
)
def test_a_doubtful_or_faulty_table_is_refused_with_place_and_cause(text, parts):
    message = refusal(text)
    assert [part for part in parts if part not in message] == []


@pytest.mark.parametrize(
    ("options", "part"),
    [
        ({"norm": None}, "--norm l1"),
        ({"norm": "round"}, "polygon:R"),
        ({"weight": "mass"}, "no column 'mass'; the columns are 'name', 'x', 'y', 'weight'"),
        ({"columns": "_,x,x"}, "given twice"),
        ({"columns": "_,x,z"}, "'z' is no role"),
        ({"columns": "_,x"}, "both x and y"),
        ({"columns": "_,x,y,_,_"}, "5 roles, but the table has 4 columns"),
        ({"columns": "_,x,y", "weight": "x"}, "two roles"),
        ({"move_cost": 4}, "no column of steps"),
        ({"sheet": "a"}, "--sheet does not apply to a text table"),
        ({"encoding": "hex"}, "not an encoding"),
        ({"delimiter": "ab"}, "cannot be the delimiter"),
        ({"decimal": "dot"}, "--decimal point or --decimal comma"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(options, part):
    assert part in refusal(NAMED, **options)


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("lat,lon\n1,2\n", "treated as planar"),
        ("x,y,POP2020\n1,2,3\n", "--weight POP2020"),
        ("x,y,note\n1,2\n", "line 2 has only 2 of 3 cells"),
        (NAMED + "Total,,,1201\n", "line 4 was left out as a total"),
        (NAMED.encode("cp1252"), "line 2 is not UTF-8"),
    ],
)
def test_a_lesser_doubt_is_a_warning(text, part):
    (warning,) = reading(text).warnings
    assert part in warning


def test_longitude_is_x_whatever_the_order():
    assert points("Latitude,Longitude\n48,11\n") == [[(11, 48, 1)]]


def test_the_width_of_a_box_is_no_weight():
    assert points("x,y,w,h\n1,2,30,40\n") == [[(1, 2, 1)]]


def test_the_account_names_columns_rows_steps_weight_and_every_skipped_row():
    text = "Survey\nt;id;x;y;w\n# ok\n1;a;0,5;2;3\n\n2;b;1;;3\n2;c;1;2;1/2\n"
    result = reading(text, move_cost=1, incomplete_rows="skip")
    assert result.details == {
        "format": "table",
        "delimiter": "semicolon",
        "columns": {"step": "t", "x": "x", "y": "y", "weight": "w"},
        "decimal": "comma",
        "rows": 2,
        "steps": 2,
        "total_weight": "7/2",
        "skipped_rows": {"title": 1, "comment": 1, "empty": 1, "incomplete": 1},
    }
    assert "2 rows, 2 steps, total weight 7/2; skipped 1 title row" in result.summary
    assert result.warnings == ("input: left out 1 incomplete row, starting with line 6",)


def test_a_long_table_keeps_its_rows_in_order_within_each_step():
    source = random.Random(1)
    rows = [(source.randrange(3), k, source.randint(-99, 99), k % 7) for k in range(2000)]
    lines = [f"{t},{x},{y / 4},{w}" + "\n" * (x % 700 == 0) for t, x, y, w in rows]
    expected = [[(x, Fraction(y, 4), w) for t, x, y, w in rows if t == s] for s in range(3)]
    text = "\n".join(["step,x,y,weight", *lines])
    assert points(text, move_cost=1) == expected
    assert "line 2005, column 'y'" in refusal(text + "\n1,2,3e,4", move_cost=1)


def saved_somehow(source):
    """A random table in a random mix of habits, the options that it needs, and its points."""
    delimiter, mark = source.choice(",;\t| "), source.choice(".,")
    roles = ["x", "y", *source.sample(["weight", "name", "id"], source.randint(0, 3))]
    source.shuffle(roles)
    has_header = source.random() < 0.6
    titles = [
        ["Shops"],
        ["Survey of May 2026"],
        ["Source: ours, all of it"],
        ["# 3 rows, 1 day"],
        [],
    ]
    rows = source.sample(titles, source.randint(0, 3) if has_header else 0)
    rows += [[role.upper() for role in roles]] * has_header
    expected = []
    for k in range(source.randint(1, 4)):
        hundredths = {role: source.choice([100, 1]) * source.randint(1, 9999) for role in roles}
        hundredths["x"] *= source.choice([1, -1])
        cells = {
            r: f"{n / 100:.2f}".removesuffix(".00").replace(".", mark)
            for r, n in hundredths.items()
        }
        cells.update(name=source.choice(["A", "Gate 1 2", "Mill, The", 'a "b"']), id=str(k))
        rows += [[cells[role] for role in roles], *[[]] * source.randint(0, 1)]
        expected.append(tuple(Fraction(hundredths.get(r, 100), 100) for r in ("x", "y", "weight")))
    stream = io.StringIO()
    quoting = source.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows(rows)
    columns = None if has_header else ["_" if role in ("name", "id") else role for role in roles]
    return stream.getvalue(), columns, [expected]


def test_any_mix_of_habits_gives_the_right_points():
    source = random.Random(1)
    for _ in range(500):
        text, columns, expected = saved_somehow(source)
        assert points(text, columns=columns) == expected, text
