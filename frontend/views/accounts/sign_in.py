"""The first account, and signing in and out."""

from typing import Any

from django.contrib.auth import login
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from frontend.pages.requests import posted, require_safe_or_post
from projects import first_start


@never_cache
@sensitive_post_parameters()
@require_safe_or_post
def welcome(request: HttpRequest, secret: str) -> HttpResponse:
    if not first_start.is_live(secret):
        return _dead_link(request)
    form: UserCreationForm = UserCreationForm(posted(request))
    if not form.is_valid():
        return render(request, "frontend/accounts/welcome.html", {"form": form})
    try:
        user = first_start.create_first_account(secret, form.cleaned_data["username"], form.cleaned_data["password1"])
    except first_start.DeadLinkError:
        return _dead_link(request)
    login(request, user)
    return redirect("studies")


def _dead_link(request: HttpRequest) -> HttpResponse:
    context = {"needs_first_account": first_start.needs_first_account()}
    return render(request, "frontend/accounts/dead_link.html", context, status=404)


class SignIn(LoginView):
    template_name = "frontend/accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"needs_first_account": first_start.needs_first_account()}


urlpatterns = [
    path("welcome/<slug:secret>/", welcome, name="welcome"),
    path("login/", SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
]
