"""The documents of a study or a plan, from the Export menu and from the API."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.views import APIView

from appraisal import InputError
from appraisal.study.specs import printable
from frontend.plans.page import plan_page
from frontend.reports.formats import FORMATS
from frontend.reports.report.word import word_document
from frontend.results.variant import Variant
from frontend.study_page import study_page
from frontend.views.reports import origin_of, report_of_plan
from frontend.views.study_files import download
from projects import services
from projects.access import get_project
from projects.api.authentication import caller
from projects.models import Project


def _document(project: Project, variant: Variant, extension: str) -> HttpResponse:
    chosen = FORMATS[extension]
    title = f"{project.name} {variant.scenario or ''}"
    return download(chosen.build(variant, origin_of(project, variant.scenario)), chosen.content_type, title, extension)


@login_required
@require_safe
def export(request: HttpRequest, project_id: int, extension: str) -> HttpResponse:
    if extension not in FORMATS:
        raise Http404
    page = study_page(request, project_id)
    if page.scenario_key != (request.GET.get("scenario") or None):
        return redirect(page.url("overview"))  # Which says why. A file of the base case would be taken for it.
    try:
        return _document(page.project, page.variant, extension)
    except InputError as error:
        reason = " ".join(problem.message for problem in error.problems)
        messages.error(request, _("This study cannot be exported. %(why)s") % {"why": reason})
        return redirect(page.url("inputs"))


def _plan_document(project: Project) -> HttpResponse:
    return download(word_document(report_of_plan(project)), FORMATS["docx"].content_type, project.name, "docx")


@login_required
@require_safe
def export_plan(request: HttpRequest, project_id: int) -> HttpResponse:
    return _plan_document(plan_page(request, project_id).project)


class _RefusalsInJson(DefaultContentNegotiation):
    """A caller may well accept only the document's own type."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


def _api_view(extension: str) -> type[APIView]:
    class Export(APIView):
        content_negotiation_class = _RefusalsInJson

        @extend_schema(
            summary=f"Export a project: {FORMATS[extension].label}",
            operation_id=f"projects_export_{extension}",
            parameters=[OpenApiParameter("scenario", str, description="A scenario's key. If empty, the base case.")],
            responses={(200, FORMATS[extension].content_type): OpenApiTypes.BINARY},
        )
        def get(self, request: Request, project_id: int) -> HttpResponse:
            """The file is made from the latest revision."""
            project = get_project(caller(request), project_id)
            scenario = printable(request.query_params.get("scenario", "")[:100]) or None
            return _document(project, Variant(services.current_study(project), scenario), extension)

    return Export


class PlanExport(APIView):
    content_negotiation_class = _RefusalsInJson

    @extend_schema(
        summary="Export a plan: Report (Word)",
        operation_id="plans_export_docx",
        responses={(200, FORMATS["docx"].content_type): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, project_id: int) -> HttpResponse:
        return _plan_document(get_project(caller(request), project_id, kind=Project.Kind.PLAN))


urlpatterns = [
    path("studies/<int:project_id>/export/<slug:extension>/", export, name="export"),
    path("plans/<int:project_id>/export/docx/", export_plan, name="export-plan-report"),
]

api_urlpatterns = [
    *(
        path(f"api/v1/projects/<int:project_id>/export/{one}/", _api_view(one).as_view(), name=f"api-export-{one}")
        for one in FORMATS
    ),
    path("api/v1/plans/<int:project_id>/export/docx/", PlanExport.as_view(), name="api-export-plan"),
]
