"""Find runs whose worker died or whose message was lost, and queue them again. Any number of sweeps may overlap."""

from datetime import timedelta

from django.conf import settings
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext as _

from projects.models import Run
from projects.tasks import wake_workers

MISSED_BEATS = 5
MAX_ATTEMPTS = 3
"""A run that kills its worker, say by using up the memory, must not go on to kill every other."""


def sweep() -> None:
    silence = timedelta(seconds=MISSED_BEATS * settings.RUN_HEARTBEAT_SECONDS)
    _recover(Run.objects.filter(Q(heartbeat_at=None) | Q(heartbeat_at__lt=Now() - silence)))


def recover_all() -> None:
    """For the start of the only worker there is: whatever is marked as running was interrupted."""
    _recover(Run.objects.all())


def _recover(silent: QuerySet[Run]) -> None:
    interrupted = silent.filter(status=Run.Status.RUNNING)
    if interrupted.exists():  # An idle installation takes no write lock.
        message = _("The run was interrupted %(count)s times. The server may be short of memory: ask for fewer draws.")
        interrupted.filter(attempt__gte=MAX_ATTEMPTS).update(
            status=Run.Status.FAILED, error=message % {"count": MAX_ATTEMPTS}, finished_at=timezone.now()
        )
        interrupted.filter(attempt__lt=MAX_ATTEMPTS).update(**Run.QUEUED_AGAIN)
    waiting = silent.filter(status=Run.Status.QUEUED)
    if run_ids := list(waiting.order_by("id").values_list("id", flat=True)):
        # A queued run's heartbeat is when it was last sent, so that a long queue is not sent again at every sweep.
        waiting.filter(pk__lte=run_ids[-1]).update(heartbeat_at=Now())
        wake_workers(run_ids)
