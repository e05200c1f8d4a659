"""The standing cast and their studies."""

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
