"""Unpack a workbook from standard input, in a process of its own.

calamine lays a sheet out in full, so one stray cell in a far corner makes it ask for gigabytes and abort the process.
That must not be the server's. This file runs as a script and imports nothing of the engine, so it starts at once.

It prints lines of JSON: whether each sheet is visible, then the name and rows of up to two sheets that hold numbers.
"""

import io
import json
import re
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

LOCKED, TOO_LARGE = 3, 4
"""Exit codes."""


def main(wanted: str | None, most_rows: int, most_cells: int, most_memory_bytes: int) -> int:
    _limit_memory(most_memory_bytes)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        return LOCKED
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}
    print(json.dumps(visible), flush=True)
    printed = 0
    for name in [name for name, shown in visible.items() if (name.casefold() == wanted if wanted else shown)]:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        if last_row >= most_rows or (last_row + 1) * (last_column + 1) > most_cells:
            return TOO_LARGE
        rows = [[_content(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        if any(_is_numeric(content) for row in rows for content in row):
            print(json.dumps([name, rows]), flush=True)
            if (printed := printed + 1) == 2:
                break
    return 0


def _content(value: Any) -> str | float:
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
    return float(value) if is_number else str(value)


def _is_numeric(content: str | float) -> bool:
    """A number, perhaps as text with a currency, but not a sentence that has a date in it."""
    return not isinstance(content, str) or (bool(re.search(r"\d", content)) and sum(map(str.isalpha, content)) < 5)


def _limit_memory(most_bytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limits, and macOS may refuse them.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


if __name__ == "__main__":
    sys.exit(main(*json.loads(sys.argv[1])))
