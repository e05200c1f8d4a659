"""A cash flow pasted from a spreadsheet: a row or a column, perhaps with headings and with the years beside it."""

import csv
import re
import unicodedata
from dataclasses import dataclass

from appraisal.reading.numbers import AmbiguousNumberError, readings_of
from appraisal.reading.series import decimal_mark, parse_cell, split_cells
from appraisal.study.specs import quoted

Grid = list[list[str]]
MOST_CELLS = 20_000
_DASHES = ("-", "–", "—")
_YEAR = re.compile(r"(?:[^\W\d]+[ =]*)?([0-9]{1,4})(?:[/-][0-9]{2,4})?")
_WHAT_TO_PASTE = "Paste one row or column of net amounts, with or without the years before it."


@dataclass(frozen=True)
class PastedFlows:
    flows: list[float]
    first_year: int
    """0 if no years were given."""
    headings: list[str]
    """The text that was left out."""


def read_flows(text: str, mark: str | None = None) -> PastedFlows:
    """`mark` is the decimal mark to go by if the amounts leave it open; without it they raise `AmbiguousNumberError`.

    >>> read_flows("Year;Net\\n2030;(1,250.50)\\n2031;900")
    PastedFlows(flows=[-1250.5, 900.0], first_year=2030, headings=['Year', 'Net'])
    """
    rows, above = _without_headings(_grid(text))
    if len({len(row) for row in rows if any(row)}) > 1 and not re.search("[\t;]", text):
        raise ValueError(f"The lines hold different numbers of values. {_WHAT_TO_PASTE}")
    if len(rows) * max(map(len, rows)) > MOST_CELLS:
        raise ValueError(f"This has more than {MOST_CELLS:,} cells. {_WHAT_TO_PASTE}")
    columns, beside = _without_headings(_turned(rows))
    first_year, cells = _years_and_amounts(columns)
    cells = [_without_currency(cell) for cell in cells]
    mark = decimal_mark(cells) or mark
    flows = [_amount(cell, place, mark) for place, cell in enumerate(cells, 1)]
    if len(flows) < 2:
        raise ValueError("Enter at least two amounts, each on its own line or with semicolons between them.")
    return PastedFlows(flows, first_year, above + beside)


def _grid(text: str) -> Grid:
    lines = text.splitlines()
    delimiter = next((one for one in "\t;" if one in text), "," if any(map(_is_parted_by_commas, lines)) else None)
    try:
        rows = csv.reader(lines, delimiter=delimiter) if delimiter else map(split_cells, lines)
        return [[" ".join(cell.split()) for cell in row] for row in rows]
    except csv.Error:
        raise ValueError(f"That is not a block of cells. {_WHAT_TO_PASTE}") from None


def _is_parted_by_commas(line: str) -> bool:
    """As in "2030,-100", which is no number as it stands. A part such as "000" shows commas between thousands."""
    if "," not in line or all(map(_is_number, split_cells(line))):
        return False
    parts = [part.strip() for part in line.split(",")]
    amounts = parts[1:] if _is_heading(parts[0]) else parts
    return len(amounts) > 1 and all(_is_number(part) and not re.match("0[0-9]", part) for part in amounts)


def _is_number(cell: str) -> bool:
    try:
        return bool(readings_of(_without_currency(cell)))
    except ValueError:
        return False


def _is_heading(cell: str) -> bool:
    """Words such as "Net flow (USD 000)", but never an amount with its unit, such as "USD 100"."""
    if not cell[:1].isalpha() or re.search(r"[-(−][0-9]|[0-9]$", cell):
        return False
    return not any(map(str.isdigit, cell)) or sum(map(str.isalpha, cell)) > 4


def _without_headings(lines: Grid) -> tuple[Grid, list[str]]:
    """From the first line that holds more than headings to the last that holds anything."""
    filled = [place for place, line in enumerate(lines) if any(line)]
    first = next((place for place in filled if not all(map(_is_heading, filter(None, lines[place])))), None)
    if first is None:
        raise ValueError(f"There are no amounts here. {_WHAT_TO_PASTE}")
    return lines[first : filled[-1] + 1], [cell for line in lines[:first] for cell in line if cell]


def _turned(lines: Grid) -> Grid:
    return [[line[place] if place < len(line) else "" for line in lines] for place in range(max(map(len, lines)))]


def _years_and_amounts(columns: Grid) -> tuple[int, list[str]]:
    ways = (columns, _turned(columns))
    for lines in ways:
        if len(lines) == 1:
            return 0, lines[0]
    faults = []
    for years, amounts in (lines for lines in ways if len(lines) == 2):
        try:
            return _first_year(years), amounts
        except ValueError as error:
            faults.append(str(error))
    fault = faults[0] if faults else f"This has {len(columns[0])} rows and {len(columns)} columns."
    raise ValueError(f"{fault} {_WHAT_TO_PASTE}")


def _first_year(cells: list[str]) -> int:
    years: list[int] = []
    for cell in cells:
        if not (found := _YEAR.fullmatch(cell)):
            raise ValueError(f"{quoted(cell)} is not a year." if cell else "A year is missing.")
        if years and int(found[1]) != years[-1] + 1:
            raise ValueError(f"Year {found[1]} follows {years[-1]}. List every year, with 0 where nothing is paid.")
        years.append(int(found[1]))
    return years[0]


def _without_currency(cell: str) -> str:
    return "".join(character for character in cell if unicodedata.category(character) != "Sc").strip()


def _amount(cell: str, place: int, mark: str | None) -> float:
    if cell in _DASHES:  # A spreadsheet's accounting format shows zero so.
        return 0.0
    if not cell:
        raise ValueError(f"Value {place} is empty. Fill it in, with 0 for none.")
    if "%" in cell:
        raise ValueError(f"Value {place}, {quoted(cell)}, is a percentage. Paste amounts of money only.")
    try:
        return parse_cell(cell, mark)
    except AmbiguousNumberError:
        raise
    except ValueError as error:
        raise ValueError(f"Value {place}: {error}") from None
