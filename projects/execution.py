"""Work out one run. Every write names the attempt that makes it, so a worker that lost its run changes nothing."""

import json
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models import F
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext as _

import appraisal
from projects.kinds import KINDS
from projects.models import Run

logger = logging.getLogger(__name__)

PROGRESS_EVERY_SECONDS = 0.25


class LostRunError(Exception):
    """The run was cancelled, deleted or handed to another worker."""


class DeadlineError(Exception):
    """The run has taken longer than the time limit."""


class Attempt:
    """One worker's hold on a run."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._reported_at = time.monotonic()
        self._deadline = self._reported_at + settings.RUN_TIME_LIMIT_SECONDS

    def write(self, **columns: Any) -> bool:
        """Whether the run was still this attempt's to write to."""
        held = Run.objects.filter(pk=self.run.pk, status=Run.Status.RUNNING, attempt=self.run.attempt)
        return bool(held.update(**columns))

    def report(self, share_done: float) -> None:
        """The engine calls this between chunks, which is the only place where it can be stopped."""
        now = time.monotonic()
        if now > self._deadline:
            raise DeadlineError
        if now - self._reported_at >= PROGRESS_EVERY_SECONDS:
            with _surviving_outage():
                if not self.write(progress=share_done):
                    raise LostRunError
            self._reported_at = time.monotonic()


_in_hand: set[Attempt] = set()


def execute(run_id: int) -> None:
    """Does nothing unless the run is queued."""
    attempt = claim(run_id)
    if attempt is None:
        return
    _in_hand.add(attempt)
    try:
        with _heartbeat(attempt):
            _finish(attempt, _outcome(attempt))
    except LostRunError:
        pass
    finally:
        _in_hand.discard(attempt)


def claim(run_id: int) -> Attempt | None:
    """Of any number of workers that try, one gets the run."""
    with transaction.atomic():  # The row stays locked until its attempt number is read back.
        won = Run.objects.filter(pk=run_id, status=Run.Status.QUEUED).update(
            status=Run.Status.RUNNING,
            attempt=F("attempt") + 1,
            started_at=timezone.now(),
            heartbeat_at=Now(),
            engine_version=appraisal.__version__,
        )
        return Attempt(Run.objects.select_related("project").get(pk=run_id)) if won else None


def hand_back() -> None:
    """Return this process's runs to the queue as it stops, so that no one has to wait for a missed heartbeat."""
    for attempt in _in_hand.copy():
        with _surviving_outage():
            attempt.write(**Run.QUEUED_AGAIN)


def _outcome(attempt: Attempt) -> dict[str, Any]:
    try:
        result = KINDS[attempt.run.project.kind].run(
            attempt.run.snapshot, attempt.run.analysis, progress=attempt.report
        )
        json.dumps(result, allow_nan=False)  # A result that cannot be stored is a fault, not an outage to retry.
    except LostRunError:
        raise
    except appraisal.InputError as error:
        return _failure(str(error))
    except DeadlineError:
        message = _("The run was stopped at the time limit of %(seconds)g seconds. Ask for fewer draws or values.")
        return _failure(message % {"seconds": settings.RUN_TIME_LIMIT_SECONDS})
    except MemoryError:
        return _failure(_("The run needs more memory than the server has. Ask for fewer draws or indicators."))
    except Exception:
        logger.exception("Run %s failed.", attempt.run.pk)
        return _failure(_("The run met a fault in Wattworth. The server's log has the details."))
    return {"status": Run.Status.SUCCEEDED, "progress": 1, "result": result}


def _failure(message: str) -> dict[str, Any]:
    return {"status": Run.Status.FAILED, "error": message}


def _finish(attempt: Attempt, outcome: dict[str, Any]) -> None:
    # The second try has a new connection. If that fails too, the heartbeat stops and a sweep queues the run again.
    for _try in range(2):
        with _surviving_outage():
            attempt.write(**outcome, finished_at=timezone.now())
            return


@contextmanager
def _heartbeat(attempt: Attempt) -> Iterator[None]:
    """A thread beats, since one step of the engine may outlast many beats. Times are by the database's clock."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(settings.RUN_HEARTBEAT_SECONDS):
            with _surviving_outage():
                attempt.write(heartbeat_at=Now())
        connection.close()

    thread = threading.Thread(target=beat, name="heartbeat", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@contextmanager
def _surviving_outage() -> Iterator[None]:
    """Work in progress is worth more than a write that can be made again."""
    try:
        yield
    except DatabaseError as error:
        logger.warning("A run could not be written to the database: %s", error)
        connection.close_if_unusable_or_obsolete()
