import pytest
from rest_framework.test import APIClient

from projects.tokens import issue_token


@pytest.fixture
def api_as(db):
    def client_of(user):
        client = APIClient(enforce_csrf_checks=True)
        client.default_format = "json"
        if user is not None:
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user)}")
        return client

    return client_of


@pytest.fixture
def api(api_as, owner):
    return api_as(owner)


@pytest.fixture
def url(project):
    return f"/api/v1/projects/{project.pk}/"


@pytest.fixture
def refusal():
    """Checks the one error shape, and gives the first error."""

    def first_error(response, status):
        assert response.status_code == status, response.content
        assert response["Content-Type"] == "application/json"
        assert list(response.json()) == ["errors"]
        for error in response.json()["errors"]:
            assert list(error) == ["code", "path", "message"]
            assert error["message"]
        return response.json()["errors"][0]

    return first_error
