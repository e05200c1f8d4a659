"""Tax on profit, with debt and without it."""

from frontend.reports.workbook.book import Rows
from frontend.reports.workbook.layout import FLAG


def add(rows: Rows) -> None:
    rows = rows.inside("tax")
    rows.heading("Profit")
    capitalised = "IF(@construction_financing[capitalise],construction_financing,0)"
    rows.flow("capitalised", "Interest and fees capitalised", capitalised)
    spread = "IF(full_cost>0,first_written_off/full_cost,operating/@timeline.operating_years)"
    rows.flow("financing_depreciation", "Their depreciation", f"SUM(capitalised[all])*{spread}")
    rows.flow("depreciation", "All depreciation", "capital_depreciation+financing_depreciation")
    rows.flow("financing_expense", "Interest and fees expensed", "interest+fees-capitalised")
    rows.flow("holiday", "Tax holiday", "IF(operating_year<=@holiday_years,operating,0)", FLAG)
    rows.heading("Tax of the company")
    _tax(rows, "ebitda-depreciation-financing_expense+reserve_interest")
    rows.heading("Tax of the same project without debt")
    _tax(rows.named("unlevered"), "ebitda-capital_depreciation")


def _tax(rows: Rows, profit: str) -> None:
    """The oldest losses go first, so the pool can hold no more than those that are young enough."""
    rows.flow("profit_before_tax", "Profit before tax", profit, bold=True)
    rows.flow("loss", "Losses carried forward", "IF(@losses[carry_forward],MAX(0,-profit_before_tax),0)")
    young = "SUMPRODUCT(loss[to_date]*(t[to_date]>=t-@loss_expiry_years))"
    rows.flow("expired", "Losses that expire", f"IF(ISNUMBER(@loss_expiry_years),MAX(0,pool[previous]+loss-{young}),0)")
    rows.flow("used", "Losses used", "MIN(MAX(0,profit_before_tax),pool[previous]-expired)")
    rows.line("pool", "Losses left", "pool[previous]+loss-expired-used")
    rows.flow("taxable", "Taxable profit", "profit_before_tax+loss-used")
    rows.flow("tax", "Tax", "taxable*@rate*(1-holiday)", bold=True)
    rows.flow("tax_paid", "Tax paid", "IF(@paid[same_year],tax,tax[previous]+settling*tax)")
