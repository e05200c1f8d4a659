import pytest
from django.urls import reverse

from frontend.editor.pages import ELSEWHERE
from projects import services
from tests.frontend.editor.forms import Form


@pytest.fixture
def open_form(signed_in, project):
    """Opens a page of inputs. After a save, `.went_to` is where it led."""

    def open_page(slug, project=project):
        is_elsewhere = slug in ELSEWHERE.values()
        url = reverse(slug, args=[project.pk]) if is_elsewhere else reverse("inputs-section", args=[project.pk, slug])

        def send(posted):
            response = signed_in.post(url, posted)
            form.went_to = response.headers.get("Location")
            assert response.status_code == (302 if form.went_to else 200)
            return response.text

        form = Form(signed_in.get(url).text, send)
        return form

    return open_page


@pytest.fixture
def stored(project):
    def latest():
        project.refresh_from_db()
        return services.current_document(project)

    return latest
