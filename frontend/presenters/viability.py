"""Routes to viability."""

from appraisal.analyses.base import Result
from frontend.charts.viability import frontier_chart, waterfall_chart
from frontend.presenters.presentation import Presentation
from frontend.results.variant import Variant
from frontend.results.viability import viability_sentences, viability_warnings
from frontend.results.viability_tables import package_table, routes_table


def present_viability(variant: Variant, analysis: object, result: Result) -> Presentation:
    return Presentation(
        viability_sentences(result),
        warnings=viability_warnings(result),
        charts=list(filter(None, [waterfall_chart(result), frontier_chart(result)])),
        tables=list(filter(None, [routes_table(result), package_table(result)])),
    )
