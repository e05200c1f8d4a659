"""Counts, revisions and ids, as they come back in a form or an address."""

ID_DIGITS = 18
"""As many as always fit a database's big integer."""


def whole_number(text: str, most_digits: int = 9) -> int | None:
    """None unless the text is plain digits, and few enough of them for a database to compare."""
    return int(text) if text.isascii() and text.isdigit() and len(text) <= most_digits else None
