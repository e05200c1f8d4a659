"""The one-time link that creates the first account. Its secret lies in the data folder until it is used."""

import secrets
from pathlib import Path

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare


class DeadLinkError(Exception):
    """The link is not the one that the console printed, or there is an account already."""


def needs_first_account() -> bool:
    """Users who have only an API token cannot sign in, so they do not count."""
    with_password = User.objects.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exclude(password="")
    return not with_password.filter(is_active=True).exists()


def setup_path() -> str | None:
    """The link's path, which outlasts a restart; None once someone can sign in."""
    if not needs_first_account():
        _secret_file().unlink(missing_ok=True)
        return None
    if not _secret():
        _secret_file().touch(mode=0o600)
        _secret_file().write_text(secrets.token_urlsafe(32), encoding="ascii")
    return reverse("welcome", args=[_secret()])


def is_live(secret: str) -> bool:
    return bool(secret) and constant_time_compare(secret, _secret()) and needs_first_account()


def create_first_account(secret: str, username: str, password: str) -> User:
    """A superuser. Raises `DeadLinkError`, as it does for the later of two calls at once."""
    with transaction.atomic():
        # There is no user's row to lock yet, so rivals queue on a row that every database has.
        ContentType.objects.select_for_update().get(app_label="auth", model="user")
        if not is_live(secret):
            raise DeadLinkError
        user = User.objects.create_superuser(username, password=password)
    _secret_file().unlink(missing_ok=True)
    return user


def _secret_file() -> Path:
    return Path(settings.DATA_DIR) / "first-account-link"


def _secret() -> str:
    try:
        return _secret_file().read_text(encoding="ascii")
    except FileNotFoundError:
        return ""
