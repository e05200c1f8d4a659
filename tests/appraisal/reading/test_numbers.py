import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from appraisal.reading.numbers import AmbiguousNumberError, parse_number, write_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,250,000", 1_250_000),
        ("1 250 000", 1_250_000),
        ("1\u202f250\u00a0000,5", 1_250_000.5),
        ("1.250.000,50", 1_250_000.5),
        ("1'250'000.50", 1_250_000.5),
        ("12,50,000", 1_250_000),
        ("1,250.5", 1250.5),
        ("10%", 0.1),
        ("(500)", -500),
        ("−3.5", -3.5),
        ("0,5", 0.5),
        ("0,518", 0.518),
        ("1234,567", 1234.567),
        ("1.250", 1.25),
        (" .5 ", 0.5),
        ("1.5E+06", 1_500_000),
    ],
)
def test_numbers_are_read_as_written(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(("text", "value"), [("10", 0.1), ("10 %", 0.1), ("1.1", 0.011), ("5,94%", 0.0594)])
def test_a_percent_field_is_exact(text, value):
    assert parse_number(text, percent=True) == value


def test_a_lone_comma_before_three_digits_is_asked_about():
    with pytest.raises(AmbiguousNumberError) as asked:
        parse_number("1,250")
    assert asked.value.readings == (1250, 1.25)
    assert asked.value.question == "Does '1,250' mean 1250 or 1.25?"


@pytest.mark.parametrize("text", ["", "ten", "5 kW", "1,2,3", "1.2.3", "12 34", "nan", "1e999", "(-5)", ".", "9" * 999])
def test_anything_else_is_refused_with_a_cure(text):
    with pytest.raises(ValueError, match=r"Enter|Write") as refused:
        parse_number(text)
    assert not isinstance(refused.value, AmbiguousNumberError)


def test_numbers_are_written_to_be_read():
    written = [write_number(value) for value in (17154050, 214426, 1250, 1250.5, 0.518, -0.0)]
    assert written == ["17,154,050", "214 426", "1250", "1,250.5", "0.518", "0"]
    assert write_number(0.07, percent=True) == "7"


@settings(derandomize=True, max_examples=500)
@given(st.floats(allow_nan=False, allow_infinity=False) | st.integers(-(10**7), 10**7), st.booleans())
def test_writing_and_reading_is_exact(value, percent):
    assert parse_number(write_number(value, percent=percent), percent=percent) == value
