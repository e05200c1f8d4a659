"""The rows of the list of plans."""

from collections.abc import Iterable
from typing import Any

from django.db.models import F

from projects import services
from projects.models import Project, Run

SOLVED = ("feasible", "cost", "first_short_year")


def plan_rows(projects: Iterable[Project]) -> list[dict[str, Any]]:
    """Each plan with its summary. A large plan's results are those of its latest run, if that is up to date."""
    summaries = {project: services.summary_of(project) for project in projects}
    large = [project for project, summary in summaries.items() if summary["feasible"] is None]
    runs = Run.objects.filter(
        project__in=large, kind="expansion", revision=F("project__revision"), status=Run.Status.SUCCEEDED
    )
    found = runs.order_by("id").values_list("project", *(f"result__{name}" for name in SOLVED))
    latest = {project_id: dict(zip(SOLVED, values, strict=True)) for project_id, *values in found}
    return [{"project": one, "summary": summary | latest.get(one.pk, {})} for one, summary in summaries.items()]
