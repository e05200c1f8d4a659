"""Start Django and bring the database up to date, for the commands that need them."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from filelock import FileLock, Timeout

from wattworth.errors import CommandError

MIGRATION_LOCK_ID = 0x5741_5454


def start_django() -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured

    os.environ["DJANGO_SETTINGS_MODULE"] = "wattworth.settings"
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(first_line(error)) from None
    except OSError as error:
        cure = "Set WATTWORTH_DATA to a folder that you can write to."
        raise CommandError(f"Cannot keep data in {error.filename}: {error.strerror}. {cure}") from None


def start_django_without_data() -> None:
    """Translation and templates only: no database, and no data folder."""
    import django
    from django.conf import settings

    if not settings.configured:
        templates = {"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}
        settings.configure(INSTALLED_APPS=["frontend"], TEMPLATES=[templates], LANGUAGE_CODE="en", TIME_ZONE=None)
        django.setup()


def migrate() -> None:
    from django.core.management import call_command

    with steady_schema():
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


@contextmanager
def steady_schema() -> Iterator[None]:
    """Keeps other processes from migrating: a server and its workers start at once, on one machine or on several."""
    from django.conf import settings
    from django.db import DatabaseError, connection

    try:
        with FileLock(settings.DATA_DIR / "migration.lock"):
            if connection.vendor == "postgresql":
                connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK_ID])
            yield
    except DatabaseError as error:
        raise database_fault(error) from None
    finally:
        connection.close()  # This also gives up PostgreSQL's lock.


def database_fault(error: Exception) -> CommandError:
    from django.db import connection

    where = "DATABASE_URL" if connection.vendor == "postgresql" else connection.settings_dict["NAME"]
    return CommandError(f"Cannot use the database: {first_line(error)}. Check {where}.")


@contextmanager
def sole_use_of_data(cure: str) -> Iterator[None]:
    """The system frees the lock when its process dies, however it dies."""
    from django.conf import settings

    try:
        held = FileLock(settings.DATA_DIR / "server.lock").acquire(blocking=False)
    except Timeout:
        raise CommandError(f"Another server is already using the data in {settings.DATA_DIR}. {cure}") from None
    with held:
        yield


@contextmanager
def until_stopped() -> Iterator[None]:
    """Ctrl-C and a service manager's SIGTERM both end the block quietly."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield


def first_line(fault: object) -> str:
    return str(fault).strip().partition("\n")[0].rstrip(".")
