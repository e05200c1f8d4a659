"""The Risk tab's Sensitivity page."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.urls import path

from frontend.forms.questions import SensitivityForm
from frontend.pages.asking import asking
from frontend.pages.requests import require_safe_or_post
from frontend.pages.study import study_page


@login_required
@require_safe_or_post
def sensitivity(request: HttpRequest, project_id: int) -> HttpResponse:
    return asking(study_page(request, project_id), "sensitivity", SensitivityForm, {})


urlpatterns = [
    path("studies/<int:project_id>/risk/sensitivity/", sensitivity, name="sensitivity"),
]
