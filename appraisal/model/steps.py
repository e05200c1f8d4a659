"""The model's steps in order. Each is worked out when first read, so a batch pays only for what it asks."""

from functools import cached_property

from appraisal.arrays import Array, Line, Value
from appraisal.cashflow.measures import discount_factors, present_value
from appraisal.model.capital import Capital
from appraisal.model.economic import EconomicFlows, economic_flows
from appraisal.model.energy import Energy, energy
from appraisal.model.operating import OperatingCosts
from appraisal.model.revenue import Revenue, revenue
from appraisal.study.case import Case


class Model:
    """A case worked out. A plain appraisal is a batch of one draw."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.study = case.study
        self.calendar = case.study.calendar
        self.capital = Capital(case.study)

    @cached_property
    def energy(self) -> Energy:
        return energy(self.case)

    @cached_property
    def revenue(self) -> Revenue:
        return revenue(self.study, self.energy.sold_mwh)

    @cached_property
    def operating_costs(self) -> OperatingCosts:
        return OperatingCosts(self.study, self.energy.sold_mwh, self.revenue.total, self.capital)

    @cached_property
    def project_cash_flow(self) -> Line:
        return self.revenue.total - self.operating_costs.total - self.capital.payments

    @cached_property
    def economic(self) -> EconomicFlows:
        return economic_flows(self.case, self.capital, self.operating_costs.total)

    @property
    def discount_rate(self) -> Value:
        return self.study.discount_rate

    @cached_property
    def discount_factors(self) -> Line:
        return discount_factors(self.discount_rate, self.calendar.periods, self.study.timeline.discount_offset)

    def present_value(self, line: Line, rate: Value | None = None) -> Array:
        """At the discount rate, unless another is given."""
        return present_value(line, self.discount_rate if rate is None else rate, self.study.timeline.discount_offset)
