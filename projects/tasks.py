"""The Celery task. Its message is only a run's id, so losing it or getting it twice does no harm."""

import logging
from collections.abc import Iterable

from celery import shared_task
from django.db import close_old_connections

from projects import execution

logger = logging.getLogger(__name__)


@shared_task(name="wattworth.execute_run")
def execute_run(run_id: int) -> None:
    close_old_connections()  # The database may have restarted while this worker was idle.
    execution.execute(run_id)


def wake_workers(run_ids: Iterable[int]) -> None:
    """If the broker does not answer, the runs stay queued and a later sweep sends them again."""
    try:
        for run_id in run_ids:
            execute_run.delay(run_id)
    except Exception as error:  # Kombu wraps some of a transport's errors and lets others through.
        logger.warning("The broker did not answer, so runs wait in the queue: %s", error)
