"""Limit the requests in any sixty seconds. The counts are in the server's memory, so they need no other service."""

import threading
from math import ceil
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.throttling import SimpleRateThrottle

from projects.sign_in import client_address

SCHEMA_REQUESTS_PER_MINUTE = 60

_counting = threading.Lock()


class TooManyRequestsError(APIException):
    status_code = 429
    default_code = "throttled"

    def __init__(self, limit: int, wait_seconds: float) -> None:
        self.wait = max(1, ceil(wait_seconds))  # The framework sends it as Retry-After.
        message = _("The limit is %(limit)s requests a minute. Wait %(seconds)s s, then send this one again.")
        super().__init__(message % {"limit": f"{limit:,}", "seconds": self.wait})


class PerUser(SimpleRateThrottle):
    """All of a user's tokens share one allowance."""

    def get_rate(self) -> str | None:
        return f"{settings.API_REQUESTS_PER_MINUTE}/minute" if settings.API_REQUESTS_PER_MINUTE else None

    def get_cache_key(self, request: Request, view: Any) -> str:
        return f"requests-of-{request.user.pk}"

    def allow_request(self, request: Request, view: Any) -> bool:
        with _counting:  # The framework reads a count and writes it back, which would lose requests made at once.
            return super().allow_request(request, view)

    def throttle_failure(self) -> bool:
        raise TooManyRequestsError(len(self.history), self.wait() or 0)


class SchemaPerAddress(PerUser):
    """The schema is open to anyone, and costly to build."""

    def get_rate(self) -> str:
        return f"{SCHEMA_REQUESTS_PER_MINUTE}/minute"

    def get_cache_key(self, request: Request, view: Any) -> str:
        return f"requests-from-{client_address(request)}"
