"""The first account, signing in and out, and the account page."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import PasswordChangeForm, UserCreationForm
from django.contrib.auth.views import LoginView, LogoutView
from django.forms import modelform_factory
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from frontend.study_page import signed_in_user
from projects import first_start
from projects.models import ApiToken
from projects.tokens import issue_token

TokenForm = modelform_factory(ApiToken, fields=["name"])


@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def welcome(request: HttpRequest, secret: str) -> HttpResponse:
    if not first_start.is_live(secret):
        return _dead_link(request)
    form: UserCreationForm = UserCreationForm(request.POST if request.method == "POST" else None)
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


@login_required
@require_safe
def account(request: HttpRequest) -> HttpResponse:
    return _account_page(request)


@login_required
@sensitive_post_parameters()
@require_POST
def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(signed_in_user(request), request.POST)
    if not form.is_valid():
        return _account_page(request, password_form=form)
    update_session_auth_hash(request, form.save())
    messages.success(request, _("Your password is changed, and your other browsers are signed out."))
    return redirect("account")


@login_required
@never_cache
@require_POST
def create_token(request: HttpRequest) -> HttpResponse:
    """Answers without a redirect, so that the token is never kept in a session or a cookie."""
    form = TokenForm(request.POST)
    if not form.is_valid():
        return _account_page(request, token_form=form)
    return _account_page(request, new_token=issue_token(signed_in_user(request), form.cleaned_data["name"]))


@login_required
@require_POST
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(signed_in_user(request).api_tokens, pk=token_id)
    token.delete()
    messages.success(request, _("The token %(token)s no longer works.") % {"token": token.name or token})
    return redirect("account")


def _account_page(request: HttpRequest, **context: Any) -> HttpResponse:
    user = signed_in_user(request)
    password_form = PasswordChangeForm(user)
    password_form.fields["old_password"].widget.attrs.pop("autofocus")
    blank = {"password_form": password_form, "token_form": TokenForm(), "tokens": user.api_tokens.all()}
    return render(request, "frontend/accounts/account.html", blank | context)


urlpatterns = [
    path("welcome/<slug:secret>/", welcome, name="welcome"),
    path("login/", SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("account/", account, name="account"),
    path("account/password/", change_password, name="change-password"),
    path("account/tokens/", create_token, name="create-token"),
    path("account/tokens/<int:token_id>/revoke/", revoke_token, name="revoke-token"),
]
