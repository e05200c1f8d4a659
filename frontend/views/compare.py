"""Compare studies, and what the same measures would do for each."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from appraisal.reading.numbers import parse_number
from frontend.charts.comparison import MOST_SITES, capacity_chart, cumulative_charts, measure_charts
from frontend.charts.response import chosen_indicator, indicator_choices
from frontend.results import comparison
from frontend.results.comparison import Site, Terms
from projects import services
from projects.access import get_project, projects_for
from projects.models import Project

MOST_OFFERED = 200


class TermsForm(forms.Form):
    """Left empty, the measures start halfway through the shortest life, at 90% utilisation."""

    from_year = forms.IntegerField(label=gettext_lazy("Feed-in and uplift from year"), min_value=1, required=False)
    utilisation = forms.CharField(label=gettext_lazy("Utilisation under feed-in (%)"), required=False)

    def __init__(self, query: Any, sites: Sequence[Site]) -> None:
        super().__init__(query, label_suffix="")
        self.life = min(site.variant.inputs.calendar.operating_years for site in sites)
        self.usual = Terms(self.life // 2 + 1, 0.9)
        for name, usual in (("from_year", self.usual.from_year), ("utilisation", self.usual.utilisation * 100)):
            self.fields[name].widget.attrs |= {"placeholder": f"{usual:g}", "form": "compare", "inputmode": "decimal"}

    def clean_from_year(self) -> int:
        year = self.cleaned_data["from_year"] or self.usual.from_year
        if year > self.life:
            raise forms.ValidationError(_("Enter an operating year from 1 to %(life)s.") % {"life": self.life})
        return year

    def clean_utilisation(self) -> float:
        text = self.cleaned_data["utilisation"]
        try:
            share = parse_number(text, percent=True) if text else self.usual.utilisation
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        if not 0 <= share <= 1:
            raise forms.ValidationError(_("Enter a percentage from 0 to 100."))
        return share


@login_required
@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    ids = list(dict.fromkeys(request.GET.getlist("study")))
    if not all(one.isdecimal() and len(one) < 19 for one in ids):
        raise Http404
    chosen = [get_project(request.user, int(one)) for one in ids[:MOST_SITES]]
    others = projects_for(request.user).exclude(pk__in=[project.pk for project in chosen]).only("name", "currency")
    context = {"chosen": chosen, "others": others[:MOST_OFFERED], "most": MOST_SITES, "too_many": len(ids) > MOST_SITES}
    return render(request, "frontend/compare.html", context | (_compared(request, chosen) if len(chosen) > 1 else {}))


def _compared(request: HttpRequest, projects: Sequence[Project]) -> dict[str, Any]:
    sites = comparison.sites_of([services.current_study(project) for project in projects])
    form, indicator = TermsForm(request.GET, sites), chosen_indicator(request.GET.get("indicator"))
    context = {
        "form": form,
        "indicator": indicator,
        "indicators": indicator_choices(),
        "sentence": comparison.comparison_sentence(sites),
        "cautions": comparison.comparison_cautions(sites),
        "base_tables": list(comparison.base_tables(sites)),
        "base_charts": [capacity_chart(sites, "bcr"), capacity_chart(sites, "irr")],
        "cumulative_charts": list(cumulative_charts(sites)),
    }
    if not form.is_valid():
        return context
    terms = Terms(**form.cleaned_data)
    return context | {
        "measure_charts": list(measure_charts(sites, terms, indicator)),
        "summaries": [*comparison.break_even_tables(sites, terms), *comparison.combined_tables(sites, terms)],
        "grids": [*comparison.uplift_grids(sites, terms), *comparison.feed_in_grids(sites, terms)],
    }


urlpatterns = [
    path("compare/", compare, name="compare"),
]
