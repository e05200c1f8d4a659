"""The `wattworth` command, with a gate at which a worker waits in mid-run for as long as a file exists.

So a fault strikes in mid-run however fast or busy the machine is. On its way to the gate, each attempt at a run leaves
a file named RUN.ATTEMPT.PROCESS beside it.
"""

import os
import sys
import time
from pathlib import Path

from wattworth.cli import main
from wattworth.startup import start_django


def _add_gate(gate):
    from projects.execution import Attempt

    report = Attempt.report

    def report_at_the_gate(attempt, share_done):
        if 0 < share_done < 1:
            (gate.parent / f"{attempt.run.pk}.{attempt.run.attempt}.{os.getpid()}").touch()
            while gate.exists():
                time.sleep(0.05)
        report(attempt, share_done)

    Attempt.report = report_at_the_gate


if __name__ == "__main__":
    start_django()
    _add_gate(Path(os.environ["GATE"]))
    sys.exit(main())
