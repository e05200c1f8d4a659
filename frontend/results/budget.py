"""Between a study's capital costs and its cost estimate, in both directions."""

from typing import Any

from django.utils.translation import gettext as _

from appraisal import Study
from appraisal.analyses.base import Result
from appraisal.analyses.cost_estimate import CONTINGENCY
from frontend.starting_ranges import CAPITAL_FACTORS


def starting_estimate(study: Study) -> dict[str, Any]:
    """An item for each capital cost but the contingency, with its amount as the most likely value."""
    low, high = CAPITAL_FACTORS
    costs = [cost for cost in study.capital_costs if cost.key != CONTINGENCY] or study.capital_costs
    items = [
        {"key": cost.key, "name": cost.title, "capital_cost": cost.key}
        | {"low": round(cost.amount * low, 2), "mode": round(cost.amount, 2), "high": round(cost.amount * high, 2)}
        for cost in costs
    ]
    return {"items": items}


def booked_costs(study: Study, result: Result) -> list[dict[str, Any]]:
    """The capital costs, as a document writes them, with the budget in them. Those that it does not name stay."""
    amounts = {entry["key"]: round(entry["amount"], 2) for entry in result["capital_costs"]}
    items = study.cost_estimate.items if study.cost_estimate else ()
    names = {CONTINGENCY: _("Contingency")} | {item.key: item.title for item in items}
    kept = [cost.as_json() | {"amount": amounts.pop(cost.key, cost.amount)} for cost in study.capital_costs]
    return kept + [{"key": key, "name": names.get(key, key), "amount": amount} for key, amount in amounts.items()]


def is_booked(study: Study, result: Result) -> bool:
    return [cost["amount"] for cost in booked_costs(study, result)] == [cost.amount for cost in study.capital_costs]


def reason_not_to_book(result: Result) -> str:
    if any(warning["code"] == "missing_item" for warning in result["warnings"]):
        return _("Choose a capital cost that the study has for every item, and the budget can be put into the study.")
    if any(round(entry["amount"], 2) < 0 for entry in result["capital_costs"]):
        return _("A capital cost cannot be negative. Raise the confidence, and the budget can be put into the study.")
    return ""
