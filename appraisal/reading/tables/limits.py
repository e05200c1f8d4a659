"""How much is read. A century of daily flows is 36,525 rows, and under 2 MB in any format."""

MOST_BYTES = 10_000_000
MOST_UNPACKED_BYTES = 100_000_000
MOST_ROWS = 200_000
MOST_CELLS = 1_000_000
MOST_WORKBOOK_MEMORY_BYTES = 2**30
MOST_WORKBOOK_SECONDS = 20

CURE = "Copy the table alone into a new file."
TOO_LARGE = f"This is larger than {MOST_BYTES // 10**6} MB. {CURE}"
TOO_MANY_CELLS = (
    f"This spans more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells, perhaps because of a stray cell far away. {CURE}"
)
