"""The report as a page that prints well, and a plan's report as a Word document."""

from functools import partial

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from appraisal import load_plan
from frontend.plans.page import plan_page
from frontend.reports.origin import Origin
from frontend.reports.report.of_plan import plan_report
from frontend.reports.report.of_study import study_report
from frontend.reports.report.outline import Report
from frontend.study_page import study_page
from projects import services
from projects.models import Project
from projects.runs import standing_answer

PATIENCE_SECONDS = 20


def origin_of(project: Project, scenario: str | None = None) -> Origin:
    return Origin(project.revision, partial(standing_answer, project, scenario), PATIENCE_SECONDS)


def report_of_plan(project: Project) -> Report:
    return plan_report(load_plan(services.current_document(project)), origin_of(project))


def show_report(request: HttpRequest, report: Report, *links: tuple[str, str]) -> HttpResponse:
    return render(request, "frontend/report.html", {"report": report, "links": links})


@login_required
@require_safe
def of_study(request: HttpRequest, project_id: int) -> HttpResponse:
    page = study_page(request, project_id)
    links = [(_("Back to the study"), page.url("overview")), (_("Download for Word"), page.url("export", "docx"))]
    links += [(_("Edit the notes"), page.url("inputs-section", "notes"))] if page.may_edit else []
    return show_report(request, study_report(page.variant, origin_of(page.project, page.scenario_key)), *links)


@login_required
@require_safe
def of_plan(request: HttpRequest, project_id: int) -> HttpResponse:
    page = plan_page(request, project_id)
    links = [(_("Back to the plan"), page.url("plan")), (_("Download for Word"), page.url("export-plan-report"))]
    links += [(_("Edit the notes"), page.url("plan-inputs-section", "notes"))] if page.may_edit else []
    return show_report(request, report_of_plan(page.project), *links)


urlpatterns = [
    path("studies/<int:project_id>/report/", of_study, name="report"),
    path("plans/<int:project_id>/report/", of_plan, name="plan-report"),
]
