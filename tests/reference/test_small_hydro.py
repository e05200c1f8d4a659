"""The side calculations of Tenkir (2014), each through the analysis that a consultant would use for it."""

import json
import math
from pathlib import Path
from statistics import mean

import pytest

import appraisal
from appraisal.examples import example

SOURCE = json.loads((Path(__file__).with_name("cases") / "small-hydro-workings.json").read_text(encoding="utf-8"))
GROUPS = {"residential": "households", "non_residential": "businesses"}
FIRST_OPERATING = 2


def run(study, kind, changes, **more):
    listed = [{"path": path, "value": value} for path, value in changes.items()]
    return appraisal.run(study, {"kind": kind, "changes": listed, **more})


def om_from_share(study, case):
    changes = {"operating_costs.om.basis": "share_of_capital", "operating_costs.om.amount": case["share"]}
    return {"om_per_year": run(study, "appraisal", changes)["lines"]["operating_cost"][-1]}


def annual_energy(study, case):
    changes = {"plant.max_energy_mwh": None, "plant.utilisation": case["utilisation_factor"]}
    return {"energy_mwh": run(study, "appraisal", changes)["lines"]["energy_mwh"][-1]}


def ability_to_pay(study, case):
    groups = run(study, "economic", {"tariffs.sales.price_per_kwh": case["tariff"]})["ability_to_pay"]
    names = {"monthly_bill": "monthly_bill", "affordable_tariff": "affordable_per_kwh"}
    return {f"{kind}_{theirs}": groups[key][ours] for kind, key in GROUPS.items() for theirs, ours in names.items()}


def break_even(study, case):
    given = case["with"]
    if case["analysis"] == "economic":
        upkeep = {"operating_costs.om.basis": "per_year", "operating_costs.om.amount": given.get("om_per_year", 162063)}
        result = run(study, "break_even", upkeep, lever={"path": "subsidy_share"}, indicator="economic_npv")
        return {"value": result["value"]}
    utilisation = given.get("fixed_energy_mwh", 0) / (study["plant"]["capacity_kw"] * 8.76)
    offer = {"feed_in": {"offered": True, "from_year": given.get("from_operating_year", 1), "utilisation": utilisation}}
    route = {"tariff": "tariff", "new_tariff": "feed_in", "subsidy": "grant"}[case["solve_for"]]
    return {"value": run(study, "viability", {}, offer=offer)["routes"][route]["value"]}


def consumer_savings(study, case):
    result = run(
        study, "economic", {"economic.consumer_groups.*.monthly_bill": None} if "unrounded_bills" in case else {}
    )
    found = {"total_annual": result["lines"]["benefit"][FIRST_OPERATING]}
    for kind, key in GROUPS.items():
        for suffix, line in (("_each", "benefit_of_each"), ("", "benefit")):
            yearly = result["groups"][key][line][FIRST_OPERATING]
            found |= {f"{kind}_annual{suffix}": yearly, f"{kind}_monthly{suffix}": yearly / 12}
    return found


def capital(study, case):
    changes = {
        "subsidy_share": case.get("subsidy", 0),
        "capital_costs.works.economic_factor": case.get("foreign_share"),
    }
    paid = run(study, "economic" if "foreign_share" in case else "appraisal", changes)["lines"]["capital_cost"]
    return {"capital_t0": paid[0], "capital_t1": paid[1], "capital_total": sum(paid)}


def saving_ceiling(study, case):
    """The spare energy, taken up by more businesses like those of today."""
    groups = study["economic"]["consumer_groups"]
    used = [group["count"] * group["kwh_per_year"] for group in groups]
    spare_kwh = case["firm_energy_mwh"] * 1000 - sum(used)
    most = groups[1]["count"] + spare_kwh / groups[1]["kwh_per_year"]
    growing = {f"economic.consumer_groups.businesses.{name}": x for name, x in (("growth", 1), ("max_count", most))}
    benefit = run(study, "economic", growing | {"economic.max_benefit": None})["lines"]["benefit"]
    energy = {"residential_kwh": used[0], "non_residential_kwh": used[1], "used_kwh": sum(used), "spare_kwh": spare_kwh}
    return energy | {"extra_saving": benefit[-1] - benefit[FIRST_OPERATING], "max_saving": benefit[-1]}


WORKINGS = (om_from_share, annual_energy, ability_to_pay, break_even, consumer_savings, capital, saving_ceiling)


@pytest.mark.parametrize("case", SOURCE["workings"], ids=lambda case: case["id"])
def test_side_calculation(case):
    found = {working.__name__: working for working in WORKINGS}[case["quantity"]](example(case["site"]), case)
    # The thesis rounds each instalment of capital to 10 Birr, which moves Keto's by 2 in 4.3 million.
    assert found == pytest.approx(case["expected"], rel=1e-6)


def test_the_examples_consumers_are_those_of_the_two_towns():
    towns = SOURCE["towns"]
    households = sum(
        math.ceil(mean(people) / towns["persons_per_household"]) for people in towns["population"].values()
    )
    businesses = sum(sum(kinds.values()) for kinds in towns["establishments"].values())
    assert [group["count"] for group in example("keto")["economic"]["consumer_groups"]] == [households, businesses]
