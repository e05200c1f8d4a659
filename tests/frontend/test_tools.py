import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.tables import xlsx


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


def test_an_ambiguous_number_is_asked_about(check, signed_in, words):
    asked = signed_in.post("/tools/cash-flow/", {"flows": "-1,000\n1,250", "discount_rate": 10})
    assert "in cell A1 mean -1000 or -1?" in words(asked)
    assert "NPV is 136.36" in check("-1,000\n1,250", digest=asked.context["form"].digest, **{"choice.decimal": "point"})


def test_a_workbook_is_read(check):
    ledger = xlsx(Model=[["Year", 2030, 2031], ["Sales", 0, 130], ["Net cash flow (kUSD)", -100, 121]])
    assert "NPV is 10,000.00" in check("", file=SimpleUploadedFile("model.xlsx", ledger))
