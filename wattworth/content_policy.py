"""The Content Security Policy of every response: a browser runs no script but the server's own files."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

HEADER = "Content-Security-Policy"
POLICY = "; ".join(
    [
        "default-src 'self'",
        "style-src 'self' 'unsafe-inline'",  # Plotly and Swagger UI style their elements inline.
        "img-src 'self' data: blob:",  # Plotly saves a chart as a picture through these.
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
)

Handler = Callable[[HttpRequest], HttpResponseBase]


def middleware(get_response: Handler) -> Handler:
    def with_policy(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response[HEADER] = POLICY
        return response

    return with_policy
