"""Whether any schedule meets demand, and if none does, how near one can come."""

import numpy as np

from appraisal.errors import InputError
from appraisal.expansion.highs import Rows, link_rows, minimise
from appraisal.expansion.system import Schedule, System

_SECONDS = 30


def fullest_schedule(system: System) -> Schedule:
    """A schedule that meets demand for as many years as any can, and falls least short in the year after.

    Building sooner never lowers supply, so only candidates that exclude one another leave anything to choose.
    """
    soonest = _soonest(system)
    if not system.pairs("excludes"):
        return soonest
    schedule, year = (system.never,) * len(soonest), -1
    while (short := system.short_years(schedule)) and short[0] > year:
        year = short[0]
        schedule = _nearest(system, soonest, year)
    return schedule


def _soonest(system: System) -> Schedule:
    years, requires = [system.first_stage_from(year) for year in system.ready], system.pairs("requires")
    while waiting := [(one, other) for one, other in requires if years[one] < years[other]]:
        for one, other in waiting:
            years[one] = max(years[one], years[other])
    return tuple(years)


def _nearest(system: System, soonest: Schedule, year: int) -> Schedule:
    """The choice of plants that meets all earlier years and lacks the least share of this one's energy and capacity."""
    count, links = len(soonest), link_rows(system)
    running = np.arange(year + 1)[:, None] >= np.array(soonest)
    supply = (running[:, None, :] * system.sizes.T).reshape(-1, count)
    lacking = np.eye(len(supply), 2, 2 - len(supply))
    rows = [
        Rows(np.hstack([supply, lacking]), system.need[: year + 1].ravel()),
        Rows(np.pad(links.matrix, ((0, 0), (0, 2))), links.least),
    ]
    weights = np.r_[np.zeros(count), 1e6 / np.fmax(system.required[year], 1)]
    answer = minimise(weights, rows, np.r_[np.ones(count), np.inf, np.inf], np.r_[np.ones(count), 0, 0], _SECONDS)
    if answer.status != 0:
        raise InputError.at("links", "It could not be settled whether these rules let demand be met. Use fewer.")
    return tuple(first if chosen > 0.5 else system.never for first, chosen in zip(soonest, answer.x, strict=False))
