"""The Angara of Beisler (2010), Gordon's formulas, and Tenkir's side calculations on energy."""

import json
from pathlib import Path

import numpy as np
import pytest

import appraisal
from tests.support.rivers import FLOW, LEVEL, river_template

CASES = json.loads((Path(__file__).parent / "cases" / "hydrology.json").read_text())
PLANT = CASES["plant"]


def study_of(plant, **sections):
    return river_template() | {"plant": plant, "capital_costs": []} | sections


def angara(**changed):
    hydro = {
        "flows": {"step": "monthly", "start": "1951-01", "flows_m3s": np.ravel(CASES["monthly_flow_m3s"]).tolist()},
        "design_flow_m3s": PLANT["design_discharge"],
        "operating_level_m": PLANT["level"],
        "tailwater": [{"flow_m3s": flow, "level_m": level} for flow, level in PLANT["tailwater_m3s_masl"]],
        "head_loss_m": PLANT["head_loss_m"],
        "efficiency": PLANT["efficiency"],
        "units": PLANT["units"],
        "water_density_kg_m3": PLANT["water_density"],
    }
    return study_of({"hydro": hydro | changed})


def hydrology(study):
    return appraisal.run(study, {"kind": "hydrology"})


@pytest.mark.parametrize(
    ("case", "figure", "unit", "size", "tolerance"),
    [("table-2-capacity", "capacity_kw", "mw", 1e3, 3.5), ("table-2-energy", "mean_energy_mwh", "twh", 1e6, 0.07)],
)
def test_table_2(case, figure, unit, size, tolerance):
    inputs, expected, printed = CASES[case].values()
    axes = [
        {"lever": {"path": path}, "values": inputs[name]} for path, name in ((FLOW, "discharges"), (LEVEL, "levels"))
    ]
    found = np.array(appraisal.run(angara(), {"kind": "sizing", "axes": axes})["figures"][figure]) / size
    assert np.abs(found - printed[unit]).max() < tolerance
    np.testing.assert_allclose(found, expected[unit], rtol=1e-12)


def test_the_chosen_design():
    plant, expected = hydrology(angara())["plant"], CASES["chosen-design"]["expected"]
    assert (plant["capacity_kw"] / 1e3, plant["mean_energy_mwh"] / 1e6) == pytest.approx(tuple(expected.values()))
    assert plant["rated_head_m"] == pytest.approx(26.7)
    assert round(plant["utilisation_hours"], -2) == CASES["utilisation-hours"]["expected"]["hours"]
    assert round(plant["capacity_factor"], 2) == 0.82
    assert 100 * plant["design_flow_exceedance"] == pytest.approx(
        CASES["design-flow-exceedance"]["expected"]["percent"]
    )
    coefficient = CASES["efficiency-and-coefficient"]["expected"]["coefficient"]
    assert plant["capacity_kw"] / 4200 / 26.7 == pytest.approx(coefficient)


def test_ten_units():
    """The case's capacity takes the rounded coefficient 8.9, as the study does, but its energy takes 8.9247."""
    expected, design = CASES["ten-unit-extension"]["expected"], {"design_flow_m3s": 5250, "units": 10}
    rounded = angara(**design, efficiency=8.9 / 9.81, water_density_kg_m3=1000)
    assert hydrology(rounded)["plant"]["capacity_kw"] / 1e3 == pytest.approx(expected["mw"])
    assert hydrology(angara(**design))["plant"]["mean_energy_mwh"] / 1e6 == pytest.approx(expected["twh"])


def test_flow_statistics():
    result, expected = hydrology(angara()), CASES["flow-statistics"]["expected"]
    for name, ours in (("month_mean", "river_m3s"), ("month_max", "max_m3s"), ("month_min", "min_m3s")):
        assert result["by_month"][ours] == pytest.approx(expected[name])
    assert result["by_year"]["mean_m3s"] == pytest.approx(expected["year_mean"])
    for name in ("mean", "max", "min"):
        assert result["record"][f"{name}_m3s"] == pytest.approx(expected[name])
    assert result["record"]["years"] == CASES["record-length"]["expected"]["years"]


def test_the_duration_curve():
    inputs, expected, _ = CASES["constructed-duration-curve"].values()
    assert hydrology(angara())["duration"]["river_m3s"][95] == expected["flow_reached_95_percent_of_months"]
    for flow, months in zip(inputs["flows"], expected["months_above"], strict=True):
        just_above = hydrology(angara(design_flow_m3s=flow + 0.01))["plant"]["design_flow_exceedance"]
        assert just_above * expected["months"] == pytest.approx(months)


def capital_cost(capacity_kw, *costs):
    listed = [{"key": f"cost{place}"} | cost for place, cost in enumerate(costs)]
    result = appraisal.run(study_of({"capacity_kw": capacity_kw, "utilisation": 0.5}, capital_costs=listed))
    return sum(result["lines"]["capital_cost"])


@pytest.mark.parametrize(("basis", "name"), [("gordon_mini", "first_usd"), ("gordon_small", "second_usd")])
def test_gordons_equipment_formulas(basis, name):
    inputs, expected, _ = CASES["gordon-formulas-gap"].values()
    cost = {"basis": basis, "amount": 1, "price_factor": 1}
    found = [capital_cost(kw, cost | {"head_m": head}) for kw, head in inputs["kw_head"]]
    assert found == pytest.approx(expected[name])


def test_gordons_powerhouse_calibrated_and_escalated_beside_fixed_items():
    inputs, expected, _ = CASES["constructed-gordon-station"].values()
    powerhouse = {"basis": "gordon_powerhouse", "amount": 1.2, "price_factor": 3, "head_m": inputs["head"]}
    fixed = [{"amount": amount} for amount in CASES["fixed_items"].values()]
    total = capital_cost(inputs["mw"] * 1000, powerhouse, *fixed)
    assert total == pytest.approx(3.6 * expected["usd"] + expected["fixed_items_total"], rel=1e-12)


def test_sizing_finds_the_peak_between_the_ends():
    """A yearly surplus of 800 a TWh less 2.5 a MW, which the printed figures put highest at 3,550 m³/s."""
    inputs, expected, _ = CASES["constructed-non-monotone-discharge"].values()
    study = angara() | {
        "tariffs": [{"key": "sales", "price_per_kwh": inputs["price"]}],
        "operating_costs": [{"key": "charge", "basis": "per_kw_year", "amount": inputs["annual_charge_per_mw"] * 1000}],
    }
    axis = {"lever": {"path": FLOW}, "values": [flow for flow, *_ in inputs["discharge_mw_twh"]]}
    assert appraisal.run(study, {"kind": "sizing", "axes": [axis]})["optimum"]["values"] == [expected["best_discharge"]]


def test_firm_power():
    inputs, expected = CASES["firm-power-illustration"].values()
    hydro = {
        "flows": {"step": "monthly", "flows_m3s": [inputs["flow_m3s"]] * 3 + [5] * 9},
        "design_flow_m3s": 3,
        "head_m": inputs["net_head_m"],
        "efficiency": inputs["efficiency"],
        "availability": inputs["hours"] / 8760,
        "firm_reliability": 0.9,
    }
    plant = hydrology(study_of({"hydro": hydro}))["plant"]
    assert {name: plant[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("case", [name for name in CASES if "-energy-uf-" in name])
def test_energy_at_a_utilisation_factor(case):
    inputs, expected = CASES[case].values()
    study = study_of({"capacity_kw": inputs["capacity_kw"], "utilisation": inputs["utilisation_factor"]})
    assert appraisal.run(study)["lines"]["energy_mwh"][-1] == pytest.approx(expected["energy_mwh"])
