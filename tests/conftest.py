"""The standing cast and their studies, and the rules of the whole suite."""

import os

import pytest

from appraisal.examples import example
from projects import execution, services
from projects.models import Run


@pytest.fixture
def keto():
    return example("keto")


@pytest.fixture
def owner(django_user_model):
    return django_user_model.objects.create_user("owner")


@pytest.fixture
def outsider(django_user_model):
    return django_user_model.objects.create_user("outsider")


@pytest.fixture
def project(owner, keto):
    return services.create_project(owner, keto)


@pytest.fixture
def signed_in(client, owner):
    client.force_login(owner)
    return client


@pytest.fixture
def finish_runs(db):
    """Runs stay queued in tests. Calling this works them all out, here and now."""

    def finish():
        for run_id in Run.objects.filter(status=Run.Status.QUEUED).order_by("id").values_list("id", flat=True):
            execution.execute(run_id)

    return finish


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db"} & set(item.fixturenames):
            item.add_marker("database")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _without_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _without_skips_in_ci((yield))


def _without_skips_in_ci(report):
    if report.skipped and os.environ.get("CI") == "true" and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"Nothing may be skipped in CI. {report.longrepr[-1]}"
    return report
