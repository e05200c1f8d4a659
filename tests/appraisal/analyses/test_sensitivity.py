import pytest

import appraisal
from appraisal.examples import example

ANNUITY = (1 - 1.1**-4) / 0.1
CAPITAL, PRICE = "capital_costs.works.amount", "tariffs.sales.price_per_kwh"


def responses(study, **more):
    return {one["lever"]["path"]: one for one in appraisal.run(study, {"kind": "sensitivity", **more})["inputs"]}


def test_every_input_is_moved_ranked_and_solved_for(plain):
    found = responses(plain)
    assert [one["spread"] for one in found.values()] == sorted((one["spread"] for one in found.values()), reverse=True)
    assert found[CAPITAL]["outcomes"][::4] == pytest.approx([500 * ANNUITY - cost for cost in (800, 1000, 1200)])
    assert found[PRICE]["spread"] == pytest.approx(0.4 * 500 * ANNUITY)
    assert found[CAPITAL]["switching_value"] == pytest.approx(500 * ANNUITY)
    assert found[PRICE]["switching_change"] == pytest.approx(2 / ANNUITY - 1)
    assert found["timeline.operating_years"]["values"] == [3, 4, 5]
    assert found["timeline.operating_years"]["switching_value"] == 3


def test_an_input_at_zero_has_a_switching_value_but_no_swing(plain):
    closing = responses(plain, levers=[{"path": "decommissioning_cost"}])["decommissioning_cost"]
    assert (closing["spread"], closing["switching_change"]) == (0, None)
    assert closing["switching_value"] == pytest.approx((500 * ANNUITY - 1000) * 1.1**4)


def test_a_swing_stops_at_the_inputs_bounds(plain):
    subsidy = responses(plain | {"subsidy_share": 0.9}, levers=[{"path": "subsidy_share"}])["subsidy_share"]
    assert (subsidy["values"][0], subsidy["values"][-1], subsidy["cut_short"]) == (pytest.approx(0.72), 1, True)


def test_the_irr_switches_where_the_npv_does(plain):
    found = responses(plain, indicator="irr", levers=[{"path": CAPITAL}])
    assert found[CAPITAL]["switching_value"] == pytest.approx(500 * ANNUITY)


def test_each_switching_value_brings_the_npv_to_zero():
    keto = example("keto")
    solved = [one for one in responses(keto).values() if one["switching_value"] is not None]
    assert len(solved) >= 6
    for one in solved:
        changed = appraisal.run(keto, {"changes": [one["lever"] | {"value": one["switching_value"]}]})
        assert changed["indicators"]["npv"] == pytest.approx(0, abs=0.01), one["label"]


def test_an_empty_input_cannot_be_moved(plain, refusal):
    assert refusal(plain, {"kind": "sensitivity", "levers": [{"path": "finance.lock_up_dscr"}]}).path == "levers.0.path"


def grid(*axes):
    return {"kind": "grid", "axes": [{"lever": {"path": path}, "values": values} for path, values in axes]}


def test_a_grid_has_a_dimension_for_each_lever(plain):
    found = appraisal.run(plain, grid((CAPITAL, [800, 1200]), ("timeline.operating_years", [1, 2, 4])))
    sales = [500 * (1 - 1.1**-years) / 0.1 for years in (1, 2, 4)]
    assert found["indicators"]["npv"] == [pytest.approx([one - cost for one in sales]) for cost in (800, 1200)]


def test_grids_that_are_refused(plain, refusal):
    assert refusal(plain, grid((CAPITAL, [1]), ("subsidy_share", [0, 2]))).path == "axes.1.values.1"
    assert "same input" in refusal(plain, grid((CAPITAL, [1]), (CAPITAL, [2]))).message
    assert "1,000,000 points" in refusal(plain, grid((CAPITAL, [1] * 1000), (PRICE, [1] * 1000))).message


def test_the_register_ranks_risks_and_classes_them_before_and_after():
    result = appraisal.run(example("angara"), {"kind": "risk_register"})
    assert [risk["number"] for risk in result["risks"][:3]] == [6, 2, 5]
    assert result["risks"][0]["after"] == {
        "uncertainty": "low",
        "consequence": "very_high",
        "criticality": "investigate",
    }
    assert (result["counts"]["before"]["mitigate"], result["counts"]["after"]["mitigate"]) == (3, 0)


def test_a_risk_cannot_fall_without_a_mitigation(plain, refusal):
    risk = {"key": "flood", "uncertainty": "high", "consequence": "high", "consequence_after": "low"}
    assert refusal(plain | {"risks": [risk]}).path == "risks.flood.mitigation"
