"""What is not known for sure about the inputs."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from appraisal.arrays import Array
from appraisal.study.changes import Lever
from appraisal.study.intervals import Alternatives, Intervals, mass_breaches
from appraisal.study.section import Breach, ByKind, Group, Item, Section, Ways, way_breaches
from appraisal.study.specs import LEVER_UNIT, MAX_MONEY, Choice, Number

Lowest = Annotated[float, Number("Lowest", LEVER_UNIT, -MAX_MONEY)]
Likeliest = Annotated[float, Number("Most likely", LEVER_UNIT, -MAX_MONEY)]
Highest = Annotated[float, Number("Highest", LEVER_UNIT, -MAX_MONEY)]


class _ThreePoint(Section):
    low: Lowest
    mode: Likeliest
    high: Highest

    def breaches(self, root: Any) -> Iterator[Breach]:
        in_order = self.low <= self.mode <= self.high
        yield Breach("mode", "Put the values in order: lowest, most likely, highest.", not in_order)


class Pert(_ThreePoint):
    kind: Annotated[Literal["pert"], Choice("Kind", {"pert": "PERT (three-point)"})]

    def sample(self, generator: np.random.Generator, draws: int) -> Array:
        span = self.high - self.low
        peak = (self.mode - self.low) / span if span else 0.5
        return self.low + span * generator.beta(1 + 4 * peak, 5 - 4 * peak, draws)


class Triangular(_ThreePoint):
    kind: Annotated[Literal["triangular"], Choice("Kind", {"triangular": "Triangular"})]

    def sample(self, generator: np.random.Generator, draws: int) -> Array:
        if self.low == self.high:
            return np.full(draws, self.low)
        return generator.triangular(self.low, self.mode, self.high, draws)


class Uniform(Section):
    kind: Annotated[Literal["uniform"], Choice("Kind", {"uniform": "Uniform"})]
    low: Lowest
    high: Highest

    def breaches(self, root: Any) -> Iterator[Breach]:
        yield Breach("high", "The highest value is below the lowest. Swap them.", self.high < self.low)

    def sample(self, generator: np.random.Generator, draws: int) -> Array:
        return generator.uniform(self.low, self.high, draws)


class Normal(Section):
    kind: Annotated[Literal["normal"], Choice("Kind", {"normal": "Normal"})]
    mean: Annotated[float, Number("Mean", LEVER_UNIT, -MAX_MONEY)]
    sd: Annotated[float, Number("Standard deviation", LEVER_UNIT)]

    def sample(self, generator: np.random.Generator, draws: int) -> Array:
        return generator.normal(self.mean, self.sd, draws)


Distribution = Annotated[Pert | Triangular | Uniform | Normal, ByKind()]


class Uncertainty(Item):
    """One thing that is not known for sure. It holds the fields of exactly one of its `ways`."""

    lever: Annotated[Lever | None, Group("Input")] = None
    distribution: Annotated[Distribution | None, Group("Distribution")] = None
    intervals: Intervals = None
    scenarios: Alternatives = None

    ways: ClassVar[Ways] = {
        "distribution": ("An input with a probability distribution", ("lever", "distribution")),
        "intervals": ("An input with ranges from one or more sources", ("lever", "intervals")),
        "scenarios": ("One of several scenarios, with no odds", ("scenarios",)),
    }

    @property
    def has_odds(self) -> bool:
        """Whether it can be drawn at random. Ranges and bare alternatives only give bounds."""
        return self.intervals is None and self.scenarios is None

    def breaches(self, root: Any) -> Iterator[Breach]:
        yield from way_breaches(self)
        yield from mass_breaches(self.intervals)
