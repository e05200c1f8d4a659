"""A result as text for a terminal. A kind of analysis with no entry in `SUMMARIES` is shown as an outline."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from appraisal import Study
from appraisal.analyses.base import Result
from appraisal.analyses.kinds import load_analysis
from appraisal.model.indicators import INDICATORS
from appraisal.study.levers import lever_label, lever_unit
from appraisal.study.specs import MONEY, PER_KWH, SHARE
from frontend.formatting import UNDEFINED, figure, fixed, percent, quantity, rate, significant, unit_label
from wattworth import bounds_summaries

SHOWN_PERCENTILES = ("5", "10", "50", "90", "95")
LONGEST_LIST = 12


def summary(study: Study, document: Mapping[str, Any], result: Result) -> str:
    analysis: Any = load_analysis(document)
    lines = [study.name]
    lines += [f"Scenario: {one.title}" for one in study.scenarios if one.key == analysis.scenario]
    if analysis.changes:
        lines.append(f"With changes to: {', '.join(change.path for change in analysis.changes)}")
    lines += ["", *SUMMARIES.get(analysis.kind, _outline)(analysis.case(study).study, analysis, result)]
    lines += [f"\nWarning: {warning['message']}" for warning in result.get("warnings", ())]
    # A study may come from someone else, and a terminal would obey control characters in its names.
    return "".join(char if char.isprintable() or char == "\n" else " " for char in "\n".join(lines))


def _appraisal(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    yield f"{'Viable' if result['viable'] else 'Not viable'} at a discount rate of {rate(result['discount_rate'])}."
    yield ""
    yield from _table(
        [_heading(name, study), figure(value, INDICATORS[name].unit)]
        for name, value in result["indicators"].items()
        if INDICATORS[name].applies(study)
    )


def _sweep(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    names = [name for name in result["indicators"] if analysis.indicators or INDICATORS[name].applies(study)]
    rows = [[lever_label(study, analysis.lever), *(_heading(name, study) for name in names)]]
    for index, value in enumerate(result["values"]):
        figures = (figure(result["indicators"][name][index], INDICATORS[name].unit) for name in names)
        rows.append([_lever_value(study, analysis, value), *figures])
    yield from _table(rows)


def _break_even(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    indicator = INDICATORS[analysis.indicator]
    target = quantity(analysis.target, indicator.unit, study.currency)
    yield f"{lever_label(study, analysis.lever)}, for a target {indicator.label} of {target}"
    if result["value"] is None:
        yield result["reason"]
    else:
        yield f"Breaks even at {_lever_value(study, analysis, result['value'])}"
    if result["today"] is not None:
        yield f"Today: {_lever_value(study, analysis, result['today'])}"
    if len(result["ranges"]) > 1:
        for span in result["ranges"]:
            low, high = (_lever_value(study, analysis, span[end]) for end in ("low", "high"))
            yield f"The target is met from {low} to {high}"


def _monte_carlo(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    yield f"Monte Carlo: {result['draws']:,} draws, seed {result['seed']}"
    yield ""
    rows = [["", "Mean", "SD", *(f"{level}%" for level in SHOWN_PERCENTILES), "Undefined"]]
    chances = []
    for name, spread in result["indicators"].items():
        indicator = INDICATORS[name]
        values = (spread["mean"], spread["sd"], *(spread["percentiles"][level] for level in SHOWN_PERCENTILES))
        figures = (figure(value, indicator.unit, short=True) for value in values)
        rows.append([_heading(name, study), *figures, fixed(spread["undefined"])])
        chances += [
            f"Chance of {indicator.label} below {quantity(threshold, indicator.unit, study.currency)}: {percent(share)}"
            for threshold, share in zip(spread["thresholds"], spread["below"], strict=True)
        ]
    yield from _table(rows)
    yield "Percentiles count from the low end: lenders' P90 is the 10% column."
    yield ""
    for name, label in (("loss", "a loss"), ("covenant_breach", "a DSCR below the lender's minimum")):
        if result[name]:
            yield f"Chance of {label}: {percent(result[name]['share'])}"
    yield from chances
    lead, spread = next(iter(result["indicators"].items()))
    if len(spread["variance"]) > 1:
        yield from ["", f"Shares of the variance of {INDICATORS[lead].label}"]
        yield from _table([one["key"], percent(one["share"])] for one in spread["variance"])


def _cost_estimate(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    labels = {
        "most_likely": "Sum of the most likely values",
        "mean": "Expected cost",
        "contingency": "Contingency",
        "budget": f"Budget at {rate(result['confidence'])} confidence",
    }
    yield from _table([f"{label} ({study.currency})", fixed(result[name])] for name, label in labels.items())


def _hydrology(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    plant = result["plant"]
    yield from _table(
        [label, figure(plant[name], unit)]
        for name, label, unit in (
            ("capacity_kw", "Capacity (kW)", ""),
            ("rated_head_m", "Rated head (m)", ""),
            ("firm_power_kw", "Firm power (kW)", ""),
            ("mean_energy_mwh", "Mean energy (MWh)", ""),
            ("firm_energy_mwh", "Firm energy (MWh)", ""),
            ("secondary_energy_mwh", "Secondary energy (MWh)", ""),
            ("capacity_factor", "Capacity factor", SHARE),
            ("design_flow_exceedance", "Time at the design flow", SHARE),
            ("spill_share", "Usable water spilled", SHARE),
        )
    )


def _sizing(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    labels = [lever_label(study, axis.lever) for axis in analysis.axes]
    shown = {"The best designs, by NPV": result["ranking"], "The best design in each case": result["optima"]}
    for title, designs in list(shown.items())[: 1 + any(result["conditions"])]:
        rows = [[*labels, "Capacity (kW)", "Energy (MWh)", _heading("npv", study), "IRR", ""]]
        for one in designs:
            values = (_lever_value(study, *pair) for pair in zip(analysis.axes, one["values"], strict=True))
            sizes = (significant(one["capacity_kw"]), significant(one["mean_energy_mwh"]))
            mark = "optimum" if one["index"] == result["optimum"]["index"] else ""
            rows.append([*values, *sizes, fixed(one["npv"]), percent(one["irr"]), mark])
        yield from [title, *map(str.rstrip, _table(rows)), ""]


def _economic(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    verdict = "Worth its cost" if result["worthwhile"] else "Not worth its cost"
    yield from [f"{verdict} to the community at a discount rate of {rate(result['social_discount_rate'])}.", ""]
    yield from _table(
        [_heading(name, study), figure(x, INDICATORS[name].unit)] for name, x in result["indicators"].items()
    )
    for group in result["ability_to_pay"].values():
        bill, before = (
            quantity(group[name], MONEY, study.currency) for name in ("monthly_bill", "monthly_spend_before")
        )
        most = quantity(group["affordable_per_kwh"], PER_KWH, study.currency)
        yield f"\n{group['name']}: {bill} a month against {before} before; can afford {most}."


def _viability(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    target, package = INDICATORS[result["target"]].label, result["package"]
    yield from [f"{target} today: {quantity(result['today'], MONEY, study.currency)}", ""]
    rows = [["Each measure alone", "Today", "Breaks even at", "Limit", ""]]
    for route in result["routes"].values():
        values = (quantity(route[name], route["unit"], study.currency) for name in ("today", "value", "limit"))
        rows.append([route["label"], *values, "unaffordable" if route["unaffordable_for"] else ""])
    yield from map(str.rstrip, _table(rows))
    if package:
        yield f"\nThe package brings the {target} to {quantity(package['reaches'], MONEY, study.currency)}"
        for step in package["steps"]:
            route = result["routes"][step["measure"]]
            yield f"  {route['label']}: {quantity(step['value'], route['unit'], study.currency)}"
        yield from (f"Unaffordable for {group}" for group in package["unaffordable_for"])


def _finance(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    verdict = result["bankability"]
    yield {True: "Bankable.", False: "Not bankable.", None: "Nothing is borrowed."}[verdict["bankable"]]
    for test in verdict["tests"]:
        yield f"{INDICATORS[test['indicator']].label}: {fixed(test['value'], 2)} (minimum {fixed(test['minimum'], 2)})"
    if verdict["shortfall"]:
        yield f"The sponsor must add {quantity(verdict['shortfall'], MONEY, study.currency)} while a loan is owed."
    for side in ("sources", "uses"):
        yield ""
        yield from _table(
            [[side.capitalize(), study.currency], *([p["label"], fixed(p["amount"])] for p in result[side])]
        )


def _outline(study: Study, analysis: Any, result: Result) -> Iterator[str]:
    yield from _fields({name: value for name, value in result.items() if name != "warnings"}, "")


def _fields(fields: Mapping[str, Any], indent: str) -> Iterator[str]:
    for name, value in fields.items():
        label = indent + (INDICATORS[name].label if name in INDICATORS else name.replace("_", " ").capitalize())
        if isinstance(value, list) and value and all(isinstance(entry, dict) for entry in value):
            yield f"{label}:"
            yield from _fields({str(n): entry for n, entry in enumerate(value[:LONGEST_LIST], 1)}, indent + "  ")
            if len(value) > LONGEST_LIST:
                yield f"{indent}  {_more(value)}"
        elif isinstance(value, dict):
            yield f"{label}:"
            yield from _fields(value, indent + "  ")
        else:
            yield f"{label}: {_plain(value)}"


def _plain(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return significant(value)
    if isinstance(value, list | tuple):
        shown = "; ".join(map(_plain, value[:LONGEST_LIST]))
        return f"{shown} {_more(value)}" if len(value) > LONGEST_LIST else shown or UNDEFINED
    return UNDEFINED if value is None else str(value)


def _more(entries: Sequence[Any]) -> str:
    return f"and {len(entries) - LONGEST_LIST:,} more (--json shows all)"


def _heading(name: str, study: Study) -> str:
    label, unit = INDICATORS[name].label, INDICATORS[name].unit
    return f"{label} ({unit_label(unit, study.currency)})" if unit.isalpha() or MONEY in unit else label


def _lever_value(study: Study, analysis: Any, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return _plain(value)
    unit = lever_unit(study, analysis.lever)
    return rate(value) if unit == SHARE else f"{significant(value)} {unit_label(unit, study.currency)}".rstrip()


def _table(cells: Iterable[Sequence[str]]) -> Iterator[str]:
    """The first column is set left and the others right."""
    rows = list(cells)
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for label, *figures in rows:
        yield "  ".join([label.ljust(first), *map(str.rjust, figures, widths)])


SUMMARIES: dict[str, Callable[[Study, Any, Result], Iterator[str]]] = {
    "appraisal": _appraisal,
    "hydrology": _hydrology,
    "sizing": _sizing,
    "economic": _economic,
    "viability": _viability,
    "finance": _finance,
    "sweep": _sweep,
    "break_even": _break_even,
    "monte_carlo": _monte_carlo,
    "cost_estimate": _cost_estimate,
    "sensitivity": bounds_summaries.sensitivity,
    "random_set": bounds_summaries.random_set,
    "stages": bounds_summaries.stages,
}
