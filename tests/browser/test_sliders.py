from playwright.sync_api import expect


def test_a_dragged_slider_redraws_and_survives_a_reload(consultant, add_study):
    page = consultant
    page.goto(f"/studies/{add_study()}/what-if/")
    page.locator("[data-slider=subsidy] [type=range]").fill("51")
    expect(page.locator("#headline .verdict")).to_have_text("Viable")
    expect(page.locator("[data-chart=tariff] .legend")).to_contain_text("This case")
    page.wait_for_function("() => document.getElementById('plot-tariff').data.some(one => /This case/.test(one.name))")
    page.wait_for_url("**subsidy=51*")
    page.reload()
    expect(page.locator("#subsidy")).to_have_value("51")

    page.get_by_role("radio", name="IRR").check()
    expect(page.get_by_role("heading", name="IRR against tariff")).to_be_visible()
    page.locator("[data-slider=subsidy]").get_by_role("button", name="Reset").click()
    expect(page.locator("#headline .verdict")).to_have_text("Not viable")


def test_names_stay_text_in_charts(consultant, add_study, keto):
    name = '<a href="//example.invalid">x</a>'
    first, second = add_study(keto | {"name": name}), add_study("bonora")
    consultant.goto(f"/compare/?study={first}&study={second}")
    expect(consultant.locator(".legend", has_text="example.invalid").first).to_be_visible()
    expect(consultant.locator(".plot .main-svg").first).to_be_visible()
    expect(consultant.locator(":is(.plot, .legend) a[*|href]")).to_have_count(0)
