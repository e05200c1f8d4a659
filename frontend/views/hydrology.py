"""The Hydrology tab: the river and its energy, and the size of the plant."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from appraisal import InputError
from appraisal.reading.flow_records import write_flow_record
from appraisal.study.adoption import adopted
from appraisal.study.changes import Change
from frontend.forms.hydrology import RiverForm, SizingForm, can_keep_sales
from frontend.presenters.hydrology import present_hydrology, record_notes
from frontend.study_page import StudyPage, signed_in_user, study_page
from frontend.views.runs import latest_run, run_panel
from projects import services
from projects.access import Role, get_run
from projects.models import Run
from projects.runs import start_run


def _page(request: HttpRequest, project_id: int) -> StudyPage:
    return study_page(request, project_id, Role.EDITOR if request.method == "POST" else Role.VIEWER)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def hydrology(request: HttpRequest, project_id: int) -> HttpResponse:
    page = _page(request, project_id)
    hydro = page.variant.inputs.plant.hydro
    if hydro is None:
        return _first_river(page)
    if request.method == "POST":
        messages.warning(request, _("This study has been given a river meanwhile. Replace its flows under Inputs."))
    result = page.variant.run({"kind": "hydrology"})
    context = {
        "shown": present_hydrology(page.variant, None, result),
        "notes": record_notes(hydro, result),
        "edit_url": page.url("inputs-section", "plant") + "#in.plant.hydro",
        "flows_url": page.url("flow-record"),
        "sizing_url": page.url("sizing"),
    }
    return page.render("frontend/study/hydrology.html", "hydrology", context)


def _first_river(page: StudyPage) -> HttpResponse:
    request = page.request
    form = RiverForm(request.POST, request.FILES) if request.method == "POST" else RiverForm()
    if form.is_ready:
        try:
            with services.locked(page.project) as project:
                document = form.document(services.current_study(project))
                services.save_project(project, signed_in_user(request), document, project.revision, _("River flows"))
        except InputError as error:
            form.add_error(None, error.problems[0].message)
        else:
            messages.success(request, _("The river now gives the capacity and the energy. Next, size the plant."))
            return redirect(page.url("hydrology"))
    context = {"form": form, "can_keep_sales": can_keep_sales(page.study)}
    return page.render("frontend/study/first_river.html", "hydrology", context)


@login_required
@require_safe
def flow_record(request: HttpRequest, project_id: int) -> HttpResponse:
    hydro = study_page(request, project_id).variant.inputs.plant.hydro
    if hydro is None:
        raise Http404
    heading = "Exceedance" if hydro.flows.step == "duration" else "Date"
    text = f"{heading},Flow (m3/s)\n{write_flow_record(hydro.flows.as_json(), ',')}\n"
    return HttpResponse(text, "text/csv", headers={"Content-Disposition": 'attachment; filename="river-flows.csv"'})


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def sizing(request: HttpRequest, project_id: int) -> HttpResponse:
    page = _page(request, project_id)
    if page.variant.inputs.plant.hydro is None:
        messages.info(request, _("Sizing starts from the river. Paste its flows first."))
        return redirect(page.url("hydrology"))
    run = latest_run(page, "sizing")
    posted = request.POST if request.method == "POST" else None
    form = SizingForm(page.variant.inputs, posted, run.analysis if run else None)
    is_as_asked = page.scenario is not None or not request.GET.get("scenario")
    if form.is_valid() and is_as_asked:
        try:
            analysis = {"kind": "sizing", "scenario": page.scenario_key, "axes": form.axes}
            start_run(page.project, signed_in_user(request), analysis)
            return redirect(page.url("sizing"))
        except InputError as error:
            form.add_error(None, error.problems[0].message)
    return page.render(
        "frontend/study/sizing.html", "sizing", {"form": form} | (run_panel(run, "sizing") if run else {})
    )


@login_required
@require_POST
def adopt(request: HttpRequest, run_id: int) -> HttpResponse:
    run = get_run(request.user, run_id, Role.EDITOR)
    if run.kind != "sizing" or run.result is None or run.analysis.get("changes"):
        raise Http404
    scenario = run.analysis.get("scenario")
    try:
        scenario = _adopt(request, run, run.result["optimum"])
    except services.StaleRevisionError:
        messages.warning(request, _("The study has changed since that run, so nothing was adopted. Size it again."))
    except InputError as error:
        messages.error(request, _("That design cannot be adopted. %(why)s") % {"why": error.problems[0].message})
    return redirect(reverse("sizing", args=[run.project_id], query={"scenario": scenario} if scenario else None))


def _adopt(request: HttpRequest, run: Run, optimum: dict[str, Any]) -> str | None:
    """Save the design, and size again so that the page shows the study as it now stands."""
    user, changes = signed_in_user(request), [Change.model_validate(change) for change in optimum["changes"]]
    with services.locked(run.project, run.revision) as project:
        study = services.current_study(project)
        document, scenario = adopted(study, run.analysis.get("scenario"), changes, _("Optimal design"))
        services.save_project(project, user, document, project.revision, _("Adopted the optimal design"))
        start_run(project, user, run.analysis | {"scenario": scenario})
    text = _("The design is adopted in this scenario") if scenario else _("The design is adopted")
    messages.success(request, _("%(done)s, as revision %(number)s.") % {"done": text, "number": project.revision})
    return scenario


urlpatterns = [
    path("studies/<int:project_id>/hydrology/", hydrology, name="hydrology"),
    path("studies/<int:project_id>/hydrology/flows.csv", flow_record, name="flow-record"),
    path("studies/<int:project_id>/hydrology/sizing/", sizing, name="sizing"),
    path("runs/<int:run_id>/adopt/", adopt, name="adopt-design"),
]
