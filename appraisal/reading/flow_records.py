"""A river's flows as people paste them, and as text that reads back the same."""

import csv
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np

from appraisal.reading.numbers import readings_of, write_number
from appraisal.reading.series import decimal_mark, parse_cell
from appraisal.study.calendar import MONTHS
from appraisal.study.flow_record import MONTH_NAMES, MOST_VALUES, MOST_YEARS, Flows
from appraisal.study.specs import quoted

Rows = Sequence[Sequence[str]]
Record = dict[str, Any]

WHAT_TO_PASTE = (
    "Paste dates with a flow beside each, years with twelve monthly flows beside each, twelve monthly means, "
    "or exceedance in percent with a flow beside each."
)
_GAPS = re.compile(r"|[-–—?*]+|#?n/?a|nan|null|none|missing|-99+([.,]0*|[.,]9+)?", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]+)?")
_MIDNIGHT = re.compile(r"[ T][0-9]{1,2}:[0-9]{2}(:[0-9]{2})?Z?$")
_MONTH_NUMBERS = {name[:end].lower(): n for n, name in enumerate(MONTH_NAMES, 1) for end in (3, 4, len(name))}
_SPEC = Flows("")


def read_flow_record(text: str) -> Record:
    """The record as a study writes it. A ValueError says what to mend.

    >>> read_flow_record("Exceeded;Flow\\n10%;8,5\\n100%;2")
    {'step': 'duration', 'exceedance': [0.1, 1], 'flows_m3s': [8.5, 2]}
    """
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
    if len(lines) > MOST_VALUES["daily"] + 100:
        raise ValueError(f"This has {len(lines):,} lines. A record holds up to {MOST_YEARS} years of daily flows.")
    delimiter = next((one for one in "\t;" if one in text), "," if _is_parted_by_commas(lines) else None)
    try:
        rows = list(csv.reader(lines, delimiter=delimiter) if delimiter else map(str.split, lines))
    except csv.Error:
        raise ValueError(f"That is not a block of cells. {WHAT_TO_PASTE}") from None
    if len(rows) == MONTHS and text.strip().count("\n") >= MONTHS and all(len(row) == 1 for row in rows):
        raise ValueError(f"There are empty lines among these flows, but no dates. {WHAT_TO_PASTE}")
    return flow_record_from_rows(rows)


def flow_record_from_rows(rows: Rows) -> Record:
    """As `read_flow_record`, from a table's cells. Headings above the flows are passed over."""
    filled = [cells for row in rows if any(cells := [cell.strip() for cell in row])]
    first = next((place for place, row in enumerate(filled) if _holds_data(row)), None)
    if first is None:
        raise ValueError(f"There are no flows here. {WHAT_TO_PASTE}")
    headings, body = filled[first - 1] if first else [], filled[first:]
    if unit := re.search(r"\b(cfs|cusecs?|l/s|ft[3³]/s|mcm)\b", " ".join(headings), re.IGNORECASE):
        raise ValueError(f"The heading says {unit[0]}. Convert the flows to m³/s first.")
    return _SPEC.clean(_record(body, headings)).as_json()


def write_flow_record(record: Mapping[str, Any], delimiter: str = "\t") -> str:
    """A line for each flow, after its date, month or exceedance. A gap has no flow."""
    clean = _SPEC.clean(record)
    if clean.exceedance is not None:
        labels = [f"{write_number(share, percent=True)}%" for share in clean.exceedance]
    else:
        labels = clean.dates.astype(str).tolist() if clean.start else list(MONTH_NAMES)
    flows = ("" if flow is None else repr(flow) for flow in clean.flows_m3s)
    return "\n".join(f"{label}{delimiter}{flow}" for label, flow in zip(labels, flows, strict=True))


def _is_parted_by_commas(lines: Sequence[str]) -> bool:
    """Not if every line with a comma is one number, as in a column with decimal commas."""
    return any("," in line and line[-1:].isdigit() and not _is_number(line) for line in lines)


def _is_number(cell: str) -> bool:
    try:
        return bool(readings_of(cell))
    except ValueError:
        return False


