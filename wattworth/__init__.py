"""Wiring: settings, URLs, the Celery app and the command."""

import os

# Set before numpy loads. Its threads gain nothing on such thin matrices, and spin as they wait: with them, two workers
# on two cores were five times slower than one.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MKL_NUM_THREADS", "1")
