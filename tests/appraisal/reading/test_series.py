import pytest

from appraisal.reading.numbers import AmbiguousNumberError
from appraisal.reading.series import parse_numbers, parse_profile, write_profile


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,220\r\n1,350.5\r\n", [1220, 1350.5]),
        ("1,220\t0,5", [1.22, 0.5]),
        ("1.220; 1.350,5", [1220, 1350.5]),
        ("1.220; 1.350", [1.22, 1.35]),
        ("-100, 60, 60", [-100, 60, 60]),
        ("9 17", [9, 17]),
        ("1 250 000", [1_250_000]),
        (" \n", []),
    ],
)
def test_the_values_together_settle_the_separators(text, values):
    assert parse_numbers(text) == values


def test_a_doubt_that_remains_is_asked_about():
    with pytest.raises(AmbiguousNumberError, match=r"1220 or 1\.22"):
        parse_numbers("1,220\n1,350")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n\n3", "Value 2 is empty"),
        ("1; x", "Value 2: Enter a number"),
        ("1\t2\n3\t4", "one row or one column"),
        ("1: 2; 1: 3", "given twice"),
        ("1: 2; 3", "a year and its value"),
        ("", "Enter a number"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(ValueError, match=message):
        parse_profile(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [("0.518", 0.518), ("1220; 1350", [1220, 1350]), ("5;", [5]), ("1: 22; 8: 15", {"1": 22, "8": 15})],
)
def test_a_profile_keeps_its_form(text, value):
    assert parse_profile(text) == value
    assert write_profile(value) == text
    assert parse_profile(write_profile(value, percent=True), percent=True) == value
