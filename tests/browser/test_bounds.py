from playwright.sync_api import expect

from appraisal.examples import example
from tests.support.form_steps import box, paste, settle


def go_to(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()


def submit(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_angara_from_too_uncertain_to_a_plausibility_of_20_percent(consultant, add_study):
    page, angara = consultant, example("angara")
    angara["uncertainties"], angara["tariffs"][0]["share"] = angara.pop("stages")[0]["uncertainties"], 0
    page.goto(f"/studies/{add_study(angara)}/risk/")
    answer, plausibility = page.locator("#run .answer"), page.locator("[data-indicator=plausibility] strong")

    go_to(page, "Go to the bounds")
    submit(page, "Find the bounds")
    expect(answer).to_contain_text("Too uncertain to say")
    expect(plausibility).to_have_text("85%")
    expect(answer).to_contain_text("Finding out more about “Market prices” would help most.")
    expect(page.locator("#plot-bounds .scatterlayer .trace")).to_have_count(4)

    go_to(page, "Inputs")
    go_to(page, "Tariffs")
    box(page.get_by_role("group", name="Power purchase agreement"), "Share of the energy").fill("90")
    submit(page, "Save")

    go_to(page, "Risk")
    go_to(page, "Uncertainties")
    capital, rate = (page.get_by_role("group", name=name, exact=True) for name in ("Capital cost", "Discount rate"))
    paste(page, box(capital, "Lowest").first, "38 000 000 000\t42 000 000 000\n40 000 000 000\t48 000 000 000\n")
    rate.get_by_role("button", name="Remove Range 3").click()
    settle(page)
    for label, texts in {"Lowest": ("8", "10"), "Highest": ("10", "12"), "Weight": ("80", "20")}.items():
        for row, text in enumerate(texts):
            box(rate, label).nth(row).fill(text)
    submit(page, "Save and go to the bounds")
    expect(page.locator("#run")).to_contain_text("Out of date")

    submit(page, "Find the bounds")
    expect(answer).to_contain_text("Accept: the chance of a loss (NPV below 0 RUB) is between 0% and 20%")
    expect(plausibility).to_have_text("20%")
    expect(page.locator("[data-indicator=failing]")).to_contain_text("5 of 64 corners")
