"""The main job, from an empty data folder, as a new user would do it."""

import json
import re

from playwright.sync_api import expect

import appraisal
from tests.support.form_steps import box, enter_bonora


def tab(page, name):
    page.get_by_role("navigation", name="Study").get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()


def figure(page, name):
    return page.locator(f"#headline [data-indicator={name}] strong")


def create_account(page, server):
    page.goto(server.setup_link)
    page.get_by_label("Username").fill("almaz")
    for field in page.locator("input[type=password]").all():
        field.fill("three small rivers")
    page.get_by_role("button", name="Create the account").click()


def open_keto(page):
    page.get_by_role("button", name="Keto small hydro").click()
    expect(page.locator("#headline .verdict")).to_have_text("Not viable")
    for name, text in {"npv": "-5.27 M", "irr": "2.4%", "bcr": "0.55"}.items():
        expect(figure(page, name)).to_have_text(text)
    expect(page.locator(".answer")).to_contain_text("break even at a tariff of 0.9455 ETB/kWh")


def make_keto_viable(page):
    tab(page, "What if")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    assert page.evaluate("() => document.querySelector('.js-plotly-plot')._context.showSendToCloud") is False
    for key, value in {"tariff": "1.10", "utilisation": "90%"}.items():
        page.locator(f"[name={key}_from]").select_option("11")
        page.locator(f"#{key}").fill(value)
    expect(page.locator("#headline .verdict")).to_have_text("Viable")
    expect(page.get_by_role("heading", name="NPV against feed-in tariff from year 11")).to_be_visible()
    npv = figure(page, "npv").inner_text()
    box(page, "Scenario name").fill("Feed-in, 90%")
    page.get_by_role("button", name="Save as scenario").click()
    expect(page.get_by_role("row", name=re.compile("^Feed-in, 90% Viable"))).to_contain_text(npv)


def enter_a_new_study(page):
    page.get_by_role("link", name="Studies", exact=True).click()
    page.get_by_role("link", name="New study").click()
    box(page, "Name").fill("Bonora")
    page.get_by_role("button", name="Create the study").click()
    enter_bonora(page)
    expect(figure(page, "npv")).to_have_text("-6.08 M")
    tab(page, "Overview")
    expect(page.get_by_role("row", name=re.compile(r"^NPV \(ETB\)"))).to_contain_text("-6,077,287")
    page.locator("summary", has_text="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Study file (JSON)").click()
    document = json.loads(download.value.path().read_text())
    assert round(appraisal.run(document)["indicators"]["npv"]) == -6_077_287


def simulate(page):
    tab(page, "Risk")
    page.get_by_role("button", name="Use the suggested ranges").click()
    page.get_by_role("button", name="Start the run").click()
    expect(page.locator("#run")).to_have_attribute("data-status", "succeeded")
    expect(page.locator("#run [data-indicator=loss] strong")).to_have_text(re.compile(r"^(over 99\.9|100)%$"))
    expect(page.locator("#run .js-plotly-plot").first).to_be_visible()


def test_a_new_user_appraises_two_sites(page, fresh_server):
    create_account(page, fresh_server)
    open_keto(page)
    make_keto_viable(page)
    enter_a_new_study(page)
    simulate(page)
