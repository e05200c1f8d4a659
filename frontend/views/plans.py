"""The list of expansion plans, and the ways in which a plan joins or leaves it."""

import json

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from appraisal import InputError, Plan, load_plan
from appraisal.examples import example
from appraisal.study.loading import MAX_DOCUMENT_BYTES, read_json
from frontend.editor.editor import Editor
from frontend.forms.plans import ImportPlanForm
from frontend.forms.studies import SearchForm
from frontend.plans.listing import plan_rows
from frontend.plans.page import plan_page
from frontend.study_page import signed_in_user
from frontend.views.study_files import download
from projects import services
from projects.access import Role, projects_for
from projects.models import Project

PLAN = Project.Kind.PLAN
PAGE_SIZE = 25
FIRST_FIELDS = ("name", "currency", "first_year", "last_year", "discount_rate", "demand_gwh", "demand_growth")


@login_required
@require_safe
def plans(request: HttpRequest) -> HttpResponse:
    search = SearchForm(request.GET)
    visible = projects_for(request.user, kind=PLAN).select_related("owner").defer("details", "description", "source")
    listed = Paginator(search.matching(visible), PAGE_SIZE).get_page(request.GET.get("page"))
    deleted = list(_deleted(request).order_by("-deleted_at").only("name", "deleted_at"))
    context = {
        "listed": listed,
        "rows": plan_rows(listed),
        "search": " ".join(search.words),
        "deleted": deleted,
        "just_deleted": next((one for one in deleted if str(one.pk) == request.GET.get("deleted")), None),
    }
    return render(request, "frontend/plans/list.html", context)


def _deleted(request: HttpRequest) -> QuerySet[Project]:
    return projects_for(request.user, Role.OWNER, deleted=True, kind=PLAN)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def new_plan(request: HttpRequest) -> HttpResponse:
    year = timezone.localdate().year + 1
    start = {"format": 1, "currency": "USD", "first_year": year, "last_year": year + 19, "discount_rate": 0.1}
    editor = Editor(Plan, start, FIRST_FIELDS, request.POST)
    try:
        if editor.checked and editor.readable and load_plan(editor.document) and editor.wants_save:
            project = services.create_project(signed_in_user(request), editor.document, kind=PLAN)
            messages.info(request, _("Next, enter the plant that you have, and then the candidates."))
            return redirect("plan-inputs-section", project.pk, "existing")
    except InputError as error:
        editor.refuse(error.problems)
    return render(request, "frontend/plans/new.html", {"editor": editor})


@login_required
@require_POST
def add_example(request: HttpRequest) -> HttpResponse:
    project = services.create_project(signed_in_user(request), example("nile-expansion"), _("Example"), kind=PLAN)
    return redirect("plan", project.pk)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def import_plan(request: HttpRequest) -> HttpResponse:
    form = ImportPlanForm(request.POST, request.FILES) if request.method == "POST" else ImportPlanForm()
    if form.is_valid():
        try:
            document = read_json(form.cleaned_data["file"].read(MAX_DOCUMENT_BYTES + 1))
            return redirect(
                "plan", services.create_project(signed_in_user(request), document, _("Imported"), kind=PLAN).pk
            )
        except InputError as error:
            for problem in error.problems:
                form.add_error(None, str(problem))
    return render(request, "frontend/plans/import.html", {"form": form})


@login_required
@require_safe
def export_plan(request: HttpRequest, project_id: int) -> HttpResponse:
    plan = plan_page(request, project_id).plan
    return download(
        json.dumps(plan.as_json(), indent=1, ensure_ascii=False) + "\n", "application/json", plan.name, "json"
    )


@login_required
@require_POST
def duplicate(request: HttpRequest, project_id: int) -> HttpResponse:
    project = plan_page(request, project_id).project
    messages.success(request, _("This is a copy of “%(name)s”. Rename it under Inputs.") % {"name": project.name})
    return redirect("plan", services.duplicate_project(project, signed_in_user(request)).pk)


@login_required
@require_POST
def delete(request: HttpRequest, project_id: int) -> HttpResponse:
    services.delete_project(plan_page(request, project_id, Role.OWNER).project)
    return redirect(reverse("plans", query={"deleted": project_id}))


@login_required
@require_POST
def restore(request: HttpRequest, project_id: int) -> HttpResponse:
    services.undelete_project(get_object_or_404(_deleted(request), pk=project_id))
    return redirect("plan", project_id)


urlpatterns = [
    path("plans/", plans, name="plans"),
    path("plans/new/", new_plan, name="new-plan"),
    path("plans/example/", add_example, name="add-example-plan"),
    path("plans/import/", import_plan, name="import-plan"),
    path("plans/<int:project_id>/export.json", export_plan, name="export-plan"),
    path("plans/<int:project_id>/duplicate/", duplicate, name="duplicate-plan"),
    path("plans/<int:project_id>/delete/", delete, name="delete-plan"),
    path("plans/<int:project_id>/restore/", restore, name="restore-plan"),
]
