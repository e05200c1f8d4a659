"""`wattworth restore`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from wattworth.errors import CommandError
from wattworth.startup import migrate, sole_use_of_data, start_django, steady_schema

HELP = "Fill the database from a backup, which may be of an earlier version or another kind of database."
STOP_FIRST = "Stop the server and its workers before you restore."


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `wattworth backup` wrote")
    parser.add_argument("--overwrite", action="store_true", help="discard all that the database holds now")


def main(arguments: Namespace) -> None:
    start_django()
    from projects import backup

    try:
        file = arguments.file.open("rb")
    except OSError as error:
        raise CommandError(f"Cannot read {arguments.file}: {error.strerror}.") from None
    with file, sole_use_of_data(STOP_FIRST):
        with steady_schema():
            if _others_are_connected():
                raise CommandError(f"Another Wattworth process is using the database. {STOP_FIRST}")
            if not arguments.overwrite and backup.holds_data():
                raise CommandError("The database holds data already. Back it up, then add --overwrite to replace it.")
            try:
                manifest = backup.restore(file)
            except backup.BackupError as error:
                raise CommandError(f"{arguments.file}: {error} Nothing was changed.") from None
        migrate()
    print(f"Restored {manifest.contents}, as of {manifest.made_at:%Y-%m-%d %H:%M} UTC")


def _others_are_connected() -> bool:
    """Workers, and servers with other data folders, hold no lock on this one."""
    from django.db import connection

    if connection.vendor != "postgresql":
        return False
    others = (
        "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() "
        "AND application_name = current_setting('application_name')"
    )
    with connection.cursor() as cursor:
        return cursor.execute(others).fetchone() is not None
