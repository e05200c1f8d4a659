"""Find the table in a grid: which way it runs, its headings, and the titles and notes around it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from appraisal.reading.tables.amounts import amount_in, is_dash, stands_for_number
from appraisal.reading.tables.columns import Column, Field, Table
from appraisal.reading.tables.dates import dates_in, year_in
from appraisal.reading.tables.grid import Cell, Grid, folded, listed
from appraisal.reading.tables.inquiry import Inquiry
from appraisal.reading.tables.totals import is_total
from appraisal.reading.tables.units import unit_in

NO_HEADINGS = "none"
_DIRECTIONS = {"down": "Down, one in each row", "across": "Across, one in each column"}
_LINES_SEARCHED = 60
_MOST_PLACES = 400
_WORD, _SPAN = 2, 3
"""What a known heading, and a run of years or months, count for in the search for the headings."""
_NOTE = re.compile(r"#\s|\*|(notes?|sources?|fuente|notas?|quelle|remarks?)\b|(prepared|checked) by")
_UNIT_LABEL = re.compile(r"units?|unidad(es)?|unites?|einheit|years?|date|text|[(\[].*[)\]]|[dmy]+([-/.][dmy]+)+")


@dataclass(frozen=True)
class Shape:
    """What a kind of table looks like."""

    fields: Sequence[Field]
    spans: Callable[[Sequence[Cell]], bool] = lambda cells: False
    """Whether these are headings that run over years or months, and so may hold numbers."""
    run: Callable[[Sequence[Cell]], int] = lambda cells: 0
    """How many of these follow one another as the entries of such a table do."""
    most_lines: int = 1000
    """Far more than its input can hold, so that a table of another kind is refused before it is gone through."""


def find_table(grid: Grid, shape: Shape, inquiry: Inquiry) -> Table:
    turned = grid.turned()
    found = "across" if _likeness(turned, shape) > _likeness(grid, shape) else "down"
    if inquiry.decide("direction", "Entries run", _DIRECTIONS, found) == "across":
        grid = turned
    if len(grid.lines) > shape.most_lines:
        inquiry.refuse(
            f"This has {len(grid.lines):,} {grid.line_word}s, far too many for such a table. Is it another kind?"
        )
    head = _chosen_headings(grid, shape, inquiry)
    start = _first_entry(grid) if head is None else head + 1
    body = [line for line in grid.lines if line >= start]
    heads = [] if head is None else [head]
    if heads and body and _holds_units(grid.filled(body[0])):
        heads.append(body.pop(0))
    around = [line for line in grid.lines if line < start and line != head] + _take_notes(grid, body)
    if not body:
        inquiry.refuse(f"There are no {grid.line_word}s of numbers under the headings. Check that this is the table.")
    if around:
        inquiry.note(f"Left out as titles or notes: {listed([grid.line_name(line) for line in around])}.")
    if len(grid.places) > _MOST_PLACES:
        inquiry.refuse(f"This has more than {_MOST_PLACES} {grid.place_word}s. Keep only those that are needed.")
    columns = [_column(grid, place, heads, body) for place in grid.places]
    columns = [column for column in columns if column.heading or any(cell.content != "" for cell in column.cells)]
    _check_commas(grid, columns, inquiry)
    remarks = [cell for line in around for cell in grid.filled(line)]
    return Table(grid, inquiry, body, columns, remarks)


def _likeness(grid: Grid, shape: Shape) -> tuple[int, ...]:
    """The evidence that entries run this way, strongest first."""
    lines = grid.lines[:_LINES_SEARCHED]
    places = [[grid.cell(line, place) for line in lines] for place in grid.places[:_LINES_SEARCHED]]
    run = max(map(shape.run, places))
    numbers = [sum(bool(amount_in(cell.content)) for cell in cells) for cells in places]
    is_one_list = sum(map(bool, numbers)) == 1 and max(numbers) > 1
    score = _headings(grid, shape)[1]
    return score >= _SPAN + _WORD, run * (run > 2), score * (score > _WORD), is_one_list, score, run


def _is_entry(cells: Sequence[Cell]) -> bool:
    """A title may hold a year or a date, but then it stands alone."""
    timed = len(cells) > 1 and any(dates_in(cell.text) or year_in(cell.text) is not None for cell in cells)
    return timed or any(stands_for_number(cell.content) for cell in cells)


def _first_entry(grid: Grid) -> int:
    return next((line for line in grid.lines if _is_entry(grid.filled(line))), grid.lines[-1] + 1)


def _headings(grid: Grid, shape: Shape) -> tuple[int | None, int]:
    """The line of headings and its score. Once numbers have begun, only headings beyond doubt count."""
    best: tuple[int | None, int] = None, 0
    best_rank, begun = (False, -1), False
    for line in grid.lines[:_LINES_SEARCHED]:
        cells = grid.filled(line)
        spans = shape.spans(cells)
        if not spans and _is_entry(cells):
            if best[1] >= _SPAN:
                break
            begun = True
            continue
        known = {next((field.name for field in shape.fields if field.matches(cell.text)), "") for cell in cells}
        score = _WORD * len(known - {""}) + _SPAN * spans
        rank = (len(cells) > 1, score)
        # Of equals the lower is nearer to the table, unless nothing shows that it is not an entry.
        is_better = rank > best_rank or (rank == best_rank and (score > 0 or len(cells) == 1))
        if is_better and (score >= _SPAN or not begun):
            best, best_rank = (line, score), rank
    return best


def _chosen_headings(grid: Grid, shape: Shape, inquiry: Inquiry) -> int | None:
    found = _headings(grid, shape)[0]
    lines = {grid.line_key(line): line for line in grid.lines[:_LINES_SEARCHED]}
    options = {key: grid.line_name(line) for key, line in lines.items()} | {NO_HEADINGS: "There are none"}
    key = inquiry.decide("headings", "Headings", options, NO_HEADINGS if found is None else grid.line_key(found))
    return lines.get(key)


def _holds_units(cells: Sequence[Cell]) -> bool:
    def is_unit(text: str) -> bool:
        return is_dash(text) or unit_in(text).whole or bool(_UNIT_LABEL.fullmatch(folded(text)))

    has_number = any(amount_in(cell.content) and not re.match("['’]?000", cell.text) for cell in cells)
    return not has_number and all(is_unit(cell.text) for cell in cells)


def _take_notes(grid: Grid, body: list[int]) -> list[int]:
    """Remove the remarks under the table. A bare name is not taken for one: it may be an entry that lacks its value."""
    notes: list[int] = []
    while len(body) > 1 and len(cells := grid.filled(body[-1])) == 1 and not _is_entry(cells):
        text, above = cells[0].text, body[-2]
        set_apart = above < body[-1] - 1 and (":" in text or text.count(" ") > 3)
        if not (_NOTE.match(folded(text)) or set_apart or is_total(grid.filled(above)[0].text)):
            break
        notes.insert(0, body.pop())
    return notes


def _column(grid: Grid, place: int, heads: list[int], body: list[int]) -> Column:
    words = [grid.cell(line, place).text for line in heads]
    units = [f"({unit.strip('()[]')})" for unit in words[1:] if unit and not is_dash(unit)]
    heading = " ".join([*words[:1], *units]).strip()
    name = f"{grid.place_word.capitalize()} {grid.place_key(place)}"
    return Column(grid.place_key(place), name, heading, [grid.cell(line, place) for line in body], body)


def _check_commas(grid: Grid, columns: list[Column], inquiry: Inquiry) -> None:
    """In "Dam,1,250,000" the commas inside the number part it, and its ends spill past the last heading."""
    headed = [place for place, column in enumerate(columns) if column.heading]
    if grid.separator != "comma" or grid.across or not headed:
        return
    for before, column in zip(columns[headed[0] :], columns[headed[0] + 1 :], strict=False):
        if column.heading and column.holds_numbers:
            continue
        spilled = [pair for pair in zip(before.cells, column.cells, strict=True) if _may_be_one_number(*pair)]
        is_stray = not column.heading and (len(headed) > 1 or len(spilled) < len(column.cells))
        if spilled and (is_stray or not column.holds_numbers):
            cure = "If the two are one number with a comma in it, put it in quotation marks. If not, head the column."
            inquiry.refuse_cell(spilled[0][1], f"{spilled[0][1].holding}, just after '{spilled[0][0].text}'. {cure}")


def _may_be_one_number(left: Cell, right: Cell) -> bool:
    return right.text[:1].isdecimal() and left.text[-1:].isdecimal() and bool(amount_in(f"{left.text},{right.text}"))
