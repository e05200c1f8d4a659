"""Recognise the caller by a bearer token."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from projects.tokens import user_of


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, None] | None:
        scheme, _space, token = request.headers.get("Authorization", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            return None
        user = user_of(token.strip())
        if user is None:
            raise AuthenticationFailed(
                _("This token is unknown or revoked. Make a new one with 'wattworth token NAME'.")
            )
        return user, None

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer realm="Wattworth"'


def caller(request: Request) -> User:
    assert isinstance(request.user, User), "This view needs IsAuthenticated."
    return request.user
