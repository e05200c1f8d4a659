"""Capital payments, and the depreciation and book value that follow from them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from appraisal.arrays import Line, Value, column, running_total, sum_of_products
from appraisal.study.calendar import Calendar
from appraisal.study.costs import CapitalCost
from appraisal.study.document import Study


def payment_shares(cost: CapitalCost, calendar: Calendar) -> Line:
    """The share of an item paid in each year: its phasing, or evenly over construction."""
    shares = column(cost.phasing or [1.0] * calendar.construction_years)
    return np.pad(shares / shares.sum(axis=0), ((0, calendar.periods - len(shares)), (0, 0)))


def depreciation_shares(cost: CapitalCost, calendar: Calendar) -> Line:
    """The share of an item written off in each year, on a straight line. The last year writes off what remains.

    A payment starts to depreciate at start-up, or in its own year if that is later.
    """
    life = cost.depreciation_years or calendar.operating_years
    periods = np.arange(calendar.periods)
    age = periods[:, None] - np.maximum(periods, calendar.construction_years)
    shares = ((age >= 0) & (age < life)) / life @ payment_shares(cost, calendar)
    shares[-1] += 1 - shares.sum(axis=0)
    return shares


def book_value_shares(cost: CapitalCost, calendar: Calendar) -> Line:
    return running_total(payment_shares(cost, calendar) - depreciation_shares(cost, calendar))


@dataclass(frozen=True)
class Capital:
    """Each line is worked out when it is first read. All are after subsidy, unless named otherwise."""

    study: Study

    @cached_property
    def full_cost(self) -> Value:
        return sum((cost.amount for cost in self.study.capital_costs), 0.0)

    @cached_property
    def before_subsidy(self) -> Line:
        return self._summed(payment_shares, 1.0)

    @cached_property
    def payments(self) -> Line:
        return self._summed(payment_shares, 1 - self.study.subsidy_share)

    @cached_property
    def depreciation(self) -> Line:
        return self._summed(depreciation_shares, 1 - self.study.subsidy_share)

    @cached_property
    def book_value(self) -> Line:
        """At each year's end."""
        return self._summed(book_value_shares, 1 - self.study.subsidy_share)

    def _summed(self, shares: Callable[[CapitalCost, Calendar], Line], part: Value) -> Line:
        calendar = self.study.calendar
        terms = ((shares(cost, calendar), cost.amount * part) for cost in self.study.capital_costs)
        return sum_of_products(terms, calendar.periods)
