from playwright.sync_api import expect


def tab(page, name):
    page.get_by_role("navigation", name="Expansion plan").get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()


def test_a_dearer_candidate_changes_the_plan_and_the_grid_is_run_as_a_job(consultant):
    page = consultant
    page.goto("/")
    page.get_by_role("link", name="Expansion plans").click()
    page.get_by_role("button", name="Open the Nile example").click()
    expect(page.locator(".answer")).to_contain_text("Mandaya in 2017, Karadobi in 2023")
    expect(page.locator("#headline")).to_contain_text("2.27 bn")
    expect(page.locator(".js-plotly-plot")).to_have_count(4)

    tab(page, "Inputs")
    page.get_by_role("link", name="Candidates").click()
    page.get_by_role("group", name="Mandaya").get_by_label("Capital cost", exact=True).fill("6,000,000,000")
    page.get_by_role("button", name="Save and see the results").click()
    expect(page.locator(".answer")).to_contain_text("Border in 2015, Hallele Worabessa in 2019, Karadobi in 2020")
    expect(page.locator("[data-chart=timeline] .plot")).to_contain_text("Border")

    tab(page, "Sensitivity")
    page.get_by_label("Discount rates").fill("8; 12")
    page.get_by_role("button", name="Work out the grid").click()
    expect(page.locator("#run .answer")).to_contain_text("18 cases")
