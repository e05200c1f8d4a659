import pytest


@pytest.fixture
def check(signed_in, words):
    return lambda flows, **more: words(
        signed_in.post("/tools/cash-flow/", {"flows": flows, "discount_rate": 10} | more)
    )


@pytest.mark.parametrize("flows", ["-100\n121", "(100)\t121", "Year\tFlow\n2030\t-100\n2031\t121"])
def test_a_row_or_a_column_is_read(check, flows):
    assert "21.0" in check(flows)


def test_both_roots_are_named(check):
    text = check("-100\n230\n-132", discount_rate=5)
    assert "10.0" in text and "20.0" in text


def test_an_ambiguous_number_is_asked_about(check):
    assert "Where in doubt, a comma marks" in check("-1,000\n1,250")
    assert "25.0" in check("-1,000\n1,250", mark=".")
