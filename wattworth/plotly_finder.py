"""Serve plotly.js from the Plotly package, so that the project holds no copy of it."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage

PREFIX, FILE = "plotly", "plotly.min.js"


class PlotlyFinder(BaseFinder):
    def __init__(self) -> None:
        package = find_spec("plotly")
        assert package is not None and package.origin is not None
        storage: Any = FileSystemStorage(Path(package.origin).parent / "package_data")
        storage.prefix = PREFIX
        self.storage = storage

    def check(self, **kwargs: Any) -> list[Any]:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        if Path(path) != Path(PREFIX, FILE):
            return []
        return [self.storage.path(FILE)] if find_all else self.storage.path(FILE)

    def list(self, ignore_patterns: Any) -> Iterator[tuple[str, FileSystemStorage]]:
        yield FILE, self.storage
