"""Revenue: what each tariff pays, and the salvage value."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from appraisal.arrays import Line, Value, is_zero, sum_of_products
from appraisal.model.energy import Energy
from appraisal.study.document import Study
from appraisal.study.indexation import yearly_growth
from appraisal.study.tariffs import CapacityTariff, EnergyTariff, OtherRevenue, energy_tariffs

KWH_PER_MWH = 1000.0


def energy_charge(tariff: EnergyTariff, study: Study, energy: Energy) -> Line:
    """The tariff's share of the kWh sold × its price. Take-or-pay adds what the buyer left that could be delivered."""
    calendar, share = study.calendar, tariff.energy_share(study.tariffs)
    price, size = tariff.price_per_kwh.factors(calendar, yearly_growth(tariff, study.inflation))
    if tariff.take_or_pay_mwh is None:
        return energy.sold_mwh * (size * share * KWH_PER_MWH) * price
    owed_mwh = calendar.from_start(np.minimum(tariff.take_or_pay_mwh.yearly(calendar), energy.deliverable_mwh * share))
    return np.maximum(energy.sold_mwh * share, owed_mwh) * (size * KWH_PER_MWH) * price


def capacity_charge(tariff: CapacityTariff, study: Study, energy: Energy) -> Line:
    """Installed kW × availability × the yearly price of a kW, however much energy is sold."""
    price, size = tariff.price_per_kw_year.factors(study.calendar, yearly_growth(tariff, study.inflation))
    return price * (size * study.plant.capacity_kw * tariff.availability)


def other_revenue(tariff: OtherRevenue, study: Study, energy: Energy) -> Line:
    amount, size = tariff.amount.factors(study.calendar, yearly_growth(tariff, study.inflation))
    return amount * size * (energy.sold_mwh if tariff.basis == "per_mwh" else 1.0)


TARIFF_KINDS: dict[str, Callable[[Any, Study, Energy], Line]] = {
    "energy": energy_charge,
    "capacity": capacity_charge,
    "other": other_revenue,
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


def revenue(study: Study, energy: Energy) -> Revenue:
    last_year = study.calendar.only_in(-1)
    salvage: Iterable[tuple[Line, Value]] = (
        (last_year, cost.amount * cost.salvage_share) for cost in study.capital_costs if not is_zero(cost.salvage_share)
    )
    return Revenue(
        by_tariff={tariff.key: TARIFF_KINDS[tariff.kind](tariff, study, energy) for tariff in study.tariffs},
        salvage=sum_of_products(salvage, study.calendar.periods),
    )


def mean_price_per_kwh(study: Study) -> Line:
    """The price of a kWh in each year, over all energy tariffs."""
    calendar = study.calendar
    prices = (
        (
            calendar.from_start(tariff.price_per_kwh.yearly(calendar, yearly_growth(tariff, study.inflation))),
            tariff.energy_share(study.tariffs),
        )
        for tariff in energy_tariffs(study.tariffs)
    )
    return sum_of_products(prices, calendar.periods)
