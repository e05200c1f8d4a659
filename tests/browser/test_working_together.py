import pytest
from playwright.sync_api import expect

from tests.support.form_steps import box


@pytest.fixture
def user_fields():
    return {"is_staff": True, "is_superuser": True}


def test_a_colleague_is_invited_edits_and_is_undone(consultant, add_study, new_page, username):
    page, study, newcomer, name = consultant, add_study(), new_page(), f"friend-of-{username}"
    page.goto("/people/")
    page.get_by_role("button", name="Create the invitation").click()
    newcomer.goto(page.locator("#secret").input_value())
    newcomer.get_by_label("Username").fill(name)
    for field in newcomer.locator("input[type=password]").all():
        field.fill("three small rivers")
    newcomer.get_by_role("button", name="Create the account").click()
    expect(newcomer.get_by_role("link", name="New study")).to_be_visible()

    page.goto(f"/studies/{study}/")
    page.get_by_role("link", name="Share").click()
    box(page, "Colleague").select_option(label=name)
    box(page, "Role").select_option("editor")
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_text("can now edit this")).to_be_visible()

    newcomer.reload()
    newcomer.get_by_role("link", name="Keto small hydro").click()
    newcomer.get_by_role("link", name="Inputs").click()
    box(newcomer, "Discount rate").fill("2")
    newcomer.get_by_role("button", name="Save", exact=True).click()
    expect(newcomer.locator("#headline .verdict")).to_have_text("Viable")

    page.get_by_role("link", name="History").click()
    expect(page.get_by_role("row", name=name)).to_contain_text("Discount rate")
    page.get_by_role("button", name="Restore revision 1").click()
    page.get_by_role("link", name="Back to the study").click()
    expect(page.locator("#headline .verdict")).to_have_text("Not viable")


def test_a_client_moves_the_sliders(consultant, add_study, new_page):
    consultant.goto(f"/projects/{add_study()}/sharing/")
    consultant.get_by_role("button", name="Create a link").click()
    client = new_page()
    client.goto(consultant.locator("#secret").input_value())
    client.get_by_role("link", name="What if").click()
    client.locator("[data-slider=subsidy] [type=range]").fill("60")
    expect(client.locator("#headline .verdict")).to_have_text("Viable")
    expect(client.get_by_role("button", name="Save as scenario")).to_have_count(0)
