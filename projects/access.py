"""Who may touch what. Every page, API route and admin list finds its objects here."""

from enum import IntEnum

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from projects.models import Project, Run

Visitor = User | AnonymousUser


class Role(IntEnum):
    """What an action needs. Each role may do all that the lower ones may."""

    VIEWER = 1
    EDITOR = 2
    OWNER = 3


def projects_for(
    user: Visitor, need: Role = Role.VIEWER, *, deleted: bool = False, kind: str | None = Project.Kind.STUDY
) -> QuerySet[Project]:
    """The projects in which a user has at least this role: studies, unless another `kind` is named, or None for all."""
    if not user.is_authenticated:
        return Project.objects.none()
    return Project.objects.filter(
        owner=user, deleted_at__isnull=not deleted, kind__in=[kind] if kind else Project.Kind.values
    )


def get_project(
    user: Visitor, project_id: int, need: Role = Role.VIEWER, *, kind: str | None = Project.Kind.STUDY
) -> Project:
    """Someone else's project is a 404, so that its existence is not given away."""
    return get_object_or_404(projects_for(user, need, kind=kind), pk=project_id)


def runs_for(user: Visitor, need: Role = Role.VIEWER) -> QuerySet[Run]:
    return Run.objects.filter(project__in=projects_for(user, need, kind=None)).select_related("project")


def get_run(user: Visitor, run_id: int, need: Role = Role.VIEWER) -> Run:
    return get_object_or_404(runs_for(user, need), pk=run_id)
