"""The standing cast and their studies."""

import pytest

from appraisal.examples import example
from projects import services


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
