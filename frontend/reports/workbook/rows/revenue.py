"""What each tariff pays, and the salvage value."""

from collections.abc import Callable

from appraisal.study.specs import SHARE
from frontend.reports.workbook.book import Rows
from frontend.reports.workbook.formulas import or_else
from frontend.reports.workbook.rows.bills import bill_saving
from frontend.reports.workbook.rows.energy import MWH
from frontend.reports.workbook.rows.profiles import INDEXED, profile


def energy_charge(tariff: Rows) -> str:
    title = tariff.item.title
    tariff.value("stated_share", f"{title}: share stated", or_else("@share", "0"), SHARE)
    rest = "MAX(0,1-SUM(stated_share[items]))"
    tariff.value("energy_share", f"{title}: share of the energy", or_else("@share", rest), SHARE)
    profile(tariff, "price", f"{title}: price", "price_per_kwh", INDEXED)
    paid_for = "energy_mwh*energy_share"
    if tariff.item.take_or_pay_mwh is not None:
        profile(tariff, "take_or_pay", f"{title}: take-or-pay", "take_or_pay_mwh")
        paid_for = f"MAX({paid_for},MIN(take_or_pay,deliverable_mwh*energy_share))"
    tariff.flow("paid_for_mwh", f"{title}: energy paid for", paid_for, MWH)
    return "paid_for_mwh*1000*price"


def capacity_charge(tariff: Rows) -> str:
    profile(tariff, "price", f"{tariff.item.title}: price", "price_per_kw_year", INDEXED)
    return "@plant.capacity_kw*@availability*price"


def other_revenue(tariff: Rows) -> str:
    tariff.fixed("basis")
    profile(tariff, "price", f"{tariff.item.title}: amount", "amount", INDEXED)
    return "price*energy_mwh" if tariff.item.basis == "per_mwh" else "price"


TARIFF_KINDS: dict[str, Callable[[Rows], str]] = {
    "energy": energy_charge,
    "capacity": capacity_charge,
    "other": other_revenue,
    "retail": bill_saving,
}
"""Each adds its workings, and gives the formula of its revenue."""


def add(rows: Rows) -> None:
    tariffs = rows.each("tariffs")
    if tariffs:
        rows.heading("Tariffs")
    formulas = [TARIFF_KINDS[tariff.item.kind](tariff) for tariff in tariffs]
    rows.heading("Revenue")
    for tariff, formula in zip(tariffs, formulas, strict=True):
        tariff.flow("tariff_revenue", tariff.item.title, formula)
    rows.flow("sales", "Sales", "SUM(tariff_revenue[items])")
    rows.flow("salvage", "Salvage value", "last*SUM(item_salvage[items])")
    rows.flow("revenue", "Revenue", "sales+salvage", bold=True)
    rows.fault_if("The tariffs share no more than all the energy", "SUM(stated_share[items])>1+1E-9")

    costs = rows.on("Capital").each("capital_costs")
    if costs:
        costs[0].heading("Salvage value")
    for cost in costs:
        cost.value("item_salvage", cost.item.title, "@amount*@salvage_share")
