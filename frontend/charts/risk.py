"""Charts of an indicator over many draws."""

from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import Any

from django.utils.translation import gettext as _

from appraisal.study.specs import MONEY, SHARE
from frontend.charts.chart import ACCENT, AMBER, Axis, Chart, Rule, Series
from frontend.charts.response import indicator_axis
from frontend.tables import Column, Row, Table


def draws_below_zero(spread: Mapping[str, Any], draws: int) -> int | None:
    """None if the run did not count them and its range does not tell."""
    if 0 in spread["thresholds"]:
        return round(spread["below"][spread["thresholds"].index(0)] * draws)
    if spread["min"] >= 0:
        return 0
    return draws - spread["undefined"] if spread["max"] < 0 else None


def histogram(name: str, spread: Mapping[str, Any], draws: int, currency: str) -> Chart:
    """`spread` is one indicator of a Monte Carlo result, with at least one defined draw."""
    x, y = indicator_axis(name), Axis(_("Share of draws"), SHARE)
    bins, counts = list(pairwise(spread["histogram"]["edges"])), spread["histogram"]["counts"]
    losses = draws_below_zero(spread, draws) if x.unit == MONEY else None
    parts = [(y.label, counts, ACCENT)]
    if losses is not None:
        # The losses are the lowest draws, so the bar that straddles zero is split exactly.
        lost = [min(max(losses - before, 0), n) for before, n in zip(accumulate([0, *counts]), counts, strict=False)]
        kept = [count - part for count, part in zip(counts, lost, strict=True)]
        parts = [(_("Loss"), lost, AMBER), (_("Viable"), kept, ACCENT)]
    middles = [(low + high) / 2 for low, high in bins]
    series = [
        Series(label, middles, [count / draws or None for count in part], "bar", colour=colour)
        for label, part, colour in parts
        if any(part)
    ]
    title = _("Spread of the %(indicator)s") % {"indicator": x.label}
    columns = [Column(_("From"), x.unit), Column(_("To"), x.unit), Column(_("Draws")), Column(y.label, SHARE, 2)]
    rows = [Row([*edges, count, count / draws]) for edges, count in zip(bins, counts, strict=True)]
    rules = [Rule("x", 0, _("Break-even"))] if x.unit == MONEY else []
    table = Table(title, columns, rows, currency)
    return Chart(f"histogram-{name}", title, x, y, series, currency, rules, stacked=True, data=table)
