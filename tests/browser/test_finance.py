from playwright.sync_api import expect

from tests.support.form_steps import box, press

# 400,000 of revenue less 100,000 of cost, on 2,000,000 of capital written off over 20 years.
STUDY = {
    "name": "Plain",
    "currency": "USD",
    "discount_rate": 0.08,
    "timeline": {"first_year": 2030, "construction_years": 1, "operating_years": 20},
    "plant": {"capacity_kw": 1000, "energy_mwh": 4000},
    "tariffs": [{"key": "sales", "price_per_kwh": 0.1}],
    "capital_costs": [{"key": "works", "amount": 2_000_000}],
    "operating_costs": [{"key": "upkeep", "amount": 100_000}],
}


def save(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Save", exact=True).click()


def test_a_loan_and_tax_are_added_and_the_dscr_read(consultant, add_study):
    page, address = consultant, f"/studies/{add_study(STUDY)}/finance/"
    page.goto(address)
    page.get_by_role("link", name="Add a loan").click()
    press(page, "Add loan")
    for label, text in {"Share of the funding": "50", "Interest rate": "10%", "Repayment period": "25"}.items():
        box(page, label).fill(text)
    press(page, "Save")
    expect(page.get_by_text("outlasts the plant's 20").first).to_be_visible()
    box(page, "Repayment period").fill("10")
    save(page)

    page.get_by_role("link", name="Tax", exact=True).click()
    box(page, "Tax rate").fill("30")
    save(page)

    # The annuity is 162,745. The last year has the least interest, 14,795, and so the most tax, 55,561.
    page.goto(address)
    expect(page.locator("#bankability [data-indicator=min_dscr] strong")).to_have_text(f"{244_439 / 162_745:.2f}")
    expect(page.locator("#bankability .verdict")).to_have_text("Bankable")
