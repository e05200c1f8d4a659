"""A study in and out as a JSON file."""

import json

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from appraisal import InputError
from appraisal.errors import Problem
from appraisal.study.loading import MAX_DOCUMENT_BYTES, read_json
from frontend.forms.studies import ImportForm
from frontend.study_page import signed_in_user
from projects import services
from projects.access import get_project

MOST_FAULTS_SHOWN = 50


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def import_study(request: HttpRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    faults: tuple[Problem, ...] = ()
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            document = read_json(file.read(MAX_DOCUMENT_BYTES + 1))
            project = services.create_project(signed_in_user(request), document, _("Imported"))
        except InputError as error:
            faults = error.problems
        else:
            messages.success(request, _("Imported from %(file)s.") % {"file": file.name})
            return redirect("overview", project.pk)
    context = {"form": form, "faults": faults[:MOST_FAULTS_SHOWN], "more": len(faults[MOST_FAULTS_SHOWN:])}
    return render(request, "frontend/studies/import.html", context)


@login_required
@require_safe
def export_json(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request.user, project_id)
    # Through the study, because PostgreSQL does not keep the order of a document's fields.
    text = json.dumps(services.current_study(project).as_json(), indent=1, ensure_ascii=False) + "\n"
    return download(text, "application/json", project.name, "json")


def download(content: str | bytes, content_type: str, title: str, extension: str) -> HttpResponse:
    """A file named after a title, in letters, digits and hyphens only."""
    stem = slugify(title, allow_unicode=True)[:60].strip("-") or "study"
    disposition = content_disposition_header(as_attachment=True, filename=f"{stem}.{extension}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


urlpatterns = [
    path("studies/import/", import_study, name="import-study"),
    path("studies/<int:project_id>/export.json", export_json, name="export-json"),
]
