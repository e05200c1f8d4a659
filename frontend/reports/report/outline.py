"""A report as data."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count

from django.utils import formats
from django.utils.translation import gettext as _

import appraisal
from frontend.presenters.presentation import Presentation
from frontend.reports.origin import TooLongError
from frontend.tables import Table

UPRIGHT_CHARACTERS, WIDE_CHARACTERS = 112, 165
"""About how many characters of a table fit across an A4 page."""


@dataclass(frozen=True)
class Part:
    """Some paragraphs, and what bears them out."""

    shown: Presentation
    heading: str = ""
    paragraphs: Sequence[str] = ()
    """Further paragraphs, after the sentences of `shown`."""


@dataclass(frozen=True)
class Chapter:
    title: str
    parts: Sequence[Part]
    wide: bool = False
    """Whether it is set across the page, as an appendix of yearly tables is."""

    def fitted(self, keys: Iterator[str]) -> "Chapter":
        """With every table cut into pieces that fit the page, and a key of its own for every chart."""
        room = WIDE_CHARACTERS if self.wide else UPRIGHT_CHARACTERS

        def cut(shown: Presentation) -> Presentation:
            tables = [piece for table in shown.tables for piece in _pieces(table, room)]
            return replace(shown, tables=tables, charts=[replace(chart, key=next(keys)) for chart in shown.charts])

        return replace(self, parts=[replace(part, shown=cut(part.shown)) for part in self.parts])


@dataclass(frozen=True)
class Report:
    kind: str
    title: str
    provenance: str
    chapters: Sequence[Chapter]


def report_of(kind: str, title: str, revision: int | None, chapters: Sequence[Chapter], *about: str) -> Report:
    """Chapters with nothing in them are left out."""
    source = _("From a file") if revision is None else _("Revision %(number)s") % {"number": revision}
    made = formats.date_format(datetime.now().astimezone(), "j F Y")
    provenance = " · ".join(filter(None, [*about, source, made, f"Wattworth {appraisal.__version__}"]))
    keys = (f"chart-{number}" for number in count())
    return Report(kind, title, provenance, [chapter.fitted(keys) for chapter in chapters if chapter.parts])


def own_words(text: str, heading: str = "") -> list[Part]:
    """A user's text, a paragraph to a line."""
    paragraphs = [line.strip() for line in text.splitlines() if line.strip()]
    return [Part(Presentation([]), heading, paragraphs)] if paragraphs else []


def not_made(error: appraisal.InputError | TooLongError, heading: str = "") -> Part:
    """A part that is missing says so."""
    if isinstance(error, TooLongError):
        text = _("This takes too long to work out for the report. Start it as a run, and the report will use that.")
    else:
        text = _("This could not be worked out. %(why)s") % {"why": error.problems[0].message}
    return Part(Presentation([], warnings=[text]), heading)


def column_widths(table: Table) -> list[int]:
    """In characters. Words wrap, so a long text asks for no more than a fair share."""
    rows = [table.texts(row) for row in table.rows if row.style != "heading"]
    widths = []
    for index, heading in enumerate(table.headings):
        longest = max((len(row[index]) for row in rows if index < len(row)), default=0)
        widths.append(3 + max(min(longest, 32 if index == 0 else 60), *map(len, heading.split() or [""])))
    return widths


def _pieces(table: Table, room: int) -> Iterator[Table]:
    """Each repeats the first column. Only figures cannot wrap, so a table of words is never cut."""
    first, *widths = column_widths(table)
    words = table.word_columns[1:]
    needed = [min(width, 14) if wraps else width for width, wraps in zip(widths, words, strict=True)]
    if first + sum(needed) <= room + 10:
        yield table
        return
    each = max(1, (room - first) // max(needed))
    each = math.ceil(len(needed) / math.ceil(len(needed) / each))  # The same number of pieces, but even.
    for start in range(1, len(table.columns), each):
        kept = [0, *range(start, min(start + each, len(table.columns)))]
        yield replace(
            table,
            title=table.title if start == 1 else _("%(title)s, continued") % {"title": table.title},
            columns=[table.columns[index] for index in kept],
            rows=[replace(row, cells=[row.cells[i] for i in kept if i < len(row.cells)]) for row in table.rows],
            cell_styles={(row, kept.index(i)): style for (row, i), style in table.cell_styles.items() if i in kept},
            note=table.note if kept[-1] == len(table.columns) - 1 else "",
        )
