"""Revenue: what each tariff pays, and the salvage value."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from appraisal.arrays import Line, Value, is_zero, sum_of_products
from appraisal.study.document import Study
from appraisal.study.tariffs import EnergyTariff, energy_tariffs

KWH_PER_MWH = 1000.0


def energy_charge(tariff: EnergyTariff, study: Study, sold_mwh: Line) -> Line:
    """kWh sold × the tariff's share of them × its price."""
    price, size = tariff.price_per_kwh.factors(study.calendar, tariff.escalation)
    payment = sold_mwh * (size * tariff.energy_share(study.tariffs) * KWH_PER_MWH)
    return payment * price


TARIFF_KINDS: dict[str, Callable[[Any, Study, Line], Line]] = {
    "energy": energy_charge,
}


@dataclass(frozen=True)
class Revenue:
    by_tariff: dict[str, Line]
    salvage: Line

    @cached_property
    def sales(self) -> Line:
        first, *others = self.by_tariff.values() or [0 * self.salvage]
        return sum(others, first)

    @cached_property
    def total(self) -> Line:
        return self.sales if is_zero(self.salvage) else self.sales + self.salvage


def revenue(study: Study, sold_mwh: Line) -> Revenue:
    last_year = study.calendar.only_in(-1)
    salvage: Iterable[tuple[Line, Value]] = (
        (last_year, cost.amount * cost.salvage_share) for cost in study.capital_costs if not is_zero(cost.salvage_share)
    )
    return Revenue(
        by_tariff={tariff.key: TARIFF_KINDS[tariff.kind](tariff, study, sold_mwh) for tariff in study.tariffs},
        salvage=sum_of_products(salvage, study.calendar.periods),
    )


def mean_price_per_kwh(study: Study) -> Line:
    """The price of a kWh in each year, over all energy tariffs."""
    calendar = study.calendar
    prices = (
        (
            calendar.from_start(tariff.price_per_kwh.yearly(calendar, tariff.escalation)),
            tariff.energy_share(study.tariffs),
        )
        for tariff in energy_tariffs(study.tariffs)
    )
    return sum_of_products(prices, calendar.periods)
