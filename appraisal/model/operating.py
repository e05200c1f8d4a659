"""Operating costs: each is its amount times what its basis names."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from appraisal.arrays import Line, Value, sum_of_products
from appraisal.model.capital import Capital
from appraisal.model.revenue import KWH_PER_MWH
from appraisal.study.costs import OperatingCost
from appraisal.study.document import Study


@dataclass(frozen=True)
class OperatingCosts:
    study: Study
    sold_mwh: Line
    revenue: Line
    capital: Capital

    @cached_property
    def total(self) -> Line:
        return self.of(self.study.operating_costs)

    def of(self, costs: Iterable[OperatingCost]) -> Line:
        """The sum of some costs. Those on one yearly basis are added up before they are multiplied by it."""
        periods = self.study.calendar.periods
        fixed: list[tuple[Line, Value]] = []
        variable: dict[str, list[tuple[Line, Value]]] = defaultdict(list)
        for cost in costs:
            amount, size = self._amount(cost)
            match cost.basis:
                case "per_year":
                    fixed.append((amount, size))
                case "per_kw_year":
                    fixed.append((amount, size * self.study.plant.capacity_kw))
                case "share_of_capital":
                    fixed.append((amount, size * self.capital.full_cost))
                case "per_kwh":
                    variable[cost.basis].append((amount * KWH_PER_MWH, size))
                case _:
                    variable[cost.basis].append((amount, size))
        varying = [(sum_of_products(terms, periods), self._yearly_basis(basis)) for basis, terms in variable.items()]
        return sum_of_products([*fixed, *varying], periods)

    def _yearly_basis(self, basis: str) -> Line:
        if basis == "per_kwh":
            return self.sold_mwh
        return self.revenue if basis == "share_of_revenue" else self.capital.book_value

    def _amount(self, cost: OperatingCost) -> tuple[Line, Value]:
        calendar = self.study.calendar
        amount, size = cost.amount.factors(calendar, cost.escalation)
        if cost.years is not None:
            operating_year = np.arange(calendar.periods) - calendar.construction_years + 1
            amount = amount * np.isin(operating_year, cost.years)[:, None]
        return amount, size
