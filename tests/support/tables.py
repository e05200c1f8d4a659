"""Tables written as spreadsheets save them."""

import html
import io
import re
from datetime import date

import xlsxwriter
import xlwt
from django.core.files.uploadedfile import SimpleUploadedFile
from odf import opendocument, table, text

from appraisal.reading.tables.reader import read_table

CAPITAL_COSTS_AS_SAVED = (
    "Estimación de costos;\r\n;\r\nITEM ;Amount (EUR)\r\nBocatoma y canal;2.450.000,00\r\n"
    "Tubería de presión;1.180.500,50\r\n;\r\nCasa de máquinas;1.620.000,00\r\nTOTAL;5.250.500,50\r\n"
).encode("cp1252")


def value_of(kind, source, destination=None, **choices):
    return read_table(kind, source, choices, destination).value


def refusal_of(kind, source, destination=None, **choices):
    """The problems' paths and messages, as one text."""
    reading = read_table(kind, source, choices, destination)
    assert reading.findings is None, f"It was read as {reading.findings.value}"
    return "\n".join(map(str, reading.inquiry.problems))


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def as_text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def xlsx(**sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "dd/mm/yyyy"}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return out.getvalue()


def xls(**sheets):
    workbook, out, dated = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="dd/mm/yyyy")
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for number, row in enumerate(rows):
            for place, value in enumerate(row):
                sheet.write(number, place, value, *[dated] * isinstance(value, date))
    workbook.save(out)
    return out.getvalue()


def ods(**sheets):
    document, out = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        document.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(cells := table.TableRow())
            for value in row:
                cells.addElement(_ods_cell(value))
    document.write(out)
    return out.getvalue()


def _ods_cell(value):
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


WORKBOOKS = [xlsx, xls, ods]


class ImportPage:
    """A page that takes a table, sent again with its hidden fields as a browser would."""

    def __init__(self, client, address, target=""):
        self.client, self.address, self.fields = client, address, {"target": target}

    def send(self, *, file="", confirm=None, **fields):
        self.fields |= fields
        pressed = {} if confirm is None else {"confirm": confirm}
        self.response = self.client.post(self.address, self.fields | pressed | {"file": file})
        hidden = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', self.response.text)
        self.fields |= {name: html.unescape(value) for name, value in hidden}
        return self

    def choose_file(self, data):
        self.send(file=SimpleUploadedFile("table.csv", data))
        self.fields["text"] = ""
        return self

    def choose(self, **choices):
        for name in choices:
            assert f'name="choice.{name}"' in self.response.text
        return self.send(**{f"choice.{name}": answer for name, answer in choices.items()})

    @property
    def can_confirm(self):
        return 'name="confirm"' in self.response.text

    def confirm(self):
        return self.send(confirm=re.search(r'name="confirm" value="(\w+)"', self.response.text)[1])
