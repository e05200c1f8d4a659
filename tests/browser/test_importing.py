from playwright.sync_api import expect

from tests.support.tables import CAPITAL_COSTS_AS_SAVED


def test_an_estimate_is_imported_as_it_was_saved(consultant, add_study, tmp_path):
    (file := tmp_path / "capital-costs-as-saved.csv").write_bytes(CAPITAL_COSTS_AS_SAVED)
    consultant.goto(f"/studies/{add_study()}/inputs/capital-costs/")
    consultant.get_by_role("link", name="Import a table").click()
    consultant.get_by_label("File", exact=True).set_input_files(file)

    summary = consultant.locator(".summary")
    expect(summary).to_contain_text("3 capital costs, 5,250,500.50 EUR in all.")
    expect(consultant.get_by_label("As understood")).to_contain_text("Tubería de presión")
    consultant.get_by_label("Amount in").select_option(label="thousands")
    expect(summary).to_contain_text("5,250,500,500 EUR")
    consultant.get_by_label("Amount in").select_option(label="units")
    expect(summary).to_contain_text("5,250,500.50 EUR")
    expect(consultant.locator(".page-head")).to_contain_text("revision 1")

    consultant.get_by_role("button", name="Import", exact=True).click()
    expect(consultant.get_by_text("Imported as revision 2")).to_be_visible()
    expect(consultant.locator('[name="in.capital_costs.2.name"]')).to_have_value("Casa de máquinas")
    expect(consultant.locator('[name="in.capital_costs.1.amount"]')).to_have_value("1,180,500.5")
