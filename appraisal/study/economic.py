"""The project as the community sees it."""

from typing import Annotated

from appraisal.study.section import Item, Items, Section
from appraisal.study.specs import MONEY, Choice, Flag, Number, Share

BENEFIT_BASES = {"avoided_spend": "What consumers no longer spend", "consumer_savings": "That, less their new bills"}


class ConsumerGroup(Item):
    count: Annotated[float, Number("Consumers", "", 0, 1e10)]
    kwh_per_year: Annotated[float, Number("Use of each", "kWh a year", 0, 1e12)]
    monthly_spend_before: Annotated[
        float, Number("Monthly spend before", MONEY, help="What each spends on kerosene, batteries or a generator.")
    ]
    monthly_bill: Annotated[
        float | None, Number("Monthly bill", MONEY, help="If empty, it is worked out from the tariff.")
    ] = None


class Economic(Section):
    benefit_basis: Annotated[str, Choice("Benefit counted", BENEFIT_BASES)] = "avoided_spend"
    capital_factor: Annotated[
        float,
        Share("Economic share of capital", high=10, help="The part of the capital cost that is a cost to society."),
    ] = 1.0
    subsidy_is_external: Annotated[
        bool,
        Flag("The subsidy comes from outside", help="Otherwise it is a transfer, and saves society nothing."),
    ] = False
    max_benefit: Annotated[
        float | None, Number("Ceiling on the yearly benefit", MONEY, help="If empty, there is none.")
    ] = None
    consumer_groups: Annotated[tuple[ConsumerGroup, ...], Items("Consumer groups", "consumer group")] = ()
