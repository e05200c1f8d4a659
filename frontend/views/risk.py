"""The Risk tab: what is uncertain, and a Monte Carlo run over it."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from appraisal import InputError
from appraisal.analyses.monte_carlo import MonteCarlo
from appraisal.study.uncertainty import Uncertainty
from frontend.forms.risk import MonteCarloForm
from frontend.presenters.uncertainties import correlation_words, uncertainty_words
from frontend.starting_ranges import starting_ranges
from frontend.study_page import StudyPage, signed_in_user, study_page
from frontend.views.runs import latest_run, run_panel
from projects import services
from projects.access import Role
from projects.runs import start_run


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def risk(request: HttpRequest, project_id: int) -> HttpResponse:
    posted = request.method == "POST"
    page = study_page(request, project_id, Role.EDITOR if posted else Role.VIEWER)
    run = latest_run(page, "monte_carlo")
    last_asked = MonteCarloForm.initial_for(MonteCarlo.model_validate(run.analysis)) if run else {}
    form = MonteCarloForm(page.variant.inputs, request.POST if posted else None, initial=last_asked)
    if form.is_valid() and _started(page, form):
        return redirect(page.url("risk") + "#run")
    study = page.study
    listed = study.uncertainties or map(Uncertainty.model_validate, starting_ranges(study))
    context = {
        "form": form,
        "uncertainties": [uncertainty_words(page.variant, one) for one in listed],
        "correlations": [correlation_words(page.variant, one) for one in study.correlations],
        "edit_url": page.url("uncertainties"),
        "bounds_url": page.url("bounds") if not all(one.has_odds for one in study.uncertainties) else "",
        "has_odds": any(one.has_odds for one in study.uncertainties),
        "starting_url": page.url("starting-ranges"),
    }
    return page.render("frontend/study/risk.html", "risk", context | (run_panel(run, "risk") if run else {}))


def _started(page: StudyPage, form: MonteCarloForm) -> bool:
    if page.request.GET.get("scenario") and page.scenario is None:
        return False  # The page says why that scenario cannot be used. The base case was not asked for.
    try:
        start_run(page.project, signed_in_user(page.request), form.analysis(page.scenario_key))
    except InputError as error:
        for problem in error.problems:
            is_stranded = problem.path.startswith("uncertainties.")
            form.add_error(None, _("Mend the uncertainty that no longer fits.") if is_stranded else problem.message)
        return False
    return True


@login_required
@require_POST
def add_starting_ranges(request: HttpRequest, project_id: int) -> HttpResponse:
    page = study_page(request, project_id, Role.EDITOR)
    with services.locked(page.project) as project:
        study = services.current_study(project)
        if not study.uncertainties:
            document = study.as_json() | {"uncertainties": starting_ranges(study)}
            services.save_project(project, signed_in_user(request), document, project.revision, _("Starting ranges"))
            messages.info(request, _("These ranges are assumptions, not findings. Edit them to suit this project."))
    return redirect(page.url("risk"))


urlpatterns = [
    path("studies/<int:project_id>/risk/", risk, name="risk"),
    path("studies/<int:project_id>/risk/starting-ranges/", add_starting_ranges, name="starting-ranges"),
]
