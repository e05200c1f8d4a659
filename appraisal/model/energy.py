"""Energy sold in each year."""

from dataclasses import dataclass, replace

import numpy as np

from appraisal.arrays import Line, Value
from appraisal.model.reservoir import Field, field
from appraisal.study.case import Case
from appraisal.study.plant import Plant
from appraisal.study.profile import Edit, apply_edits, spread


@dataclass(frozen=True)
class Energy:
    uncapped_mwh: Line
    """By operating year, before the ceiling and the reservoir."""
    deliverable_mwh: Line | Value
    """By operating year: the most that the plant could sell."""
    sold_mwh: Line
    field: Field | None = None


def energy(case: Case) -> Energy:
    """The source's output, changed by levers, degraded, and lastly held under the ceiling and the reservoir."""
    plant, calendar = case.study.plant, case.study.calendar
    edits = [_in_mwh(path, edit, case) for path, edit in case.edits_to("plant.energy_mwh", "plant.utilisation")]
    uncapped = apply_edits(_source_mwh(plant, case), edits, calendar, growth=-plant.degradation)
    deliverable, wells = plant.ceiling_mwh, None
    if plant.reservoir is not None:
        wells = field(plant.reservoir, plant.capacity_kw, np.minimum(uncapped, deliverable))
        deliverable = np.minimum(deliverable, wells.potential_mwh)
    return Energy(uncapped, deliverable, calendar.from_start(np.minimum(uncapped, deliverable)), wells)


def _source_mwh(plant: Plant, case: Case) -> Line:
    if plant.utilisation is not None:
        return plant.utilisation.yearly(case.study.calendar) * plant.full_power_mwh
    assert plant.energy_mwh is not None  # A plant without a source does not pass validation.
    return plant.energy_mwh.yearly(case.study.calendar)


def _in_mwh(path: str, edit: Edit, case: Case) -> Edit:
    if path != "plant.utilisation" or edit.mode != "set":
        return edit
    calendar, first = case.study.calendar, edit.first_row(case.study.calendar)
    later = spread(edit.value, calendar, first) * case.study.plant.full_power_mwh
    return replace(edit, value=np.pad(later, ((first, 0), (0, 0))) if first else later)
