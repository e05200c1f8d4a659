"""What consumers would buy in each operating year."""

from appraisal.arrays import Line, powers
from appraisal.study.calendar import Calendar
from appraisal.study.demand import Demand, DemandGroup


def group_mwh(group: DemandGroup, calendar: Calendar) -> Line:
    """count × kWh each, both growing from the second operating year."""
    rise = powers((1 + group.growth) * (1 + group.use_growth), calendar.operating_years)
    return rise * (group.count * group.kwh_per_year / 1000)


def demand_mwh(demand: Demand, calendar: Calendar) -> Line:
    other = 0.0 if demand.energy_mwh is None else demand.energy_mwh.yearly(calendar)
    return sum((group_mwh(group, calendar) for group in demand.groups), other) * demand.factor.yearly(calendar)
