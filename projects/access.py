"""Who may touch what. Every page, API route and admin list finds its objects here."""

from enum import IntEnum

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from projects.models import Project, Run, Share

Visitor = User | AnonymousUser


class Role(IntEnum):
    """What an action needs. Each role may do all that the lower ones may."""

    VIEWER = 1
    EDITOR = 2
    OWNER = 3


SHARED_ROLES = {Share.Role.VIEWER: Role.VIEWER, Share.Role.EDITOR: Role.EDITOR}


def signed_in_user(request: HttpRequest) -> User:
    assert isinstance(request.user, User), "This view must require signing in."
    return request.user


def projects_for(
    user: Visitor, need: Role = Role.VIEWER, *, deleted: bool = False, kind: str | None = Project.Kind.STUDY
) -> QuerySet[Project]:
    """The projects in which a user has at least this role: studies, unless another `kind` is named, or None for all."""
    if not user.is_authenticated:
        return Project.objects.none()
    granted = Q(owner=user)
    if roles := [name for name, role in SHARED_ROLES.items() if role >= need and not deleted]:
        granted |= Q(pk__in=Share.objects.filter(user=user, role__in=roles).values("project"))
    return Project.objects.filter(
        granted, deleted_at__isnull=not deleted, kind__in=[kind] if kind else Project.Kind.values
    )


def role_in(project: Project, user: Visitor) -> Role:
    """Of a user who can see the project."""
    if project.owner_id == user.pk:
        return Role.OWNER
    return Role.EDITOR if project.shares.filter(user=user.pk, role=Share.Role.EDITOR).exists() else Role.VIEWER


def get_project(
    user: Visitor, project_id: int, need: Role = Role.VIEWER, *, kind: str | None = Project.Kind.STUDY
) -> Project:
    """Someone else's project is a 404, so that its existence is not given away. Too low a role is a 403."""
    project = get_object_or_404(projects_for(user, kind=kind), pk=project_id)
    _require(need, project, user)
    return project


def _require(need: Role, project: Project, user: Visitor) -> None:
    if need > Role.VIEWER and role_in(project, user) < need:
        raise PermissionDenied


def runs_for(user: Visitor, need: Role = Role.VIEWER) -> QuerySet[Run]:
    return Run.objects.filter(project__in=projects_for(user, need, kind=None)).select_related("project")


def get_run(user: Visitor, run_id: int, need: Role = Role.VIEWER) -> Run:
    run = get_object_or_404(runs_for(user), pk=run_id)
    _require(need, run.project, user)
    return run
