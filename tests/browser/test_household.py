from playwright.sync_api import expect

from tests.support.form_steps import box, paste, press


def test_two_systems_are_compared_under_three_schemes(consultant, add_study):
    page, small = consultant, add_study("rooftop-3kw")
    add_study("rooftop-5kw")
    page.goto(f"/studies/{small}/household/")
    page.get_by_role("link", name="Systems and schemes").click()
    box(page, "Rooftop solar, 5.0 kW").check()
    page.get_by_role("button", name="Compare").click()
    npvs = page.get_by_role("group", name="Systems and schemes").locator("tbody td:nth-child(4)")
    expect(npvs).to_have_text(["-627,102", "-203,854", "-133,498", "-867,102", "-102,852", "-32,496"])
    expect(page.get_by_role("row", name="Rooftop solar, 5.0 kW Net plus Best")).to_be_visible()


def test_a_tariff_is_entered_once_and_overlapping_blocks_are_refused(consultant):
    page = consultant
    page.goto("/tools/tariffs/new/")
    box(page, "Name").fill("City, domestic")
    box(page, "Currency").fill("USD")
    paste(page, box(page, "Up to").first, "100\t0.1\t2\n50\t0.2\t3\n\t0.3\t4\n")
    press(page, "Save")
    expect(page.get_by_text("This block overlaps the one before").first).to_be_visible()
    box(page, "Up to").nth(1).fill("200")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("link", name="City, domestic")).to_be_visible()

    page.goto("/studies/new/")
    box(page, "Name").fill("A household")
    page.get_by_role("radio", name="Rooftop solar").check()
    page.get_by_role("button", name="Create the study").click()
    box(page, "Electricity used a month (kWh)").fill("250")
    box(page, "Electricity tariff").select_option(label="City, domestic")
    page.get_by_role("button", name="Save and see the answer").click()
    expect(page.locator("[data-indicator=bill_without] strong")).to_have_text("49.00")  # 10 + 20 + 15 + 4
