"""Totals among the entries. They are checked, and never counted twice."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from itertools import accumulate

from appraisal.reading.numbers import write_number
from appraisal.reading.tables.columns import Column, Table
from appraisal.reading.tables.figures import Values
from appraisal.reading.tables.grid import folded, listed

_TOTAL = r"(?:sub|grand|sous)?[- ]?(?:total(?:s|es|e)?|sum|suma|soma|somme|(?:zwischen|gesamt)?summe|gesamt\w*|jumlah)"
_IS_TOTAL = re.compile(rf"^\W*{_TOTAL}\b|\b{_TOTAL}\W*(\(.*\))?$|итого|всего|[合总]计|合計")
_IS_STATISTIC = re.compile(
    r"(\w+[- ]){0,2}(mean|average|avg|median|max(imum)?|min(imum)?|std?\.? ?dev\w*|promedio|media|moyenne|mittel\w*"
    r"|npv|irr|payback)\b"
)
_ROLES = {"entry": "An entry, to be counted", "skip": "To be left out"}
_MOST_SUMMARIES = 500
_MOST_ROUNDING = 0.005
"""The share of a total that rounding may explain."""


def is_total(label: str) -> bool:
    words = folded(label)
    return bool(_IS_TOTAL.search(words)) and not re.search("(lump|provisional)[ -]sum", words)


def is_statistic(label: str) -> bool:
    return bool(_IS_STATISTIC.match(folded(label)))


def is_left_out(table: Table, line: int, question: str) -> bool:
    """Ask whether a line that may not be an entry is one."""
    grid = table.grid
    name = f"{grid.line_word}_{grid.line_key(line)}"
    return table.inquiry.decide(name, grid.line_name(line), _ROLES, None, question) == "skip"


def set_summaries_aside(table: Table, is_entry: Callable[[int], bool]) -> list[int]:
    """Leave out averages and the like, and return the lines that are labelled as totals."""
    others = [line for line in table.lines if not is_entry(line)][: _MOST_SUMMARIES + 1]
    labels = {line: [cell.text for cell in table.grid.filled(line)] for line in others}
    totals = [line for line in others if any(map(is_total, labels[line]))]
    if statistics := [line for line in others if line not in totals and any(map(is_statistic, labels[line]))]:
        table.inquiry.note(f"Left out as summaries: {listed([table.grid.line_name(line) for line in statistics])}.")
        table.leave_out(statistics)
    return totals


def unlabelled_total(table: Table, labels: Column, totals: Sequence[int], columns: Sequence[Values]) -> list[int]:
    """The last line, if it has no label and sums the others."""
    last = table.lines[-1]
    is_bare = len(table.lines) > 2 and last not in totals and not labels.by_line[last].text
    return [last] if is_bare and all(_adds_up(table, values, last, [*totals, last]) for values in columns) else []


def check_totals(table: Table, totals: Sequence[int], columns: Sequence[Values], *, may_be_entries: bool) -> None:
    """Leave out the lines that are labelled as totals. One that is not the sum of its entries raises a question."""
    table.inquiry.stop_at_faults()
    agreed: list[int] = []
    others = list(totals)
    for line in totals if len(totals) < len(table.lines) else ():
        wrong = next((values for values in columns if not _adds_up(table, values, line, others)), None)
        if wrong is None:
            agreed.append(line)
        elif not _is_excused(table, line, wrong, others, may_be_entries):
            others.remove(line)
    if checked := [table.grid.line_name(line) for line in agreed if any(line in one.by_line for one in columns)]:
        table.inquiry.note(f"Checked as a total, and not counted again: {listed(checked)}.")
    table.leave_out([] if may_be_entries and len(table.lines) == 1 else others)


def _is_excused(table: Table, line: int, values: Values, totals: Sequence[int], may_be_entry: bool) -> bool:
    above = [other for other in table.lines if other < line and other not in totals]
    entries = above or [other for other in table.lines if other not in totals]
    stated, found = values.by_line[line], math.fsum(values.by_line.get(other, 0) for other in entries)
    question = (
        f"Cell {values.cells[line].address} gives a total of {write_number(stated)}, but the entries add up to "
        f"{write_number(round(found, 6))}. Mend the table, or say what to do with this {table.grid.line_word}."
    )
    if may_be_entry:
        return is_left_out(table, line, question)
    options = {"check": "Must agree with the entries", "skip": "Are left out unchecked"}
    if table.inquiry.decide("totals", "Totals", options, None, question) == "check":
        table.inquiry.refuse(question)
    return True


def _adds_up(table: Table, values: Values, line: int, totals: Sequence[int]) -> bool:
    """Whether it sums the entries back to the top or to an earlier total, or those below it up to a later one."""
    if line not in values.by_line:
        return True
    place, stops = table.lines.index(line), set(totals)
    for side in (table.lines[:place][::-1], table.lines[place + 1 :]):
        running, count = 0.0, 0
        for other in [*side, None]:
            if other is None or other in stops:
                if count and rounding_explains(values.by_line[line], running, values.step, count):
                    return True
            else:
                running, count = running + values.by_line.get(other, 0), count + 1
    return False


def rounding_explains(stated: float, found: float, step: float, count: int) -> bool:
    """Whether a sum of `count` numbers, each rounded to `step`, could be off by this much."""
    rounding = min(step * (count + 1) / 2, _MOST_ROUNDING * abs(stated))
    return math.isclose(stated, found, rel_tol=1e-12, abs_tol=rounding + 1e-9)


def ask_about_hidden_totals(table: Table, amounts: Mapping[int, float]) -> None:
    """An entry that is exactly the sum of its neighbours may be a total under another name, such as "Base cost"."""
    kept: list[int] = []
    skipped: list[int] = []
    for place, line in enumerate(table.lines):
        sides = {"above": kept[::-1], "below": table.lines[place + 1 :]}
        for side, others in sides.items():
            if count := _summed(amounts[line], [amounts[other] for other in others], len(table.lines) - 1):
                word = table.grid.line_word
                sum_of = f"the sum of the {count} {word}s {side if word == 'row' else 'beside'} it"
                if is_left_out(table, line, f"{table.grid.line_name(line)} is {sum_of}. Is it their total?"):
                    skipped.append(line)
                break
        if line not in skipped[-1:]:
            kept.append(line)
    table.leave_out(skipped)


def _summed(amount: float, neighbours: Sequence[float], all_others: int) -> int:
    """How many neighbours add up to it. Round sums often do by chance, so they count only if all the others do."""
    if not amount:
        return 0
    is_round = len(Decimal(repr(amount)).normalize().as_tuple().digits) < 3
    for count, running in enumerate(accumulate(neighbours), 1):
        is_sum = count > 1 and math.isclose(running, amount, rel_tol=1e-12) and sum(map(bool, neighbours[:count])) > 1
        if is_sum and (not is_round or count == all_others > 2):
            return count
    return 0
