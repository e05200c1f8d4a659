"""Issue and recognise API tokens."""

import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone

from projects.models import ApiToken

LAST_USE_PRECISION = timedelta(minutes=5)


def issue_token(user: User, name: str = "") -> str:
    """A new token. This is the only time that it can be read."""
    token = "ww_" + new_secret()
    ApiToken.objects.create(user=user, name=name, prefix=token[:9], digest=digest_of(token))
    return token


def user_of(token: str) -> User | None:
    found = ApiToken.objects.select_related("user").filter(digest=digest_of(token), user__is_active=True).first()
    if found is None:
        return None
    now = timezone.now()
    if found.last_used_at is None or now - found.last_used_at > LAST_USE_PRECISION:
        ApiToken.objects.filter(pk=found.pk).update(last_used_at=now)
    return found.user


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest_of(token: str) -> str:
    # A token has 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
