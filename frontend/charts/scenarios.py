"""The NPV of each scenario."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from frontend.charts.chart import ACCENT, AMBER, Axis, Chart, Rule, Series
from frontend.charts.response import indicator_axis
from frontend.results.indicators import indicator_column
from frontend.results.scenarios import Alternative, comparable
from frontend.results.sentences import verdict_word
from frontend.tables import Column, Row, Table


def scenarios_chart(cases: Sequence[Alternative]) -> Chart:
    shown, title = comparable(cases), _("NPV by scenario")
    titles, currency = [case.title for case in shown], shown[0].variant.currency
    series = []
    for viable, colour in ((True, ACCENT), (False, AMBER)):
        values = [case.npv if case.variant.result["viable"] == viable else None for case in shown]
        series.append(Series(verdict_word(viable), titles, values, "bar", colour=colour))
    rows = [Row([case.title, case.npv]) for case in shown]
    data = Table(title, [Column(_("Scenario")), indicator_column("npv")], rows, currency)
    y, zero = indicator_axis("npv"), [Rule("y", 0)]
    return Chart("scenarios", title, Axis(""), y, series, currency, zero, stacked=True, sideways=True, data=data)
