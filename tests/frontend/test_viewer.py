"""A viewer is offered nothing that the server would refuse."""

import re

import pytest
from django.urls import reverse

from frontend.pages.tabs import TAB_OF
from projects import sharing
from projects.runs import start_run


@pytest.mark.parametrize("name", ["angara", "rooftop-3kw"])
def test_no_page_offers_a_viewer_a_refused_button(name, study_of, owner, outsider, client):
    project = study_of(name)
    start_run(project, owner, {"kind": "appraisal"})
    sharing.share(project, outsider, "viewer")
    client.force_login(outsider)
    for route in TAB_OF:
        page = client.get(reverse(route, args=[project.pk]), follow=True).text
        forms = re.findall(r'<form[^>]*method="post".*?</form>', page, re.DOTALL)
        enabled = "".join(re.sub(r"<fieldset[^>]* disabled>.*</fieldset>", "", one, flags=re.DOTALL) for one in forms)
        assert re.findall(r"<button[^>]*>(.*?)</button>", enabled) == ["Sign out", "Duplicate"], route
        assert reverse("import-table", args=[project.pk]) not in page, route
