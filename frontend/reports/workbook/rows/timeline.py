"""Counters and flags, so that every other row can have one formula for all years."""

from frontend.reports.workbook.book import Rows
from frontend.reports.workbook.layout import COUNT, FLAG
from frontend.reports.workbook.rows.profiles import compounded

STRUCTURE = ("first_year", "construction_years", "operating_years")


def add(rows: Rows) -> None:
    rows = rows.inside("timeline")
    rows.fixed(*STRUCTURE)
    rows.heading("Years")
    rows.line("period", "Column", "period[previous]+1", COUNT)
    rows.line("t", "Years from the first (t)", "period-1", COUNT)
    rows.line("year", "Year", "@first_year+t", COUNT)
    rows.line("operating_year", "Operating year", "MAX(0,period-@construction_years)", COUNT)
    rows.line("service_year", "Operating year in which a purchase enters service", "MAX(1,operating_year)", COUNT)
    rows.heading("Flags")
    rows.flow("building", "Construction", "IF(operating_year=0,1,0)", FLAG)
    rows.flow("operating", "Operation", "1-building", FLAG)
    rows.flow("first", "First year", "IF(t=0,1,0)", FLAG)
    rows.flow("completion", "Last year of construction", "IF(period=@construction_years,1,0)", FLAG)
    rows.flow("last", "Last year", "IF(operating_year=@operating_years,1,0)", FLAG)
    rows.flow("settling", "Everything is settled", "IF(@finance.settle_at_end[yes],last,0)", FLAG)
    rows.heading("Inflation")
    rows.line("price_index", "Price level, against the first operating year", compounded("1+@inflation"), "")
    rows.line("price_level", "Price level, against the first year", "(1+@inflation)^t", "")

    rows.on("Lists").line("position", "Position in the list", "position[previous]+1", COUNT, bold=True)
    workings = rows.on("Workings")
    workings.heading("Counter")
    workings.line("step", "Step", "step[previous]+1", COUNT)

    checks = rows.on("Checks")
    checks.heading("Each check")
    changed = ",".join(f"@{field}<>{getattr(rows.item, field)}" for field in STRUCTURE)
    rows.fault_if("The timeline is that of the columns", f"OR({changed})")
