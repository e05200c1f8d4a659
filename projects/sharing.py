"""Share a project with colleagues and clients. Callers have checked that its owner is asking."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from appraisal import InputError
from projects import services
from projects.models import ClientLink, Project, Share
from projects.tokens import digest_of, new_secret


def colleagues_for(project: Project) -> QuerySet[User]:
    return User.objects.filter(is_active=True).exclude(pk=project.owner_id).order_by("username")


def share(project: Project, user: User, role: str) -> Share:
    """Also changes the role of someone who has one."""
    if user.pk == project.owner_id:
        raise InputError.at("username", _("This is the owner, who may already do everything."))
    return Share.objects.update_or_create(project=project, user=user, defaults={"role": role})[0]


@transaction.atomic
def hand_over(project: Project, user: User) -> None:
    """The old owner stays on as an editor, until the new one says otherwise."""
    former = project.owner
    services.transfer_project(project, user)
    project.refresh_from_db()
    share(project, former, Share.Role.EDITOR)


def create_link(project: Project, label: str = "") -> tuple[ClientLink, str]:
    """The link and its secret. This is the only time that the secret can be read."""
    secret = new_secret()
    return ClientLink.objects.create(project=project, label=label, digest=digest_of(secret)), secret


def linked_project(secret: str) -> Project | None:
    """A link dies with its project, and with its owner's account."""
    return Project.objects.filter(
        client_links__digest=digest_of(secret), deleted_at=None, owner__is_active=True
    ).first()
