from datetime import timedelta

import pytest
from django.utils import timezone

from projects import execution, recovery, runs, tasks
from projects.models import Run


@pytest.fixture
def run(project, owner):
    return runs.start_run(project, owner, {})


@pytest.fixture
def sent(monkeypatch):
    run_ids = []
    monkeypatch.setattr(tasks.execute_run, "delay", run_ids.append)
    return run_ids


def fall_silent():
    Run.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=1))


def test_a_run_with_a_fresh_heartbeat_is_left_alone(run, sent):
    execution.claim(run.pk)
    recovery.sweep()
    assert (Run.objects.get().status, sent) == ("running", [])


def test_a_silent_run_is_queued_and_sent_again(run, sent):
    execution.claim(run.pk).write(progress=0.5)
    fall_silent()
    recovery.sweep()
    assert (Run.objects.values_list("status", "progress").get(), sent) == (("queued", 0), [run.pk])


def test_a_waiting_run_is_sent_again_but_not_at_every_sweep(run, sent):
    recovery.sweep()
    recovery.sweep()
    assert sent == [run.pk]
    fall_silent()
    recovery.sweep()
    assert sent == [run.pk, run.pk]


def test_a_run_that_keeps_killing_its_worker_fails(run, sent):
    while execution.claim(run.pk) and len(sent) < 10:
        recovery.recover_all()
    run.refresh_from_db()
    assert (run.status, run.attempt) == ("failed", 3)
    assert "interrupted 3 times" in run.error


def test_ended_runs_stay_ended(run, project, owner, sent, finish_runs):
    finish_runs()
    runs.cancel_run(runs.start_run(project, owner, {}))
    recovery.recover_all()
    assert ([one.status for one in Run.objects.all()], sent) == (["cancelled", "succeeded"], [])
