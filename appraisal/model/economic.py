"""Benefits and costs to the community."""

from dataclasses import dataclass

import numpy as np

from appraisal.arrays import Line, Value
from appraisal.model.capital import Capital
from appraisal.model.inflation import price_index
from appraisal.model.revenue import mean_price_per_kwh
from appraisal.model.trading import MONTHS
from appraisal.study.case import Case
from appraisal.study.economic import Economic
from appraisal.study.profile import apply_edits


@dataclass(frozen=True)
class EconomicFlows:
    benefit: Line
    cost: Line

    @property
    def net(self) -> Line:
        return self.benefit - self.cost


def economic_flows(case: Case, capital: Capital, operating_cost: Line) -> EconomicFlows:
    """Undefined (NaN) throughout for a study without an economic view."""
    view = case.study.economic
    if view is None:
        undefined = np.full((case.study.calendar.periods, 1), np.nan)
        return EconomicFlows(undefined, undefined)
    payments = capital.payments if view.subsidy_is_external else capital.before_subsidy
    return EconomicFlows(_benefit(case, view), payments * view.capital_factor + operating_cost)


def _benefit(case: Case, view: Economic) -> Line:
    """Σ 12 × count × former monthly spend (less the bill, for consumer savings), changed by levers, then capped.

    Its sums of money follow inflation, as the costs that they are set against do.
    """
    calendar = case.study.calendar
    price = mean_price_per_kwh(case.study)[calendar.operation]
    index = price_index(case.study)[calendar.operation]
    benefit = np.zeros((calendar.operating_years, 1))
    for group in view.consumer_groups:
        saved: Value = MONTHS * group.monthly_spend_before * index
        if view.benefit_basis == "consumer_savings":
            saved = saved - (
                group.kwh_per_year * price if group.monthly_bill is None else MONTHS * group.monthly_bill * index
            )
        benefit = benefit + group.count * saved
    benefit = apply_edits(benefit, [edit for _, edit in case.edits_to("economic.benefit")], calendar)
    return calendar.from_start(benefit if view.max_benefit is None else np.minimum(benefit, view.max_benefit * index))
