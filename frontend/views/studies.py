from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views import View

from projects.access import projects_for


@login_required
def studies(request: HttpRequest) -> HttpResponse:
    return render(request, "frontend/studies/list.html", {"projects": projects_for(request.user)})


urlpatterns = [
    path("", studies, name="studies"),
    path("studies/<int:project_id>/export.json", View.as_view(), name="export-json"),
    path("studies/<int:project_id>/duplicate/", View.as_view(), name="duplicate"),
    path("studies/<int:project_id>/delete/", View.as_view(), name="delete"),
]
