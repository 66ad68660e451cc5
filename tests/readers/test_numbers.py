"""A number is exactly what it spells, and a spelling with two values is never guessed."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactloc import InputError
from exactloc.geometry.rationals import parse, parse_decimals
from reading_support import points, reading, refusal


def table(cells, delimiter=";"):
    return f"x{delimiter}y\n" + "".join(f'"{cell}"{delimiter}0\n' for cell in cells)


def column(cells, delimiter=";", **options):
    return [x for x, _, _ in points(table(cells, delimiter), **options)[0]]


@given(
    st.from_regex(
        r"[+-]?([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]+)([eE][+-]?[0-9]{1,2})?", fullmatch=True
    )
)
def test_a_decimal_has_the_value_that_the_standard_library_gives_it(text):
    value, expected = parse(text), Fraction(text)
    assert str(value) == str(expected)
    assert (type(value) is int) == (expected.denominator == 1)


@given(st.from_regex(r"-?[0-9]{1,30}(\.[0-9]{1,30})?", fullmatch=True))
def test_the_bulk_parser_has_the_same_values(text):
    (value,), expected = parse_decimals([text]), Fraction(text)
    assert str(value) == str(expected)
    assert (type(value) is int) == (expected.denominator == 1)


@pytest.mark.parametrize(
    "text", ["", ".", "-", "1e", "1 2/3", "1_0", "0x10", "--1", "1.0.0", "1.-5", "2²", "1/0", "nan"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse(text)
    assert "line 3, column 'x'" in refusal(table(["1", text]))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("+3", "3"),
        ("-.5", "-1/2"),
        ("−4", "-4"),
        ("1/3", "1/3"),
        (" 7. ", "7"),
        ("２．５", "5/2"),
        ("1,5E-3", "3/2000"),
        ("0,125", "1/8"),
        ("1234,567", "1234567/1000"),
        ("1,234.5", "2469/2"),
        ("1.234,5", "2469/2"),
        ("1,234,567", "1234567"),
        ("1\u202f234", "1234"),
        ("1'234.5", "2469/2"),
        ("(2)", "-2"),
        ("2-", "-2"),
        ("100000000000000000.000000000000000001", f"{10**35 + 1}/{10**18}"),
    ],
)
def test_a_cell_with_one_meaning_needs_no_option(cell, value):
    assert column([cell]) == [Fraction(value)]


@pytest.mark.parametrize("cell", ["1,23,4", "12 34", "1,2.5", "5%", "$5", "1 1/2", "1\n2", "-2-"])
def test_a_cell_that_only_resembles_a_number_is_refused(cell):
    assert "is not a number" in refusal(table([cell]), quote='"')


@pytest.mark.parametrize(
    ("cells", "delimiter"),
    [
        (["1,234"], ","),
        (["1,234"], ";"),
        (["1,234", "2.5"], ","),
        (["1.234"], ";"),
        (["1.234", "2,5"], "\t"),
    ],
)
def test_three_digits_after_a_mark_need_the_decimal_option(cells, delimiter):
    message = refusal(table(cells, delimiter))
    assert "line 2, column 'x'" in message
    assert "--decimal point" in message and "--decimal comma" in message


@pytest.mark.parametrize(
    ("cells", "options", "value"),
    [
        (["1,234"], {"decimal": "comma"}, "1.234"),
        (["1,234"], {"decimal": "point"}, "1234"),
        (["-1.200"], {"decimal": "comma"}, "-1200"),
        (["1.234"], {"delimiter": ","}, "1.234"),
        (["1,234", *["7"] * 600, "2,5"], {}, "1.234"),
        (["1,234", *["7"] * 600, "1,700.5"], {}, "1234"),
        (["1.234", "1.000.000"], {}, "1234"),
    ],
)
def test_the_option_or_another_cell_settles_the_mark(cells, options, value):
    assert column(cells, **options)[0] == Fraction(value)


def test_a_point_in_a_tab_separated_file_is_decimal_with_a_warning():
    assert column(["1.234"], "\t") == [Fraction("1.234")]
    assert "--decimal comma" in reading(table(["1.234"], "\t")).warnings[0]


def test_both_marks_in_one_table_are_refused():
    message = refusal(table(["2.5"] * 600 + ["2,5"]))
    assert "line 602" in message and "'2.5' at line 2" in message


def test_a_cell_that_contradicts_the_option_is_refused():
    assert "against --decimal comma" in refusal(table(["2.5"]), decimal="comma")


@given(
    st.lists(st.tuples(st.integers(-(10**8), 10**8), st.integers(0, 4)), min_size=1, max_size=5),
    st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", " ")]),
)
def test_numbers_in_one_convention_are_read_rightly_or_refused(numbers, convention):
    mark, group = convention
    cells = []
    for digits, places in numbers:
        whole, part = divmod(abs(digits), 10**places)
        decimals = f"{mark}{part:0{places}}" if places else ""
        cells.append("-" * (digits < 0) + f"{whole:,}".replace(",", group) + decimals)
    expected = [Fraction(digits, 10**places) for digits, places in numbers]
    assert column(cells, decimal="point" if mark == "." else "comma") == expected
    try:
        found = column(cells)
    except InputError as error:
        assert "--decimal" in str(error)
    else:
        assert found == expected
