"""What the plant costs to build and to run."""

from collections.abc import Iterator
from typing import Annotated, Any

from appraisal.arrays import Value
from appraisal.study.calendar import MAX_OPERATING_YEARS, Calendar
from appraisal.study.economic import EconomicFactor
from appraisal.study.indexation import Escalation, Indexation
from appraisal.study.profile import Profile
from appraisal.study.section import Breach, Item
from appraisal.study.shares import must_sum_to_one
from appraisal.study.specs import MONEY, PER_KWH, SHARE, Choice, Number, Numbers, Share, Whole, Wholes, Yearly

BASES = {
    "per_year": "Per year",
    "per_kw_year": "Per kW a year",
    "per_kwh": "Per kWh",
    "share_of_capital": "Share of capital cost",
    "share_of_revenue": "Share of revenue",
    "share_of_book_value": "Share of book value",
}
BASIS_UNITS = {"per_year": MONEY, "per_kw_year": "{currency}/kW", "per_kwh": PER_KWH} | {
    basis: SHARE for basis in BASES if basis.startswith("share_of")
}
DEPRECIATION = {"straight_line": "Straight line", "declining_balance": "Declining balance", "schedule": "A schedule"}


class CapitalCost(Item):
    amount: Annotated[float, Number("Amount", MONEY, help="The full cost, before any subsidy.")]
    phasing: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Paid by year",
            SHARE,
            0,
            1,
            entries="periods",
            help="The share paid in each year from the first, 100% in all. If empty, evenly over construction.",
        ),
    ] = None
    depreciation: Annotated[str, Choice("Depreciation", DEPRECIATION, advanced=True)] = "straight_line"
    depreciation_years: Annotated[
        int | None,
        Whole(
            "Depreciation period",
            "years",
            1,
            MAX_OPERATING_YEARS,
            help="Years over which it is written off, from start-up. If empty, the operating life.",
            advanced=True,
            only_when=("depreciation", ("straight_line", "declining_balance")),
        ),
    ] = None
    depreciation_rate: Annotated[
        float | None,
        Share(
            "Declining-balance rate",
            help="The share of the book value written off each year. If empty, twice the straight-line rate.",
            advanced=True,
            only_when=("depreciation", ("declining_balance",)),
        ),
    ] = None
    depreciation_schedule: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Depreciation by year",
            SHARE,
            0,
            1,
            entries="operating_years",
            help="The share written off in each year of service, 100% in all.",
            advanced=True,
            only_when=("depreciation", ("schedule",)),
        ),
    ] = None
    salvage_share: Annotated[
        float,
        Share("Salvage value", help="The share of the full cost recovered in the last year.", advanced=True),
    ] = 0.0
    replaced_every_years: Annotated[
        int | None,
        Whole(
            "Replaced every",
            "years",
            1,
            MAX_OPERATING_YEARS,
            help="It is bought again after this many operating years. If empty, it lasts.",
            advanced=True,
        ),
    ] = None
    replacement_share: Annotated[
        float,
        Share("Cost of a replacement", high=10, help="As a share of the amount, before inflation.", advanced=True),
    ] = 1.0
    economic_factor: EconomicFactor = None

    def depreciation_life(self, calendar: Calendar) -> int:
        return self.depreciation_years or calendar.operating_years

    def declining_rate(self, calendar: Calendar) -> Value:
        return (
            min(2 / self.depreciation_life(calendar), 1.0) if self.depreciation_rate is None else self.depreciation_rate
        )

    def implied(self, name: str, root: Any) -> Value | None:
        if name == "economic_factor":
            return root.economic.capital_factor if root.economic else 1.0
        if name == "depreciation_rate":
            return self.declining_rate(root.calendar)
        return self.depreciation_life(root.calendar) if name == "depreciation_years" else None

    def breaches(self, root: Any) -> Iterator[Breach]:
        yield from must_sum_to_one("phasing", self.phasing)
        yield from must_sum_to_one("depreciation_schedule", self.depreciation_schedule)
        if self.depreciation == "schedule" and self.depreciation_schedule is None:
            yield Breach("depreciation_schedule", "Enter the share that is written off in each year.")
        periods = root.calendar.periods
        if self.phasing is not None and len(self.phasing) > periods:
            yield Breach(
                "phasing",
                f"Payments run for {len(self.phasing)} years, but the study ends after {periods}. "
                "Shorten them, or lengthen the operating life.",
            )


class OperatingCost(Item):
    basis: Annotated[str, Choice("Basis", BASES, help="What the amount is multiplied by.")] = "per_year"
    amount: Annotated[Profile, Yearly("Amount", MONEY, unit_by=("basis", BASIS_UNITS))]
    escalation: Escalation = 0.0
    years: Annotated[
        tuple[int, ...] | None,
        Wholes(
            "Only in operating years",
            "",
            1,
            MAX_OPERATING_YEARS,
            fewest=0,
            help="For a cost that is not yearly, such as an overhaul in years 10 and 20. If empty, every year.",
            advanced=True,
        ),
    ] = None
    indexed_share: Indexation = 1.0
    economic_factor: EconomicFactor = None

    def implied(self, name: str, root: Any) -> Value | None:
        factor = root.economic.operating_factor if root.economic else 1.0
        return factor if name == "economic_factor" else None

    def breaches(self, root: Any) -> Iterator[Breach]:
        if BASIS_UNITS[self.basis] == SHARE:
            yield Breach(
                "amount",
                "On this basis the amount is a share, and cannot pass 100%. In a study file or the API, 1.5% is 0.015.",
                self.amount.yearly(root.calendar).max(axis=0) > 1,
            )
