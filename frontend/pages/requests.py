"""What views ask of a request."""

from django.http import HttpRequest, QueryDict
from django.views.decorators.http import require_http_methods

from projects.access import Role

require_safe_or_post = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to. An empty post still binds it."""
    return request.POST if request.method == "POST" else None


def role_needed(request: HttpRequest) -> Role:
    return Role.EDITOR if request.method == "POST" else Role.VIEWER
