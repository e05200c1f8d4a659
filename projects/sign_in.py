"""Check passwords, and slow down whoever guesses them. django-axes counts the failures, by name and address."""

from ipaddress import IPv6Address, IPv6Network, ip_address
from typing import Any

from axes.backends import AxesStandaloneBackend
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.http import HttpRequest

UNKNOWN_ADDRESS = "0.0.0.0"


class ThrottledBackend(ModelBackend, AxesStandaloneBackend):
    """One backend and not two, so that `login(request, user)` need not name one."""

    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **others: Any
    ) -> User | None:
        if request is not None:
            AxesStandaloneBackend.authenticate(self, request, username, password, **others)  # Raises if locked out.
        return super().authenticate(request, username, password, **others)


def client_address(request: HttpRequest) -> str:
    """Whom to count against. Behind a proxy, the web server has already put the visitor's address in its place."""
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return UNKNOWN_ADDRESS
    if not isinstance(address, IPv6Address):
        return str(address)
    # One subscriber has a whole /64, and could guess from each of its addresses in turn.
    return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False).network_address)
