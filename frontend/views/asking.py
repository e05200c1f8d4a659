"""A page that starts one kind of run from a form, and shows the latest."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from appraisal import InputError
from appraisal.study.section import kind_of
from frontend.forms.questions import QuestionForm
from frontend.study_page import StudyPage, signed_in_user, study_page
from frontend.views.runs import latest_run, run_panel
from projects.access import Role
from projects.runs import start_run


def page_to_ask_on(request: HttpRequest, project_id: int) -> StudyPage:
    return study_page(request, project_id, Role.EDITOR if request.method == "POST" else Role.VIEWER)


def asking(page: StudyPage, route: str, form_class: type[QuestionForm], context: Mapping[str, Any]) -> HttpResponse:
    """The template is named after the route."""
    request, run = page.request, latest_run(page, kind_of(form_class.question))
    form = form_class(
        page.variant.inputs, request.POST if request.method == "POST" else None, run.analysis if run else {}
    )
    # Where the scenario cannot be used the page says why. The base case was not asked for.
    is_as_asked = page.scenario is not None or not request.GET.get("scenario")
    if form.is_valid() and is_as_asked:
        try:
            start_run(page.project, signed_in_user(request), form.analysis(page.scenario_key))
            return redirect(page.url(route))
        except InputError as error:
            _refuse(page, form, error)
    shown = {"form": form, **context, **(run_panel(run, route) if run else {})}
    return page.render(f"frontend/bounds/{route}.html", route, shown)


def _refuse(page: StudyPage, form: QuestionForm, error: InputError) -> None:
    titles = {("uncertainties", one.key): one.title for one in page.study.uncertainties}
    for problem in error.problems:
        title = titles.get(tuple(problem.path.split(".")[:2]))  # type: ignore[arg-type]
        field = problem.path if problem.path in form.fields else None
        form.add_error(field, f"“{title}”: {problem.message}" if title else problem.message)
