"""Published studies that ship with Wattworth. Each names its source, and says what it reproduces and corrects."""

import json
from importlib.resources import files
from typing import Any

STUDIES = ("keto", "bonora", "weni", "mogor", "ngozi", "rooftop-3kw", "rooftop-5kw")


def example(name: str) -> dict[str, Any]:
    """A fresh copy of an example's document."""
    if name not in STUDIES:
        raise KeyError(f"There is no example {name!r}. Choose one of: {', '.join(STUDIES)}.")
    return json.loads(files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8"))
