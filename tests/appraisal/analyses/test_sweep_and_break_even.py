import pytest

import appraisal

PRICE = {"path": "tariffs.sales.price_per_kwh"}
ANNUITY = (1 - 1.1**-4) / 0.1


def break_even(study, lever, **more):
    return appraisal.run(study, {"kind": "break_even", "lever": lever} | more)


def test_a_sweep_over_the_life_of_the_plant(plain):
    result = appraisal.run(plain, {"kind": "sweep", "lever": {"path": "timeline.operating_years"}, "values": [1, 4]})
    assert result["indicators"]["npv"] == pytest.approx([500 / 1.1 - 1000, 500 * ANNUITY - 1000])
    assert result["indicators"]["payback_years"] == [None, 2]


def test_a_sweep_takes_any_value_that_the_field_takes(plain):
    result = appraisal.run(plain, {"kind": "sweep", "lever": PRICE, "values": [[0.011, 0], {"1": 0}]})
    assert result["indicators"]["npv"] == pytest.approx([0, -1000], abs=1e-9)


def test_a_sweep_names_the_value_that_it_refuses(plain, refusal):
    problem = refusal(plain, {"kind": "sweep", "lever": {"path": "subsidy_share"}, "values": [0.5, 1.05]})
    assert problem.path == "values.1"
    assert "105%" in problem.message


def test_the_break_even_value_is_exact_and_viable(plain):
    result = break_even(plain, PRICE)
    assert result["value"] == pytest.approx(1000 / ANNUITY / 100_000, rel=1e-12)
    assert result["ranges"] == [{"low": result["value"], "high": result["searched"]["high"]}]
    assert appraisal.run(plain, {"changes": [PRICE | {"value": result["value"]}]})["viable"]


def test_a_target_for_a_cost_is_met_from_below(plain):
    result = break_even(plain, {"path": "capital_costs.works.amount"}, indicator="payback_years", target=3)
    assert result["ranges"] == [{"low": 0, "high": pytest.approx(1500)}]


def test_a_payback_that_never_comes_misses_the_target(plain):
    result = break_even(plain, {"path": "capital_costs.works.amount"}, indicator="payback_years", target=10)
    assert (result["value"], result["reason"]) == (pytest.approx(4 * 500), None)


def test_of_two_crossings_the_nearest_is_given(plain):
    plain["timeline"]["operating_years"] = 2
    plain["plant"]["energy_mwh"] = [486, 0]
    plain["operating_costs"] = [{"key": "closing", "amount": 1458, "years": [2]}]
    for today, nearest in ((0.1, 0.08), (0.3, 0.35)):
        result = break_even(plain | {"discount_rate": today}, {"path": "discount_rate"})
        assert result["value"] == pytest.approx(nearest)
        assert result["ranges"] == [{"low": pytest.approx(0.08), "high": pytest.approx(0.35)}]


def test_a_whole_number_breaks_even_at_a_whole_number(plain):
    assert break_even(plain, {"path": "timeline.operating_years"})["value"] == 3


def test_no_crossing_comes_with_a_reason(keto):
    result = break_even(keto, {"path": "operating_costs.om.amount"})
    assert (result["value"], result["ranges"]) == (None, [])
    assert result["reason"] == "No value of this input brings NPV to the target."


@pytest.mark.parametrize(
    ("analysis", "path"),
    [
        ({"kind": "guess"}, "kind"),
        ({"kind": "break_even"}, "lever"),
        ({"kind": "break_even", "lever": PRICE, "indicator": "profit"}, "indicator"),
        ({"kind": "break_even", "lever": {"path": "capital_costs.works.phasing"}}, "lever.path"),
        ({"kind": "appraisal", "scenario": "missing"}, "scenario"),
        ({"kind": "sweep", "lever": PRICE, "values": []}, "values"),
    ],
)
def test_a_bad_analysis_is_refused_by_name(plain, refusal, analysis, path):
    assert refusal(plain, analysis).path == path
