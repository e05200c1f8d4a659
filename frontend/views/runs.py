"""The Runs tab, and the page of one run."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import retarget

from appraisal import InputError
from frontend.formatting import fixed
from frontend.plans.page import PLAN_TABS, plan_page
from frontend.plans.runs import present_plan_run
from frontend.presenters.kinds import kind_label, present
from frontend.presenters.presentation import Presentation
from frontend.study_page import StudyPage, signed_in_user, study_page
from frontend.tabs import TAB_OF
from projects.access import Role, get_run
from projects.models import Project, Run
from projects.runs import cancel_run, latest_plain_run, repeat_run

PAGE_SIZE = 25


@login_required
@require_safe
def runs(request: HttpRequest, project_id: int) -> HttpResponse:
    page = study_page(request, project_id)
    listed = Paginator(page.project.runs.defer("snapshot", "result"), PAGE_SIZE).get_page(request.GET.get("page"))
    titles = {scenario.key: scenario.title for scenario in page.study.scenarios}
    rows = [_described(run) | {"scenario": titles.get(key := run.analysis.get("scenario"), key)} for run in listed]
    context = {
        "listed": listed,
        "rows": rows,
        "busy": not all(run.is_finished for run in listed),
        "back": "runs",
        "risk_url": page.url("risk"),
    }
    return page.render("frontend/study/runs.html", "runs", context)


def _described(run: Run) -> dict[str, Any]:
    details = []
    if draws := run.analysis.get("draws"):
        details.append(ngettext("%(count)s draw", "%(count)s draws", draws) % {"count": fixed(draws)})
    if run.seed is not None:
        details.append(_("seed %(seed)s") % {"seed": run.seed})
    return {"run": run, "kind": kind_label(run.kind), "details": ", ".join(details)}


def latest_run(page: StudyPage, kind: str) -> Run | None:
    return latest_plain_run(page.project.runs.filter(kind=kind), page.scenario_key)


def run_panel(run: Run, back: str = "") -> dict[str, Any]:
    """The context of `runs/panel.html`. `back` is the route of the tab that shows it, if it is not on its own page."""
    return _described(run) | {"shown": None if run.result is None else _presented(run, run.result, back), "back": back}


def _presented(run: Run, result: dict[str, Any], back: str) -> Presentation:
    if run.project.kind == Project.Kind.PLAN:
        return present_plan_run(run.snapshot, run.kind, result, back)
    return present(run.snapshot, run.analysis, result)


@login_required
@require_safe
def run_page(request: HttpRequest, run_id: int) -> HttpResponse:
    run = get_run(request.user, run_id)
    if run.project.kind == Project.Kind.PLAN:
        return plan_page(request, run.project_id).render("frontend/plans/run.html", "plan-runs", run_panel(run))
    return study_page(request, run.project_id).render("frontend/runs/run.html", "runs", run_panel(run))


@login_required
@require_safe
def progress(request: HttpRequest, run_id: int) -> HttpResponse:
    """Only the bar while the run lasts, so that Cancel keeps the focus; then the whole panel."""
    run, back = get_run(request.user, run_id), _back(request)
    if not run.is_finished:
        return render(request, "frontend/runs/progress.html", {"run": run, "back": back})
    return retarget(render(request, "frontend/runs/panel.html", run_panel(run, back)), "#run")


@login_required
@require_POST
def cancel(request: HttpRequest, run_id: int) -> HttpResponse:
    run = cancel_run(get_run(request.user, run_id, Role.EDITOR))
    if run.status != Run.Status.CANCELLED:
        messages.info(request, _("The run had already ended."))
    return _return_to(run, _back(request))


@login_required
@require_POST
def repeat(request: HttpRequest, run_id: int) -> HttpResponse:
    run = get_run(request.user, run_id, Role.EDITOR)
    try:
        run = repeat_run(run, signed_in_user(request))
    except InputError as error:
        messages.error(request, _("This run cannot be repeated. %(why)s") % {"why": error.problems[0].message})
    return _return_to(run, _back(request))


def _back(request: HttpRequest) -> str:
    return tab if (tab := request.GET.get("back", "")) in TAB_OF or tab in PLAN_TABS else ""


def _return_to(run: Run, tab: str) -> HttpResponse:
    if not tab:
        return redirect("run", run.pk)
    scenario = run.analysis.get("scenario") if tab != "runs" else None
    return redirect(reverse(tab, args=[run.project_id], query={"scenario": scenario} if scenario else None))


urlpatterns = [
    path("studies/<int:project_id>/runs/", runs, name="runs"),
    path("runs/<int:run_id>/", run_page, name="run"),
    path("runs/<int:run_id>/progress/", progress, name="run-progress"),
    path("runs/<int:run_id>/cancel/", cancel, name="cancel-run"),
    path("runs/<int:run_id>/repeat/", repeat, name="repeat-run"),
]
