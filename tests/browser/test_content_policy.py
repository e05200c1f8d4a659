"""A breach of the policy is a console error, which fails any browser test. These visit the pages of libraries too."""

import pytest
from playwright.sync_api import expect

from wattworth.content_policy import HEADER, POLICY


@pytest.fixture
def user_fields():
    return {"is_staff": True, "is_superuser": True}


def visit(page, address):
    assert page.goto(address).headers[HEADER.lower()] == POLICY


def links(page, selector):
    return page.locator(selector).evaluate_all("links => links.map(link => link.href)")


def test_a_script_in_a_page_does_not_run_and_is_noticed(consultant, browser_faults):
    visit(consultant, "/")
    with consultant.expect_console_message():
        consultant.evaluate("""() => document.body.append(
            Object.assign(document.createElement("script"), {textContent: "window.ran = true"}))""")
    assert consultant.evaluate("window.ran") is None
    assert "Content Security Policy" in browser_faults.pop()


def test_the_api_reference(consultant):
    visit(consultant, "/api/docs/")
    consultant.get_by_text("Assess a cash flow").click()
    expect(consultant.get_by_role("button", name="Try it out")).to_be_visible()


def test_the_admin(consultant, add_study):
    study_id = add_study()
    visit(consultant, "/admin/")
    pages = links(consultant, "#content-main th a, #content-main a.addlink")
    assert len(pages) > 5
    for address in [*pages, f"/admin/projects/project/{study_id}/change/"]:
        visit(consultant, address)


def test_a_chart_is_drawn_and_saved_as_a_picture(consultant, add_study):
    visit(consultant, f"/studies/{add_study()}/")
    expect(consultant.locator(".js-plotly-plot .main-svg").first).to_be_visible()
    with consultant.expect_download() as saved:
        consultant.evaluate("() => Plotly.downloadImage(document.querySelector('.js-plotly-plot'), {format: 'png'})")
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")
