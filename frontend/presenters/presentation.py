"""What every presenter gives."""

from collections.abc import Sequence
from dataclasses import dataclass

from frontend.charts.chart import Chart
from frontend.headline import KeyFigure
from frontend.tables import Table


@dataclass(frozen=True)
class Presentation:
    """In reading order, for `parts/presentation.html`."""

    sentences: Sequence[str]
    figures: Sequence[KeyFigure] = ()
    warnings: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
