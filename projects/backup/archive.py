"""The file: a zip with `manifest.json`, and for each table a member with one row a line, as a JSON list."""

import json
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any
from zipfile import BadZipFile, ZipFile

from pydantic import BaseModel

FORMAT = 1
MANIFEST = "manifest.json"

Row = list[Any]


class BackupError(Exception):
    """A backup cannot be made or restored. The text says why."""


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: int
    version: str
    """Of the Wattworth that wrote it."""
    made_at: datetime
    migrations: list[tuple[str, str]]
    """The last migration that each app had, by app and name."""
    tables: dict[str, Table]

    @property
    def contents(self) -> str:
        users, projects = self._counted("auth_user", "user"), self._counted("projects_project", "project")
        return f"{users}, {projects} and {self._counted('projects_run', 'run')}"

    def _counted(self, table: str, noun: str) -> str:
        rows = self.tables[table].rows if table in self.tables else 0
        return f"{rows:,} {noun}{'' if rows == 1 else 's'}"


def write_rows(archive: ZipFile, table: str, rows: Iterable[Row]) -> int:
    """Returns how many there were."""
    count = 0
    with archive.open(f"{table}.jsonl", "w", force_zip64=True) as member:
        for row in rows:
            member.write(json.dumps(row, separators=(",", ":")).encode() + b"\n")
            count += 1
    return count


def read_rows(archive: ZipFile, table: str) -> Iterator[Row]:
    with refusing_damage(), archive.open(f"{table}.jsonl") as member:
        yield from map(json.loads, member)


def read_manifest(archive: ZipFile) -> Manifest:
    with refusing_damage():
        written = json.loads(archive.read(MANIFEST))
        if written["format"] > FORMAT:
            raise BackupError(f"Wattworth {written['version']} made this backup. Install that version or a later one.")
        return Manifest.model_validate(written)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError):
        raise BackupError("The file is damaged, or is not one that `wattworth backup` made. Use another.") from None
