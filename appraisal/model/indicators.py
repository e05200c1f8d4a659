"""Every indicator: its name, unit, how it is worked out in words, and the working itself."""

from collections.abc import Callable
from dataclasses import dataclass

from appraisal.arrays import Array, Value, ratio
from appraisal.cashflow.irr import irr
from appraisal.cashflow.measures import mirr, payback_years
from appraisal.model.revenue import KWH_PER_MWH
from appraisal.model.steps import Model
from appraisal.study.document import Study
from appraisal.study.specs import MONEY, PER_KWH, SHARE

RATIO = "×"
YEARS = "years"


@dataclass(frozen=True)
class Indicator:
    label: str
    unit: str
    how: str
    compute: Callable[[Model], Value]
    higher_is_better: bool = True
    applies: Callable[[Study], bool] = lambda study: True
    """Whether it says anything about a study that the other indicators do not."""


def benefit_cost_ratio(model: Model) -> Array:
    costs = model.present_value(model.capital.payments) + model.present_value(model.operating_costs.total)
    return ratio(model.present_value(model.revenue.total), costs)


def levelised_cost_per_kwh(model: Model) -> Array:
    costs = model.present_value(model.capital.before_subsidy) + model.present_value(model.operating_costs.total)
    return ratio(costs, model.present_value(model.energy.sold_mwh) * KWH_PER_MWH)


def _has_economic_view(study: Study) -> bool:
    return study.economic is not None


INDICATORS: dict[str, Indicator] = {
    "npv": Indicator(
        "NPV",
        MONEY,
        "Net present value: the project's yearly cash flows, discounted and added up. Zero or more is viable.",
        lambda model: model.present_value(model.project_cash_flow),
    ),
    "irr": Indicator(
        "IRR",
        SHARE,
        "Internal rate of return: the discount rate at which the NPV would be zero.",
        lambda model: irr(model.project_cash_flow),
    ),
    "mirr": Indicator(
        "MIRR",
        SHARE,
        "Modified IRR: the yearly return when outlays are financed, and income reinvested, at the discount rate.",
        lambda model: mirr(model.project_cash_flow, model.discount_rate, model.discount_rate),
    ),
    "bcr": Indicator(
        "B/C",
        RATIO,
        "Benefit-cost ratio: discounted revenue over discounted capital after subsidy and operating cost, before tax.",
        benefit_cost_ratio,
    ),
    "lcoe_per_kwh": Indicator(
        "LCOE",
        PER_KWH,
        "Levelised cost of energy: discounted capital (before subsidy) and operating cost over discounted energy.",
        levelised_cost_per_kwh,
        higher_is_better=False,
    ),
    "payback_years": Indicator(
        "Payback",
        YEARS,
        "Years from the first until the running total of the cash flow turns positive for good.",
        lambda model: payback_years(model.project_cash_flow),
        higher_is_better=False,
    ),
    "discounted_payback_years": Indicator(
        "Discounted payback",
        YEARS,
        "Years from the first until the running total of the discounted cash flow turns positive for good.",
        lambda model: payback_years(model.project_cash_flow * model.discount_factors),
        higher_is_better=False,
    ),
    "economic_npv": Indicator(
        "Economic NPV",
        MONEY,
        "The community's benefits less its costs, discounted and added up.",
        lambda model: model.present_value(model.economic.net),
        applies=_has_economic_view,
    ),
    "economic_bcr": Indicator(
        "Economic B/C",
        RATIO,
        "The community's discounted benefits over its discounted costs.",
        lambda model: ratio(model.present_value(model.economic.benefit), model.present_value(model.economic.cost)),
        applies=_has_economic_view,
    ),
    "economic_irr": Indicator(
        "Economic IRR",
        SHARE,
        "The discount rate at which the economic NPV would be zero.",
        lambda model: irr(model.economic.net),
        applies=_has_economic_view,
    ),
}
