"""Benefits and costs to the community."""

from appraisal.study.case import LINE_LEVERS
from appraisal.study.specs import MONEY, PER_KWH, Number
from appraisal.study.tariffs import EnergyTariff
from frontend.reports.workbook.book import Rows
from frontend.reports.workbook.rows.profiles import edited


def add(rows: Rows) -> None:
    if rows.item.economic is None:
        return
    rows.heading("Price of energy")
    for tariff in rows.each("tariffs"):
        if isinstance(tariff.item, EnergyTariff):
            tariff.line("weighted_price", f"{tariff.item.title}: share × price", "energy_share*price", PER_KWH)
    rows.line("mean_price", "Mean price", "SUM(weighted_price[items])", PER_KWH, bold=True)
    view = rows.inside("economic")
    _benefit(view)
    view.heading("Net benefit")
    capital = "IF(@subsidy_is_external[yes],capital_cost,capital_cost+subsidy)*@capital_factor"
    view.flow("economic_cost", "Economic cost", f"{capital}+operating_cost")
    view.flow("economic_flow", "Net benefit", "economic_benefit-economic_cost", bold=True)


def _benefit(view: Rows) -> None:
    view.heading("Benefit")
    for group in view.each("consumer_groups"):
        bill = "IF(ISNUMBER(@monthly_bill),12*@monthly_bill*price_index,@kwh_per_year*mean_price)"
        saved = f"12*@monthly_spend_before*price_index-IF(@benefit_basis[consumer_savings],{bill},0)"
        group.flow("group_benefit", group.item.title, f"@count*({saved})")
    spec = LINE_LEVERS["economic.benefit"]
    assert isinstance(spec, Number)
    edits = [("benefit", spec, edit, "") for _, edit in view.model.case.edits_to("economic.benefit")]
    edited(view, "all_groups", "All groups", "SUM(group_benefit[items])", MONEY, edits)
    capped = "IF(ISNUMBER(@max_benefit),MIN(all_groups,@max_benefit*price_index),all_groups)"
    view.flow("economic_benefit", "Economic benefit", capped, bold=True)
