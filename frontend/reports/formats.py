"""The documents that a study exports to. The Export menu, the API and `wattworth export` all read this table."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext_noop

from frontend.reports.workbook import workbook
from frontend.results.variant import Variant

OFFICE = "application/vnd.openxmlformats-officedocument."


@dataclass(frozen=True)
class Format:
    label: str
    content_type: str
    build: Callable[[Variant, int | None], bytes]
    """From a variant and the revision that it came from, if any. Raises `InputError` if it cannot be worked out."""


FORMATS: dict[str, Format] = {
    "xlsx": Format(gettext_noop("Workbook (Excel)"), OFFICE + "spreadsheetml.sheet", workbook),
}
"""By file extension."""
