"""The strict reader, the fingerprint, and numbers of any length."""

import hashlib
import json
import sys
from fractions import Fraction

import pytest
from gmpy2 import mpz

from exactloc_check import Invalid, Unreadable, verify, verify_file
from exactloc_check.numerals import parse_number, show
from support import CASES

TEXT = (CASES / "example-4.9.certificate.json").read_text().strip()


def edited(tmp_path, old, new):
    assert old in TEXT
    path = tmp_path / "edited.json"
    path.write_text(TEXT.replace(old, new, 1), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"objective": "89"',
            '"objective": "1", "objective": "89"',
            "'objective': the key is repeated",
        ),
        ('{"demands"', '{"demands": [], "demands"', "'demands': the key is repeated"),
        ('"objective"', '"unique": true, "objective"', "the top level: unknown key 'unique'"),
        ('"links"', '"bounds": [], "links"', "problem: unknown key 'bounds'"),
        ('{"demands"', '{"fixed": 1, "demands"', r"facilities\[0\]: unknown key 'fixed'"),
        ('"objective": "89", ', "", "the key 'objective' is missing"),
        ('{"demands"', '{"name": 3, "demands"', r"facilities\[0\].name: expected a name"),
        ('"links"', '"norms": [], "links"', "norms: expected an object"),
        ('["2", "5", "1"]', '["2", "5"]', r"demands\[0\]: expected three items"),
        ('["2", "5", "1"]', '"251"', r"demands\[0\]: expected a list"),
        ('["2", "5", "1"]', '["2", "5", "1", null]', r"demands\[0\]: expected a name"),
        ('["4", "8"]', '["4", "8", "0"]', r"locations\[0\]: expected \[x, y\]"),
        ('[["-1", "-3/4"]]', '[["-1", -0.75]]', r"link_flows\[0\]: expected a number as a string"),
        ("[0, 1, ", "[false, true, ", "index must be a JSON integer"),
        ("[0, 1, ", '["0", "1", ', "index must be a JSON integer"),
        ("[0, 1, ", "[0, 1.0, ", "index must be a JSON integer"),
        ('"89"', '"89/0"', "the denominator is zero"),
        *(
            ('"89"', spelling, "objective: expected a number as a string")
            for spelling in (
                "89",
                "NaN",
                '"89.0"',
                '"+89"',
                '" 89"',
                '"89\\n"',
                '"8_9"',
                '"٨٩"',
                '"-89/-1"',
            )
        ),
    ],
)
def test_what_the_format_does_not_allow_is_invalid(tmp_path, old, new, message):
    with pytest.raises(Invalid, match=message):
        verify_file(edited(tmp_path, old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("certificate/1", "certificate/3", '"format" is not "exactloc-certificate/1"'),
        (TEXT, "[]", "not a certificate"),
        (TEXT, TEXT + TEXT, "not complete, valid JSON"),
        (TEXT, "[" * 1_000_000, "nesting"),
        ('"89"', '"' + "9" * 1_000_001 + '"', "limit of 1,000,000"),
        ('"norm": [', '"norm": [' + '["1", "0"], ' * 4096, "limit of 4096"),
    ],
    ids=["version", "list", "twice", "nesting", "digits", "vertices"],
)
def test_a_file_that_is_no_certificate_gets_no_verdict(tmp_path, old, new, message):
    with pytest.raises(Unreadable, match=message):
        verify_file(edited(tmp_path, old, new))


def test_an_oversized_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.json", "wb") as stream:
        stream.truncate(2**30 + 1)
    with pytest.raises(Unreadable, match="larger than the limit"):
        verify_file(tmp_path / "huge.json")


def test_no_truncated_certificate_passes(tmp_path):
    for length in range(len(TEXT)):
        with pytest.raises(Unreadable):
            verify_file(edited(tmp_path, TEXT, TEXT[:length]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_is_understood(tmp_path, encoding):
    (tmp_path / "saved.json").write_text(TEXT, encoding=encoding)
    assert verify_file(tmp_path / "saved.json").objective == 89


@pytest.mark.parametrize("exponent", [700, 709, 711, 5000, 20_000])
def test_long_numbers_are_read_and_shown_under_the_strictest_digit_limit(exponent):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        for top in (-(7**exponent), 10**exponent + 1):
            text = f"{mpz(top)}/{mpz(2) ** exponent}"
            assert parse_number(text) == Fraction(top, 2**exponent)
            assert show(Fraction(top, 2**exponent)) == text
    finally:
        sys.set_int_max_str_digits(before)


def test_the_fingerprint_is_that_of_the_documented_lines():
    lines = [
        "ball -1,0 -1,1 0,-1 0,1 1,-1 1,0",
        *(f"demand 0 {d} 0" for d in ("2 5 1", "2 10 1", "4 9 1", "0 7 1", "3 7 2")),
        *(f"demand 1 {d} 0" for d in ("17 5 1", "16 13 1", "17 11 1", "18 12 1", "19 11 1")),
        "link 0 1 4 0",
        "facilities 2",
    ]
    expected = hashlib.sha256("".join(f"{line}\n" for line in lines).encode()).hexdigest()
    assert verify(json.loads(TEXT)).fingerprint == expected


def test_names_spelling_and_vertex_order_leave_the_fingerprint_alone():
    other = json.loads(TEXT)
    problem = other["problem"]
    problem["norms"] = {"same": problem["norm"][::-1]}
    problem["links"] = [[0, 1, "012/3", "same"]]
    problem["facilities"][0]["name"] = "morning"
    assert verify(other).fingerprint == verify(json.loads(TEXT)).fingerprint
