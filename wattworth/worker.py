"""A Celery worker and the sweep, as threads. The server and `wattworth worker` run the same pair."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from celery.utils.nodenames import anon_nodename
from django.conf import settings
from django.db import close_old_connections

from projects import execution, recovery
from wattworth.celery_app import app

logger = logging.getLogger(__name__)

ALIVE_FILE = "worker-alive"
"""Touched in the data folder at each sweep, for a container's health check."""


@contextmanager
def working() -> Iterator[threading.Thread]:
    """Works out runs, one at a time, for a process that exits when the block ends."""
    controller = app.WorkController(
        hostname=anon_nodename(),
        pool_cls="solo",
        concurrency=1,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    consumer = threading.Thread(target=controller.start, name="worker", daemon=True)
    consumer.start()
    threading.Thread(target=_keep_sweeping, name="sweep", daemon=True).start()
    try:
        yield consumer
    finally:
        execution.hand_back()


def _keep_sweeping() -> None:
    while True:
        try:
            close_old_connections()
            recovery.sweep()
            (settings.DATA_DIR / ALIVE_FILE).touch()
        except Exception as error:  # Whatever failed may work next time, and no run is recovered without sweeps.
            logger.warning("The sweep for interrupted runs failed: %s", error)
        time.sleep(settings.RUN_HEARTBEAT_SECONDS)
