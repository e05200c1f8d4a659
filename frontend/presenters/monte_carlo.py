"""A Monte Carlo run."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from appraisal.analyses.base import Result
from appraisal.analyses.monte_carlo import MonteCarlo
from appraisal.model.indicators import INDICATORS
from appraisal.study.specs import SHARE
from frontend.charts.risk import draws_below_zero, histogram
from frontend.formatting import fixed, money, percent, quantity
from frontend.headline import KeyFigure
from frontend.presenters.presentation import Presentation
from frontend.presenters.uncertainties import uncertainties_table
from frontend.results.variant import Variant
from frontend.tables import Column, Row, Table

Spread = Mapping[str, Any]
SHOWN_PERCENTILES = ("5", "10", "50", "90", "95")


def present_monte_carlo(variant: Variant, analysis: MonteCarlo, result: Result) -> Presentation:
    draws, currency = result["draws"], variant.currency
    # PostgreSQL does not keep the order of a stored result's fields.
    spreads = {name: result["indicators"][name] for name in INDICATORS if name in result["indicators"]}
    lead, spread = next(iter(spreads.items()))
    drawn = variant.inputs.uncertainties if analysis.uncertainties is None else analysis.uncertainties
    tables = [_percentiles(spreads, currency), *_thresholds(spreads, currency), uncertainties_table(variant, drawn)]
    if spread["mean"] is None:
        text = _("%(indicator)s is undefined in every draw. Check that the ranges suit their inputs.")
        return Presentation([text % {"indicator": _(INDICATORS[lead].label)}], tables=tables)
    losses = draws_below_zero(spread, draws) if lead == "npv" else None
    sentences = [] if losses is None else [_loss_sentence(losses, draws, spread["undefined"])]
    return Presentation(
        [*sentences, _spread_sentence(lead, spread, currency)],
        [] if losses is None else _figures(spread, losses / draws, currency),
        charts=[histogram(lead, spread, draws, currency)],
        tables=tables,
    )


def chance(share: float) -> str:
    """Never rounded to a certainty."""
    if 0 < share < 0.001:
        return _("under 0.1%")
    return _("over 99.9%") if 0.999 < share < 1 else percent(share, 0 if share in (0, 1) else 1)


def _loss_sentence(losses: int, draws: int, undefined: int) -> str:
    words = {"chance": chance(losses / draws), "losses": fixed(losses), "draws": fixed(draws)}
    if undefined:
        return _(
            "The chance of a loss is at least %(chance)s: the NPV is below zero in %(losses)s of %(draws)s draws, "
            "and could not be worked out in another %(undefined)s."
        ) % (words | {"undefined": fixed(undefined)})
    if losses == draws:
        return _("The project loses money in every one of %(draws)s draws.") % words
    if not losses:
        return _("The project is viable in every one of %(draws)s draws.") % words
    return _("The chance of a loss is %(chance)s: the NPV is below zero in %(losses)s of %(draws)s draws.") % words


def _spread_sentence(name: str, spread: Spread, currency: str) -> str:
    values = {"mean": spread["mean"], "low": spread["percentiles"]["10"], "high": spread["percentiles"]["90"]}
    words = {key: quantity(value, INDICATORS[name].unit, currency) for key, value in values.items()}
    text = _("The %(indicator)s averages %(mean)s, and lies between %(low)s and %(high)s eight times in ten.")
    return text % (words | {"indicator": _(INDICATORS[name].label)})


def _figures(npv: Spread, loss: float, currency: str) -> list[KeyFigure]:
    low, high = npv["percentiles"]["10"], npv["percentiles"]["90"]
    return [
        KeyFigure("loss", _("Chance of loss"), chance(loss), "", _("The share of all draws with an NPV below zero.")),
        KeyFigure("mean", _("Mean NPV"), money(npv["mean"]), currency, _("The average over the draws.")),
        KeyFigure("low", _("Poor case"), money(low), currency, _("One draw in ten has a lower NPV.")),
        KeyFigure("high", _("Good case"), money(high), currency, _("One draw in ten has a higher NPV.")),
    ]


def _percentiles(spreads: Mapping[str, Spread], currency: str) -> Table:
    levels = [Column(_("%(level)s%% below") % {"level": level}) for level in SHOWN_PERCENTILES]
    columns = [Column(_("Indicator")), Column(_("Mean")), Column(_("Standard deviation")), *levels]
    rows = []
    for name, spread in spreads.items():
        values = [spread["mean"], spread["sd"], *(spread["percentiles"][level] for level in SHOWN_PERCENTILES)]
        rows.append(Row([_(INDICATORS[name].label), *values, fixed(spread["undefined"])], INDICATORS[name].unit))
    note = _(
        "Percentiles count from the low end: one draw in ten falls under the “10% below” value, which lenders call "
        "P90. Draws in which an indicator is undefined, such as a payback that never comes, are left out of its row."
    )
    return Table(_("Percentiles"), [*columns, Column(_("Undefined draws"), decimals=0)], rows, currency, note)


def _thresholds(spreads: Mapping[str, Spread], currency: str) -> list[Table]:
    """Those that were asked for, beyond the chance of loss."""
    rows = [
        Row([_(INDICATORS[name].label), quantity(threshold, INDICATORS[name].unit, currency), share])
        for name, spread in spreads.items()
        for threshold, share in zip(spread["thresholds"], spread["below"], strict=True)
        if (name, threshold) != ("npv", 0)
    ]
    columns = [Column(_("Indicator")), Column(_("Threshold")), Column(_("Draws below it"), SHARE)]
    return [Table(_("Thresholds"), columns, rows, currency)] if rows else []
