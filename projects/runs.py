"""Start, cancel and repeat runs. `projects.execution` works them out, and `projects.recovery` finds lost ones."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

import appraisal
from projects.kinds import KINDS
from projects.models import Project, Run
from projects.services import current_document
from projects.tasks import wake_workers

RUNS_SEARCHED = 200
OWN_UNLESS_GIVEN = ("uncertainties", "correlations", "stages", "offer")
"""What an analysis takes from its study, unless it brings its own."""


class TooManyRunsError(appraisal.InputError):
    """The user's share of the queue is full. As an `InputError`, it is shown by every page that starts a run."""


def start_run(project: Project, user: User, analysis: Mapping[str, Any]) -> Run:
    """Queue an analysis of the project as it stands. Raises `appraisal.InputError` if the two do not fit."""
    return _queued(project, user, project.revision, current_document(project), analysis)


def repeat_run(run: Run, user: User) -> Run:
    """Queue the same analysis of the same snapshot, whatever has become of the project since."""
    return _queued(run.project, user, run.revision, run.snapshot, run.analysis)


def cancel_run(run: Run) -> Run:
    """A run that has already ended stays as it ended. A worker notices at the end of its current chunk."""
    unfinished = Run.objects.filter(pk=run.pk, status__in=Run.UNFINISHED)
    unfinished.update(status=Run.Status.CANCELLED, finished_at=timezone.now())
    run.refresh_from_db()
    return run


def _queued(project: Project, user: User, revision: int, snapshot: Any, analysis: Mapping[str, Any]) -> Run:
    engine = KINDS[project.kind]
    checked = engine.check(engine.load(snapshot), analysis)
    with _room_in_the_queue(user):
        run = Run.objects.create(
            project=project,
            requested_by=user,
            revision=revision,
            snapshot=snapshot,
            kind=checked.kind,
            analysis={"kind": checked.kind} | checked.as_json(),
            seed=getattr(checked, "seed", None),
            engine_version=appraisal.__version__,
        )
    transaction.on_commit(partial(wake_workers, [run.pk]))
    return run


@contextmanager
def _room_in_the_queue(user: User) -> Iterator[None]:
    with transaction.atomic():
        # Requests made at once take turns on the user's row, so each counts the runs of those before it.
        User.objects.select_for_update(no_key=True).get(pk=user.pk)
        unfinished = Run.objects.filter(requested_by=user, status__in=Run.UNFINISHED).count()
        if 0 < settings.MAX_UNFINISHED_RUNS <= unfinished:
            message = _("You have reached the limit of unfinished runs, %(most)s. Wait for one to end, or cancel one.")
            raise TooManyRunsError.at("", message % {"most": settings.MAX_UNFINISHED_RUNS}, "too_many_runs")
        yield


def standing_answer(project: Project, scenario: str | None, kind: str) -> tuple[dict[str, Any], Any] | None:
    """The analysis and result of the latest finished run, if nothing but the notes has changed since."""
    run = latest_plain_run(project.runs.filter(kind=kind, status=Run.Status.SUCCEEDED), scenario)
    if run is None or run.engine_version != appraisal.__version__:
        return None
    is_same = run.snapshot | {"notes": ""} == current_document(project) | {"notes": ""}
    return (run.analysis, run.result) if is_same else None


def latest_plain_run(runs: QuerySet[Run], scenario: str | None) -> Run | None:
    """Of the project's own inputs under a scenario. The API can ask for others, which only the list of runs shows."""
    for run_id, analysis in runs.values_list("pk", "analysis")[:RUNS_SEARCHED]:
        is_plain = not analysis.get("changes") and all(analysis.get(name) is None for name in OWN_UNLESS_GIVEN)
        if is_plain and analysis.get("scenario") == scenario:
            return runs.get(pk=run_id)
    return None
