import re

from playwright.sync_api import expect

from tests.support.form_steps import box, press


def test_a_grid_works_by_keyboard_and_guards_what_is_typed(consultant, add_study):
    page, warnings = consultant, []
    page.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.dismiss()))
    page.goto(f"/studies/{add_study()}/inputs/capital-costs/")
    press(page, "Add capital cost")
    page.keyboard.type("Road")
    page.keyboard.press("Tab")
    page.keyboard.type("195780")
    expect(page.locator("#editor output")).to_have_text("11,000,000 ETB")

    page.get_by_role("link", name="Plant", exact=True).click(no_wait_after=True)
    page.get_by_role("button", name="Move Capital cost 2 up").press("Enter")
    expect(page.get_by_role("button", name="Move Road up")).to_be_focused()
    assert warnings == ["beforeunload"]

    share = box(page.get_by_role("group", name="Road"), "1999")
    share.fill("70")
    share.press("Enter")
    page.get_by_role("link", name="Capital costs › Road › Paid by year").click()
    expect(share).to_be_focused()
    expect(share).to_have_accessible_description(re.compile("add up to 70%"))
    share.fill("100")
    share.press("Enter")
    expect(page.get_by_text("Saved as revision 2.")).to_be_visible()
    assert warnings == ["beforeunload"]
