"""The Risk tab's Bounds, Stages and Register pages."""

from itertools import count
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from appraisal import InputError, Study
from frontend.editor.study_form import edit_study
from frontend.forms.questions import BoundsForm, StagesForm
from frontend.presenters.risk_register import CLASSES, STYLES, register_sentences, register_table, risk_matrices
from frontend.presenters.uncertainties import uncertainty_words
from frontend.study_page import signed_in_user, study_page
from frontend.views.asking import asking, page_to_ask_on
from projects import services
from projects.access import Role


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def bounds(request: HttpRequest, project_id: int) -> HttpResponse:
    page = page_to_ask_on(request, project_id)
    context = {
        "uncertainties": [uncertainty_words(page.variant, one) for one in page.study.uncertainties],
        "only_odds": all(one.has_odds for one in page.study.uncertainties),
        "edit_url": page.url("uncertainties"),
    }
    return asking(page, "bounds", BoundsForm, context)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def stages(request: HttpRequest, project_id: int) -> HttpResponse:
    page = page_to_ask_on(request, project_id)
    urls = {"edit_url": "edit-stages", "keep_url": "keep-stage", "ranges_url": "uncertainties"}
    return asking(page, "stages", StagesForm, {name: page.url(route) for name, route in urls.items()})


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def edit_stages(request: HttpRequest, project_id: int) -> HttpResponse:
    page = study_page(request, project_id)
    editor, saved = edit_study(page, ["stages"])
    if saved:
        return redirect(page.url("stages"))
    return page.render("frontend/bounds/edit-stages.html", "stages", {"editor": editor})


@login_required
@require_POST
def keep_stage(request: HttpRequest, project_id: int) -> HttpResponse:
    page, name = study_page(request, project_id, Role.EDITOR), request.POST.get("name", "").strip()
    try:
        with services.locked(page.project) as project:
            study = services.current_study(project)
            document = study.as_json()
            document["stages"] = [*document.get("stages", ()), _stage(study, name)]
            services.save_project(project, signed_in_user(request), document, project.revision, _("Planning stage"))
        messages.success(request, _("Today’s ranges are kept as a stage. Narrow them as planning advances."))
    except InputError as error:
        messages.error(request, _("The stage was not kept. %(why)s") % {"why": error.problems[0].message})
    return redirect(page.url("stages"))


def _stage(study: Study, name: str) -> dict[str, Any]:
    if not study.uncertainties:
        raise InputError.at("uncertainties", _("Give at least one input a range first."))
    name = name or _("Stage %(number)s") % {"number": len(study.stages) + 1}
    stem, taken = slugify(name)[:56].strip("-") or "stage", {stage.key for stage in study.stages}
    key = next(key for key in (f"{stem}-{number}" if number > 1 else stem for number in count(1)) if key not in taken)
    return {"key": key, "name": name, "uncertainties": [one.as_json() for one in study.uncertainties]}


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def register(request: HttpRequest, project_id: int) -> HttpResponse:
    page = study_page(request, project_id)
    editor, saved = edit_study(page, ["risks"])
    if saved:
        return redirect(page.url("register"))
    context: dict[str, Any] = {"editor": editor}
    if page.study.risks:
        result = page.run({"kind": "risk_register"})
        context |= {
            "sentences": register_sentences(result),
            "matrices": risk_matrices(result),
            "classes": [(STYLES[name], label) for name, label in CLASSES.items()],
            "register": register_table(page.variant, result),
        }
    return page.render("frontend/bounds/register.html", "register", context)


urlpatterns = [
    path("studies/<int:project_id>/risk/bounds/", bounds, name="bounds"),
    path("studies/<int:project_id>/risk/stages/", stages, name="stages"),
    path("studies/<int:project_id>/risk/stages/edit/", edit_stages, name="edit-stages"),
    path("studies/<int:project_id>/risk/stages/keep/", keep_stage, name="keep-stage"),
    path("studies/<int:project_id>/risk/register/", register, name="register"),
]
