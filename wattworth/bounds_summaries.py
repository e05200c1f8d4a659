"""Sensitivity and random-set results as text for a terminal."""

from collections.abc import Iterator
from typing import Any

from appraisal import Study
from appraisal.analyses.base import Result
from appraisal.model.indicators import INDICATORS
from appraisal.study.changes import Lever
from appraisal.study.levers import lever_unit
from frontend.formatting import percent, quantity, rate

VERDICTS = {"accept": "Accept", "reject": "Reject", "too_uncertain": "Too uncertain to say"}


def _amount(study: Study, result: Result, value: float | None) -> str:
    return quantity(value, INDICATORS[result["indicator"]].unit, study.currency)


def sensitivity(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    label = INDICATORS[result["indicator"]].label
    yield f"{label} is {_amount(study, result, result['base'])}. Each input is moved by {rate(result['swing'])}."
    for one in result["inputs"]:
        parts = [f"spread {_amount(study, result, one['spread'])}"] if one["spread"] else []
        if one["switching_value"] is not None:
            unit = lever_unit(study, Lever.model_validate(one["lever"]))
            parts.append(f"switches at {quantity(one['switching_value'], unit, study.currency)}{'×' * (unit == '×')}")
        if parts:
            yield f"  {one['label']}: {', '.join(parts)}"


def _verdict(found: Result) -> str:
    belief, plausibility = percent(found["belief_of_loss"]), percent(found["plausibility_of_loss"])
    return f"{VERDICTS[found['verdict']]}. The chance of a loss is between {belief} and {plausibility}."


def random_set(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    low, high, threshold = (_amount(study, result, value) for value in (*result["range"], result["threshold"]))
    yield f"{_verdict(result)} The ceiling is {rate(result['ceiling'])}."
    yield f"{INDICATORS[result['indicator']].label} runs from {low} to {high}, against a threshold of {threshold}."
    yield f"Failing corners: {result['failing_corners']['count']:,} of {result['corner_count']:,}"
    if result["interior"]["mattered"]:
        yield "The corners alone would have given wrong bounds; these include a search inside the ranges."
    titles = {one.key: one.title for one in analysis.uncertainties or study.uncertainties}
    for one in result["narrowing"]:
        yield f"  Knowing {titles[one['key']]} would close the gap by {one['gap_closed'] * 100:.1f} points"


def stages(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    for stage in result["stages"]:
        yield f"{stage['name']}: {_verdict(stage)}"
