"""What is known without odds: ranges weighted by their sources, and alternatives that are whole scenarios."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

from appraisal.study.section import Breach, Items, Section
from appraisal.study.specs import LEVER_UNIT, MAX_MONEY, Number, ScenarioKey, Several, Share, Text

MASS_TOLERANCE = 1.5e-3
"""Three sources may be given 33.3% each. Masses are scaled to sum to 1 before use."""


class Interval(Section):
    source: Annotated[str, Text("Source", help="Who gave this range.")] = ""
    low: Annotated[float, Number("Lowest", LEVER_UNIT, -MAX_MONEY)]
    high: Annotated[float, Number("Highest", LEVER_UNIT, -MAX_MONEY)]
    mass: Annotated[float, Share("Weight", above=True, help="The trust put in this source. Weights add up to 100%.")]

    def breaches(self, root: Any) -> Iterator[Breach]:
        yield Breach("high", "The highest value is below the lowest. Swap them.", self.high < self.low)


Intervals = Annotated[tuple[Interval, ...] | None, Items("Ranges", "range", fewest=1, most=20)]
Alternatives = Annotated[
    tuple[str, ...] | None,
    Several("Scenarios", ScenarioKey("Scenario"), 2, 10, help="Any one of these may come about; nobody knows which."),
]


def mass_breaches(intervals: tuple[Interval, ...] | None) -> Iterator[Breach]:
    if intervals:
        total = math.fsum(interval.mass for interval in intervals)
        message = f"The weights (mass) add up to {total * 100:.6g}%. Make them add up to 100%."
        yield Breach("intervals", message, abs(total - 1) > MASS_TOLERANCE)
