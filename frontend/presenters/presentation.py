"""What every presenter gives."""

from collections.abc import Sequence
from dataclasses import dataclass

from frontend.charts.chart import Chart
from frontend.results.headline import KeyFigure
from frontend.tables import Table


@dataclass(frozen=True)
class Presentation:
    """In reading order, for `parts/presentation.html`."""

    sentences: Sequence[str]
    figures: Sequence[KeyFigure] = ()
    warnings: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    action: tuple[str, str] | None = None
    """A button under the answer of a run that is up to date: its label, and a route that takes the run's id."""
