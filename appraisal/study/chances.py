"""Whole scenarios with probabilities, such as a construction delay."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from appraisal.study.distributions import Probability
from appraisal.study.section import Breach, Items, Section
from appraisal.study.shares import SHARE_TOLERANCE
from appraisal.study.specs import ScenarioKey


class Chance(Section):
    scenario: Annotated[str, ScenarioKey("Scenario")]
    probability: Probability


Chances = Annotated[
    tuple[Chance, ...] | None,
    Items(
        "Scenarios and their odds",
        "scenario",
        fewest=1,
        most=50,
        help="At most one of them happens. What their probabilities leave of 100% is the chance that none does.",
    ),
]


def outcome_probabilities(chances: Sequence[Chance]) -> list[float]:
    """That none of the scenarios happens, and then that each does."""
    listed = [chance.probability for chance in chances]
    rest = 1 - sum(listed)
    return [rest if rest > SHARE_TOLERANCE else 0.0, *listed]


def chance_breaches(chances: Sequence[Chance] | None) -> Iterator[Breach]:
    if chances:
        total = sum(chance.probability for chance in chances)
        message = f"The probabilities add up to {total * 100:.6g}%. Lower them to 100% or less in all."
        yield Breach("chances", message, total > 1 + SHARE_TOLERANCE)
        is_repeated = len({chance.scenario for chance in chances}) < len(chances)
        yield Breach("chances", "A scenario is listed twice. Remove one.", is_repeated)
