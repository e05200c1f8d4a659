"""Bills, loan schedules and viable ranges against the rooftop thesis recomputed, and the System Advisor Model."""

import json
from pathlib import Path

import numpy as np
import pytest

import appraisal
from appraisal.examples import example

CASES = Path(__file__).with_name("cases")
WORKINGS = json.loads((CASES / "rooftop-workings.json").read_text())
SAM = json.loads((CASES / "sam-bills.json").read_text())["bill_cases"]
SYSTEMS = {"3.3kW": "rooftop-3kw", "5.0kW": "rooftop-5kw"}


def workings(calc):
    return pytest.mark.parametrize("case", [c for c in WORKINGS if c["calc"] == calc], ids=lambda case: case["id"])


def household(study, **more):
    return appraisal.run(study, {"kind": "household", "scan_to_kwh": 1} | more)


def with_months(use_kwh, generation_kwh):
    study, total = example("rooftop-5kw"), sum(generation_kwh)
    study["consumer"]["monthly_kwh"] = use_kwh
    study["plant"] |= {
        "energy_mwh": total / 1000,
        "monthly_shares": [g / total for g in generation_kwh] if total else None,
    }
    return study


@workings("bill")
def test_bills_at_block_edges(case):
    study = example("rooftop-5kw") | {"consumer": case["given"]}
    assert household(study)["months"]["bill_without"][0] == pytest.approx(case["expected"]["bill"], abs=1e-9)


@workings("settlement")
def test_the_three_schemes_month_by_month(case):
    study = with_months(case["given"]["consumption_kwh"] * 2, case["given"]["generation_kwh"] * 2)
    study["tariffs"][0]["scheme"] = case["given"]["scheme"]
    months = household(study)["months"]
    assert months["bill_with"][:6] == pytest.approx(case["expected"]["bill"])
    assert months["export_income"][:6] == pytest.approx(case["expected"]["export_income"])
    assert (months["banked_kwh"] or [0] * 6)[:6] == pytest.approx(case["expected"]["banked_kwh"], abs=1e-9)


@workings("loan_monthly")
def test_all_120_instalments(case):
    loan = household(example(SYSTEMS[case["given"]["system"]]))["loans"]["bank"]
    for name, expected in case["expected"].items():
        assert loan[name] == pytest.approx(expected, abs=1e-5), name
    assert round(loan["effective_rate"], 5) == 0.083


@workings("viable_range")
def test_the_ranges_of_use_in_which_it_pays(case):
    study = example(SYSTEMS[case["given"]["system"]])
    study["tariffs"][0]["scheme"] = case["given"]["scheme"]
    found = household(study, scan_to_kwh=None)["viable_ranges"]
    ours = {"npv": "npv", "equity_npv": "owner_npv", "equity_npv_by_instalment": "owner_npv_monthly_instalments"}
    for name, theirs in ours.items():
        assert [[span["low"], span["high"]] for span in found[name]] == case["expected"][f"{theirs}_ranges"], name


def test_discounting_instalments_monthly_changes_the_sign():
    found = appraisal.run(example("rooftop-5kw"))["indicators"]
    assert (found["equity_npv"], found["equity_npv_by_instalment"]) == pytest.approx((14_976.45, -22_092.10), abs=0.01)


def test_the_cover_test():
    assert household(example("rooftop-5kw"), scan_to_kwh=200)["cover_test"] == {
        "discounted": [{"low": 0, "high": 68}],
        "undiscounted": [{"low": 0, "high": 83}],
    }
    assert household(example("rooftop-3kw"), scan_to_kwh=200)["cover_test"] == {"discounted": [], "undiscounted": []}


@pytest.mark.parametrize("case", SAM, ids=lambda case: case["id"])
def test_bills_of_the_system_advisor_model(case):
    given, expected = case["inputs"], case["expected"]
    study = with_months(given["consumption_kwh"], given["generation_kwh"])
    on_site = np.divide(given["generation_used_on_site_kwh"], np.maximum(given["generation_kwh"], 1))
    study["tariffs"][0] |= {
        "scheme": given["scheme"].replace("buy_all_sell_all", "net_plus"),
        "schedules": [{"blocks": [b | {"fixed_charge": given["fixed_charge_per_month"]} for b in given["blocks"]]}],
        "minimum_bill": given["minimum_bill_per_month"],
        "export_price_per_kwh": given["export_price_per_kwh"],
        "year_end_price_per_kwh": given["year_end_price_per_kwh"],
        "on_site_share": on_site.tolist(),
    }
    months = {name: np.array((values or [])[:12]) for name, values in household(study)["months"].items()}
    assert months["bill_without"] == pytest.approx(expected["bill_without_plant"], abs=1e-9)
    assert months["bill_with"] - months["export_income"] == pytest.approx(expected["bill_with_plant"], abs=1e-9)
    assert months["banked_kwh"] == pytest.approx(expected.get("banked_kwh_before_payout", []), abs=1e-9)
    assert appraisal.run(study)["lines"]["revenue"][1] == pytest.approx(expected["yearly_saving"], abs=1e-9)
