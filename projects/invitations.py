"""An administrator's invitations: links that each create one account."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from projects.first_start import DeadLinkError
from projects.models import Invitation
from projects.tokens import digest_of, new_secret

LIFETIME = timedelta(days=7)


def open_invitations() -> QuerySet[Invitation]:
    """An invitation lapses with time, and when whoever made it is no longer an administrator."""
    fresh = Invitation.objects.filter(created_at__gt=timezone.now() - LIFETIME)
    return fresh.filter(invited_by__is_active=True, invited_by__is_superuser=True)


def invite(administrator: User, role: str, label: str = "") -> str:
    """The link's secret. This is the only time that it can be read."""
    secret = new_secret()
    Invitation.objects.create(invited_by=administrator, role=role, label=label, digest=digest_of(secret))
    return secret


def invitation_at(secret: str) -> Invitation | None:
    return open_invitations().filter(digest=digest_of(secret)).first()


@transaction.atomic
def accept(invitation: Invitation, username: str, password: str) -> User:
    """Raises `DeadLinkError` for the later of two calls at once."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise DeadLinkError
    return User.objects.create_user(
        username,
        password=password,
        is_staff=invitation.role != Invitation.Role.CONSULTANT,
        is_superuser=invitation.role == Invitation.Role.ADMINISTRATOR,
    )
