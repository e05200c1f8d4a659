"""What is not known for sure about the inputs."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from appraisal.study.chances import Chances, chance_breaches
from appraisal.study.changes import Lever
from appraisal.study.distributions import Distribution
from appraisal.study.intervals import Alternatives, Intervals, mass_breaches
from appraisal.study.section import Breach, Group, Item, Ways, way_breaches


class Uncertainty(Item):
    """One thing that is not known for sure. It holds the fields of exactly one of its `ways`."""

    lever: Annotated[Lever | None, Group("Input")] = None
    distribution: Annotated[Distribution | None, Group("Distribution")] = None
    chances: Chances = None
    intervals: Intervals = None
    scenarios: Alternatives = None

    ways: ClassVar[Ways] = {
        "distribution": ("A probability distribution", ("lever", "distribution")),
        "chances": ("Scenarios with probabilities", ("chances",)),
        "intervals": ("Ranges, by source", ("lever", "intervals")),
        "scenarios": ("Scenarios with no odds", ("scenarios",)),
    }

    @property
    def has_odds(self) -> bool:
        """Whether it can be drawn at random. Ranges and bare alternatives only give bounds."""
        return self.intervals is None and self.scenarios is None

    @property
    def each_year(self) -> bool:
        return self.distribution is not None and self.distribution.each_year

    def breaches(self, root: Any) -> Iterator[Breach]:
        yield from way_breaches(self)
        yield from chance_breaches(self.chances)
        yield from mass_breaches(self.intervals)
