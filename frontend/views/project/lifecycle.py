"""Duplicate, delete and restore a study or a plan."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects import services
from projects.access import Role, get_project, projects_for, signed_in_user
from projects.models import Project

STUDY, PLAN = Project.Kind.STUDY, Project.Kind.PLAN


@login_required
@require_POST
def duplicate(request: HttpRequest, project_id: int, kind: str) -> HttpResponse:
    project = get_project(request.user, project_id, kind=kind)
    copy = services.duplicate_project(project, signed_in_user(request))
    messages.success(request, _("This is a copy of “%(name)s”. Rename it under Inputs.") % {"name": project.name})
    return redirect("plan" if kind == PLAN else "overview", copy.pk)


@login_required
@require_POST
def delete(request: HttpRequest, project_id: int, kind: str) -> HttpResponse:
    services.delete_project(get_project(request.user, project_id, Role.OWNER, kind=kind))
    return redirect(reverse("plans" if kind == PLAN else "studies", query={"deleted": project_id}))


@login_required
@require_POST
def restore(request: HttpRequest, project_id: int, kind: str) -> HttpResponse:
    project = get_object_or_404(projects_for(request.user, Role.OWNER, deleted=True, kind=kind), pk=project_id)
    services.undelete_project(project)
    if kind == PLAN:
        return redirect("plan", project_id)
    messages.success(request, _("“%(name)s” is back, with its revisions and runs.") % {"name": project.name})
    return redirect("studies")


urlpatterns = [
    path("studies/<int:project_id>/duplicate/", duplicate, {"kind": STUDY}, name="duplicate"),
    path("studies/<int:project_id>/delete/", delete, {"kind": STUDY}, name="delete"),
    path("studies/<int:project_id>/restore/", restore, {"kind": STUDY}, name="restore"),
    path("plans/<int:project_id>/duplicate/", duplicate, {"kind": PLAN}, name="duplicate-plan"),
    path("plans/<int:project_id>/delete/", delete, {"kind": PLAN}, name="delete-plan"),
    path("plans/<int:project_id>/restore/", restore, {"kind": PLAN}, name="restore-plan"),
]
