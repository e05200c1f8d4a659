"""Runs on real processes, embedded and with PostgreSQL, Redis and separate workers."""

import psycopg
import pytest

import appraisal
from appraisal.examples import example
from tests.support.api import Api, monte_carlo
from tests.support.processes import Installation, wait_for
from tests.support.services import Redis

LONG, LONGEST = monte_carlo(2_000_000), monte_carlo(10_000_000)


@pytest.fixture(scope="module")
def uninterrupted():
    return appraisal.run(example("keto"), LONG)


@pytest.fixture
def redis():
    with Redis() as service:
        yield service


@pytest.fixture
def distributed(tmp_path, postgres, redis):
    urls = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
    with Installation(tmp_path / "data", WATTWORTH_HEARTBEAT_SECONDS="0.5", **urls) as installation:
        yield installation


def stored(installation, columns, run_id):
    with psycopg.connect(installation.environment["DATABASE_URL"]) as connection:
        return connection.execute(f"SELECT {columns} FROM projects_run WHERE id = %s", [run_id]).fetchone()


def check_progress_and_cancel(api):
    run_id = api.start(LONGEST)
    first = api.under_way(run_id)["progress"]
    wait_for(lambda: api.run(run_id)["progress"] > first, "more progress")
    api.cancel(run_id)
    assert api.ended(api.start({}))["result"]["indicators"]["npv"] == pytest.approx(-5_274_476, abs=1)
    cancelled = api.run(run_id)
    assert (cancelled["status"], cancelled["result"]) == ("cancelled", None) and cancelled["progress"] < 1


def test_embedded(tmp_path, uninterrupted):
    # No heartbeat can be missed within this test, so only the recovery at start can finish the runs.
    with Installation(tmp_path / "data", WATTWORTH_HEARTBEAT_SECONDS="1000") as installation:
        server = installation.serve()
        api = Api(server, installation.token())
        check_progress_and_cancel(api)

        interrupted = api.start(LONG)
        waiting = api.start({})
        api.under_way(interrupted)
        server.kill()
        api = Api(installation.serve(), api.token)
        assert api.ended(interrupted)["result"] == uninterrupted
        assert api.ended(waiting)["status"] == "succeeded"


def test_separate_workers(distributed, uninterrupted):
    server = distributed.serve()
    api = Api(server, distributed.token())
    early = api.start({})
    assert api.run(early)["status"] == "queued"
    worker = distributed.worker()
    assert api.ended(early)["status"] == "succeeded"
    check_progress_and_cancel(api)

    interrupted = api.start(LONG)
    api.under_way(interrupted)
    worker.kill()
    server.kill()
    workers = [distributed.worker(), distributed.worker()]
    api = Api(distributed.serve(), api.token)
    assert api.ended(interrupted)["result"] == uninterrupted
    assert stored(distributed, "attempt", interrupted) == (2,)

    side_by_side = [api.start(LONGEST), api.start(LONGEST)]
    wait_for(lambda: all(api.run(one)["status"] == "running" for one in side_by_side), "two runs at once")
    for one in workers:
        one.popen.terminate()
    assert [one.popen.wait() for one in workers] == [0, 0]
    assert "queued" in [api.run(one)["status"] for one in side_by_side]
