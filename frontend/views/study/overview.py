"""The overview: the answer, and what stands behind it."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.views.decorators.http import require_safe

from frontend.charts.cash_flow import cash_flow_chart
from frontend.charts.response import response_chart
from frontend.pages.study import StudyPage, study_page
from frontend.results.change_words import change_in_words, warnings_in_words
from frontend.results.conventions import conventions
from frontend.results.indicators import indicators_table
from frontend.results.measures import remedies
from frontend.results.sentences import break_even_sentence, verdict_sentence


@login_required
@require_safe
def overview(request: HttpRequest, project_id: int) -> HttpResponse:
    return show_overview(study_page(request, project_id))


def show_overview(page: StudyPage) -> HttpResponse:
    variant, measures = page.variant, remedies(page.variant)
    context = {
        "verdict": verdict_sentence(variant),
        "break_even": break_even_sentence(variant, measures),
        "what_if_url": page.url("what-if"),
        "changes": [change_in_words(page.study, change) for change in page.scenario.changes] if page.scenario else [],
        "warnings": warnings_in_words(variant),
        "charts": [cash_flow_chart(variant), response_chart("response", measures[0])],
        "indicators": indicators_table(variant),
        "conventions": conventions(variant),
    }
    return page.render("frontend/study/overview.html", "overview", context)


urlpatterns = [
    path("studies/<int:project_id>/", overview, name="overview"),
]
