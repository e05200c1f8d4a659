"""Capital payments and replacements, and the depreciation and book value that follow from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from appraisal.arrays import Line, Value, column, ratio, running_total, sum_of_products
from appraisal.model.depreciation import written_off
from appraisal.model.inflation import price_index
from appraisal.study.costs import CapitalCost
from appraisal.study.document import Study

Shares = Callable[[Line, CapitalCost], Line]
"""From an item's payments, as shares of its amount, to another of its lines in the same terms."""
ROUNDING = 1e-13
"""A share this small is written off. A cost on such a book value could pass for income, and give a loss an IRR."""


def payment_shares(cost: CapitalCost, study: Study) -> Line:
    """The share of an item paid in each year: its phasing, or evenly over construction."""
    shares = column(cost.phasing or [1.0] * study.calendar.construction_years)
    return study.calendar.padded(shares / shares.sum(axis=0))


def replacement_shares(cost: CapitalCost, every_years: int, study: Study) -> Line:
    """An item is bought again at the end of each of its lives, at that year's prices, unless the study ends there."""
    year = study.calendar.operating_year_of_each_period
    due = (year > 0) & (year % every_years == 0) & (year < study.calendar.operating_years)
    return due * price_index(study) * cost.replacement_share


@dataclass(frozen=True)
class Capital:
    """Each line is worked out when it is first read. A subsidy lowers the first purchase, not its replacements."""

    study: Study
    item: CapitalCost | None = None
    """Set by `only`. The study stays whole, since an item's cost curve may follow another item."""

    @property
    def items(self) -> Sequence[CapitalCost]:
        return self.study.capital_costs if self.item is None else (self.item,)

    @cached_property
    def full_cost(self) -> Value:
        return sum((cost.full_cost(self.study) for cost in self.items), 0.0)

    @cached_property
    def before_subsidy(self) -> Line:
        return self._summed(_paid, first=1.0)

    @cached_property
    def payments(self) -> Line:
        return self._summed(_paid, first=1 - self.study.subsidy_share)

    @cached_property
    def replacements(self) -> Line:
        return self._summed(_paid, first=None)

    @cached_property
    def depreciation(self) -> Line:
        return self._summed(self._written_off, first=1 - self.study.subsidy_share)

    @cached_property
    def book_value(self) -> Line:
        """At each year's end."""
        return self._summed(self._book_value, first=1 - self.study.subsidy_share)

    def only(self, cost: CapitalCost) -> "Capital":
        return replace(self, item=cost)

    def depreciation_of(self, capitalised: Value) -> Line:
        """Of a further sum, spread over the items pro rata, or over the operating life if there are none."""
        study, part = self.study, np.nan_to_num(ratio(capitalised, self.full_cost))
        terms: list[tuple[Line, Value]]
        terms = [(self._written_off(payment_shares(c, study), c), c.full_cost(study) * part) for c in self.items]
        if not np.all(self.full_cost > 0):
            evenly = (study.calendar.operating_year_of_each_period > 0) / study.calendar.operating_years
            terms.append((evenly, np.where(self.full_cost > 0, 0.0, capitalised)))
        return sum_of_products(terms, study.calendar.periods)

    def _written_off(self, paid: Line, cost: CapitalCost) -> Line:
        return written_off(paid, cost, self.study.calendar, settle=self.study.finance.settle_at_end)

    def _book_value(self, paid: Line, cost: CapitalCost) -> Line:
        left = running_total(paid - self._written_off(paid, cost))
        return np.where(np.abs(left) < ROUNDING, 0.0, left)

    def _summed(self, shares: Shares, first: Value | None) -> Line:
        """Over all items: the part `first` of each first purchase (None for none of it), and all replacements."""
        study, terms = self.study, []
        for cost in self.items:
            full_cost = cost.full_cost(study)
            if first is not None:
                terms.append((shares(payment_shares(cost, study), cost), full_cost * first))
            if cost.replaced_every_years is not None:
                terms.append((shares(replacement_shares(cost, cost.replaced_every_years, study), cost), full_cost))
        return sum_of_products(terms, study.calendar.periods)


def _paid(paid: Line, cost: CapitalCost) -> Line:
    return paid
