"""A feasibility study as a candidate."""

from typing import Any

import numpy as np

from appraisal.analyses.kinds import run
from appraisal.errors import InputError
from appraisal.expansion.document import Plan
from appraisal.model.capital import Capital
from appraisal.study.document import Study


def candidate_from(study: Study, plan: Plan, exchange_rate: float | None = None) -> dict[str, Any]:
    """A candidate's fields, but for its key. `exchange_rate` is the plan's currency for one unit of the study's.

    Its cost is before any subsidy, which lowers what the owner pays but not what the system costs.
    """
    if study.currency.casefold() == plan.currency.casefold():
        exchange_rate = 1.0
    elif exchange_rate is None:
        message = f"'{study.name}' is in {study.currency}. Give the {plan.currency} that one {study.currency} buys."
        raise InputError.at("exchange_rate", message, "required")
    lines, lead = run(study)["lines"], study.calendar.construction_years
    paid = Capital(study).before_subsidy[:, 0] - Capital(study).replacements[:, 0]
    cost = sum(item.amount for item in study.capital_costs)
    candidate = {
        "name": study.name,
        "capacity_mw": _tidy(study.plant.capacity_kw / 1000),
        "firm_gwh": _tidy(min(lines["energy_mwh"][lead:]) / 1000),
        "cost": round(cost * exchange_rate, 2),
        "lead_years": lead,
        "running_cost": round(lines["operating_cost"][lead] * exchange_rate, 2),
        "life_years": study.calendar.operating_years,
    }
    if cost and any(item.phasing for item in study.capital_costs):
        shares = np.trim_zeros(np.r_[paid[:lead], paid[lead:].sum()].clip(0) / cost, "b")
        candidate["phasing"] = [round(share, 9) for share in shares.tolist()]
    return candidate


def _tidy(number: float) -> float:
    return float(f"{number:.10g}")
