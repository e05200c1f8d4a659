"""The study as an Excel workbook."""

from io import BytesIO

from xlsxwriter import Workbook

from frontend.results.variant import Variant


def workbook(variant: Variant, revision: int | None = None) -> bytes:
    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Operations")
        sheet.write_string(0, 0, variant.inputs.name)
        sheet.write_row(1, 1, variant.result["years"])
        for row, (name, line) in enumerate(variant.result["lines"].items(), 2):
            sheet.write_row(row, 0, [name, *line])
    return file.getvalue()