def _holds_data(row: Sequence[str]) -> bool:
    first = row[0]
    if _is_number(first) or _date_parts(first) or re.match("[0-9]+[-/.]", first):
        return True
    if _month(first):
        return any(map(_is_number, row))
    return sum(map(_is_number, row)) == MONTHS and [cell for cell in row if _is_number(cell)] != _COUNTING


_COUNTING = [str(month) for month in range(1, MONTHS + 1)]


def _month(cell: str) -> int | None:
    return _MONTH_NUMBERS.get(cell.lower().rstrip("."))


def _record(rows: Rows, headings: Sequence[str]) -> Record:
    width = max(max(place for place, cell in enumerate(row, 1) if cell) for row in rows)
    named = [month for cell in headings if (month := _month(cell))]
    if len(named) == MONTHS and named != sorted(named):
        raise ValueError(f"These months start in {MONTH_NAMES[named[0] - 1]}. List them from January to December.")
    if len(rows) == 1 and (width == MONTHS or (width == MONTHS + 1 and not _is_number(rows[0][0]))):
        return _typical_year(rows[0][width - MONTHS : width])
    if len(named) == MONTHS and _month(headings[1]) == 1:
        width = MONTHS + 1  # A yearly mean or total may follow December.
    if width > MONTHS + 1:
        raise ValueError(f"This has {width} columns. {WHAT_TO_PASTE}")
    first, *others = ([row[place] if place < len(row) else "" for row in rows] for place in range(width))
    if width == MONTHS + 1:
        labels = [f"{year}-{month:02}" for year in first for month in range(1, MONTHS + 1)]
        return _dated(labels, [cell for row in zip(*others, strict=True) for cell in row])
    if width == 1 and len(first) == MONTHS:
        return _typical_year(first)
    if width == 2:
        return _two_columns(first, others[0])
    if width in (3, 4) and re.fullmatch("[0-9]{4}", first[0]):
        return _dated(["-".join(parts) for parts in zip(first, *others[:-1], strict=True)], others[-1])
    found = f"{len(first):,} values without dates" if width == 1 else f"{width} columns"
    raise ValueError(f"This has {found}. {WHAT_TO_PASTE}")


def _two_columns(labels: Sequence[str], cells: Sequence[str]) -> Record:
    months = [int(label) if label in _COUNTING else _month(label) or 0 for label in labels]
    if sorted(months) == list(range(1, MONTHS + 1)):
        return _typical_year([cell for _, cell in sorted(zip(months, cells, strict=True))])
    if _date_parts(labels[0]) and not (_is_number(labels[0]) and 0 <= min(readings_of(labels[0]).values()) <= 100):
        return _dated(labels, cells)
    if not all(map(_is_number, labels)):
        stray = next(label for label in labels if not _is_number(label))
        raise ValueError(f"{quoted(stray)} is not a date with its year, nor a percentage. {WHAT_TO_PASTE}")
    mark = decimal_mark([*labels, *cells])
    in_percent = [parse_cell(label, mark, percent=True) for label in labels]
    if max(in_percent) > 1:
        raise ValueError(f"The first column holds neither dates nor percentages. {WHAT_TO_PASTE}")
    shares = [parse_cell(label, mark) for label in labels] if max(in_percent) == 0.01 else in_percent
    points = sorted(zip(shares, _flows(labels, cells), strict=True), key=lambda point: point[0])
    return {"step": "duration", "exceedance": [share for share, _ in points], "flows_m3s": [flow for _, flow in points]}


def _typical_year(cells: Sequence[str]) -> Record:
    return {"step": "monthly", "flows_m3s": _flows(MONTH_NAMES, cells)}


def _flows(labels: Sequence[str], cells: Sequence[str]) -> list[float | None]:
    label_of = dict(zip(reversed(cells), reversed(labels), strict=True))
    mark = decimal_mark([cell for cell in label_of if not _GAPS.fullmatch(cell)]) if "," in "".join(label_of) else "."
    flows = {cell: _flow(cell, mark, label_of[cell]) for cell in dict.fromkeys(cells)}
    return [flows[cell] for cell in cells]


