"""What a user does in the forms, for Playwright."""

import re

from playwright.sync_api import expect

from appraisal.examples import example

PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def box(within, label):
    return within.get_by_label(label, exact=True)


def settle(page):
    expect(page.locator("#editor:not([aria-busy])")).to_be_visible()


def paste(page, target, text):
    target.focus()
    target.evaluate(PASTE, text)
    settle(page)


def choose(page, label, option):
    box(page, label).select_option(label=option)
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def continue_to(page, title):
    page.get_by_role("button", name="Save and continue").click()
    expect(page.get_by_role("heading", name=title, exact=True)).to_be_visible()
    page.wait_for_load_state()


def start_list_afresh(page, noun):
    remove = page.locator("#editor").get_by_role("button", name=re.compile("^Remove "))
    while remove.count():
        remove.first.click()
        settle(page)
    press(page, f"Add {noun}")


def enter_bonora(page):
    """From the Basics page of any simple study, type in Bonora. It ends on the saved Operating costs page."""
    page.wait_for_load_state()
    basics = {
        "Name": "Bonora small hydro",
        "Currency": "ETB",
        "Discount rate": "10%",
        "Capital grant": "0",
        "First year": "1999",
        "Construction period": "2",
        "Operating life": "20",
    }
    for label, text in basics.items():
        box(page, label).fill(text)
    continue_to(page, "Plant")

    for label, text in {"Installed capacity": "930", "Energy ceiling": "7 740", "Degradation": "0"}.items():
        box(page, label).fill(text)
    box(page, "Capacity utilisation").fill("")
    choose(page, "Energy sold: given as", "By year")
    paste(page, box(page, "Year 1 · 2001"), "".join(f"{mwh}\r\n" for mwh in example("bonora")["plant"]["energy_mwh"]))
    continue_to(page, "Tariffs")

    start_list_afresh(page, "tariff")
    box(page, "Name").fill("Energy sales")
    box(page, "Price").fill("0,518")
    continue_to(page, "Capital costs")

    start_list_afresh(page, "capital cost")
    paste(page, box(page, "Name"), "Civil works\t10,000,000\t60%\t40%\r\nEquipment\t7,154,050\t60%\t40%\r\n")
    expect(page.locator("#editor output")).to_have_text("17,154,050 ETB")
    continue_to(page, "Operating costs")

    start_list_afresh(page, "operating cost")
    box(page, "Name").fill("Operation and maintenance")
    box(page, "Amount").fill("214,426")
    page.keyboard.press("Enter")
    press(page, "214 426")
    with page.expect_navigation():
        page.keyboard.press("Enter")
