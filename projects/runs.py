"""Start, cancel and repeat runs. `projects.execution` works them out, and `projects.recovery` finds lost ones."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

import appraisal
from projects.kinds import KINDS
from projects.models import Project, Run
from projects.services import current_document
from projects.tasks import wake_workers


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