def _flow(cell: str, mark: str | None, label: str) -> float | None:
    if _GAPS.fullmatch(cell):
        return None
    try:
        flow = float(cell) if mark == "." and _PLAIN_NUMBER.fullmatch(cell) else parse_cell(cell, mark)
    except ValueError as error:
        raise ValueError(f"The flow of {label[:40]}: {error}") from None
    if flow < 0 or "%" in cell:
        raise ValueError(f"The flow of {label[:40]} is {quoted(cell)}. Enter m³/s from 0 up, or nothing for a gap.")
    return flow


def _date_parts(cell: str) -> tuple[int, int, int, bool] | None:
    """The year, two more numbers as month and day, and whether those two might stand the other way round."""
    words = re.split(r"[-/., ]+", _MIDNIGHT.sub("", cell))
    if len(words) not in (2, 3) or not all(re.fullmatch("[0-9]{1,4}", word) or _month(word) for word in words):
        return None
    year_first = len(words[0]) == 4 and words[0].isdigit()
    year = words.pop(0 if year_first else -1)
    if len(year) != 4 or not year.isdigit():
        return None
    named = any(map(_month, words))
    month, day = [*(_month(word) or int(word) for word in sorted(words, key=lambda word: not _month(word))), 1][:2]
    return int(year), month, day, len(words) == 2 and not year_first and not named


def _dated(labels: Sequence[str], cells: Sequence[str]) -> Record:
    parts = []
    for label in labels:
        if (found := _date_parts(label)) is None:
            raise ValueError(f"{quoted(label)} is not a date. Write it like 1951-01-31 or 1951-01, with the full year.")
        parts.append(found)
    flows = _flows(labels, cells)

    def read(day_first: bool) -> Record:
        days = [_day(label, *found, day_first) for label, found in zip(labels, parts, strict=True)]
        return _SPEC.clean(_in_order(days, labels, flows)).as_json()

    return _either_way(read) if any(open_order for *_, open_order in parts) else read(False)


def _day(label: str, year: int, month: int, day: int, open_order: bool, day_first: bool) -> date:
    try:
        return date(year, day, month) if open_order and day_first else date(year, month, day)
    except ValueError:
        raise _NoSuchDateError(f"There is no such date as {quoted(label)}. Mend it, or remove its line.") from None


class _NoSuchDateError(ValueError):
    pass


def _either_way(read: Callable[[bool], Record]) -> Record:
    """Dates such as 03/04/1951 are read in the one order of day and month that makes a record of them all."""
    records, faults = [], []
    for day_first in (True, False):
        try:
            records.append(read(day_first))
        except ValueError as fault:
            faults.append(fault)
    if not records:
        raise min(faults, key=lambda fault: isinstance(fault, _NoSuchDateError))
    if records[0] != records[-1]:
        raise ValueError("These dates could be day first or month first. Write them like 1951-01-31.")
    return records[0]


def _in_order(days: Sequence[date], labels: Sequence[str], flows: Sequence[float | None]) -> Record:
    """Dates that are left out become gaps. Flows are monthly if no month has two."""
    dates = np.datetime64("0001-01-01") + (np.array([day.toordinal() for day in days]) - 1)
    _, first, counts = np.unique(dates, return_index=True, return_counts=True)
    if counts.max() > 1:
        raise ValueError(f"{quoted(labels[first[counts.argmax()]])} is listed twice. Keep one flow for each date.")
    months = dates.astype("datetime64[M]")
    step, dates = ("monthly", months) if len(np.unique(months)) == len(dates) else ("daily", dates)
    places = (dates - dates.min()).astype(int)
    if places.max() >= MOST_VALUES[step]:
        raise ValueError(f"The dates run from {dates.min()} to {dates.max()}, over {MOST_YEARS} years. Check them.")
    by_place = dict(zip(places.tolist(), flows, strict=True))
    return {"step": step, "start": str(dates.min()), "flows_m3s": [*map(by_place.get, range(places.max() + 1))]}
