import numpy as np
import pytest
from scipy import stats

import appraisal
from appraisal.examples import example

ANALYSIS = {"kind": "cost_estimate"}


def estimated(study, *points, **more):
    items = [{"key": f"i{n}", "low": low, "mode": mode, "high": high} for n, (low, mode, high) in enumerate(points)]
    return appraisal.run(study | {"cost_estimate": {"items": items, **more}}, ANALYSIS)


def test_ngozi():
    """Kalimbia (2019) prints 129.39 M, from 10,000 draws with a sampling error of 0.14 M."""
    result = appraisal.run(example("ngozi"), ANALYSIS)
    assert [round(result[name] / 1e6, 2) for name in ("mean", "budget")] == [118.93, 129.28]
    booked = {entry["key"]: round(entry["amount"] / 1e6, 2) for entry in result["capital_costs"]}
    assert booked == {"buildings": 70.78, "equipment": 41.85, "miscellaneous": 16.64}
    assert appraisal.run(example("ngozi"), ANALYSIS | {"confidence": 0.5})["budget"] == result["percentiles"]["50"]


@pytest.mark.parametrize("correlation", [0, 0.9])
@pytest.mark.parametrize(
    ("shape", "mode", "exact"),
    [
        ("pert", 125, stats.beta(2, 4, 150, 100)),
        ("triangular", 125, stats.triang(0.25, 150, 100)),
        ("triangular", 100, stats.triang(0, 150, 100)),
        ("triangular", 200, stats.triang(1, 150, 100)),
    ],
)
def test_one_range_and_a_fixed_price(plain, shape, mode, exact, correlation):
    result = estimated(plain, (100, mode, 200), (50, 50, 50), shape=shape, rank_correlation=correlation)
    assert (result["mean"], result["sd"]) == pytest.approx((exact.mean(), exact.std()))
    assert result["chance_within_most_likely"] == pytest.approx(exact.cdf(mode + 50), abs=1e-6)
    for level, value in result["percentiles"].items():
        assert value == pytest.approx(exact.ppf(int(level) / 100), abs=1e-3)


def test_two_symmetric_triangles_add_up_to_four_uniforms(plain):
    result = estimated(plain, (0, 1, 2), (0, 1, 2), shape="triangular", confidence=23 / 24)
    assert result["budget"] == pytest.approx(3, abs=1e-5)


def test_correlated_items_against_plain_draws(plain):
    shared, draws = 2 * np.sin(np.pi * 0.6 / 6), 200_000
    scores = np.random.default_rng(1).multivariate_normal([0] * 5, shared + (1 - shared) * np.eye(5), draws)
    totals = stats.triang(0.25, 0, 4).ppf(stats.norm.cdf(scores)).sum(axis=1)
    result = estimated(plain, *[(0, 1, 4)] * 5, shape="triangular", rank_correlation=0.6)
    for level, value in result["percentiles"].items():
        assert (totals < value).mean() == pytest.approx(int(level) / 100, abs=4 * 0.5 / draws**0.5)


def test_fixed_prices_need_no_contingency(plain):
    result = estimated(plain, (5, 5, 5), (0, 0, 0))
    assert (result["budget"], result["contingency"], result["chance_within_most_likely"]) == (5, 0, 1)


def test_warnings_and_refusals(plain, refusal):
    result = estimated(plain, (1, 2, 9), confidence=0.3, contingency_cost="gone")
    assert [warning["code"] for warning in result["warnings"]] == ["missing_item", "negative_contingency"]
    assert refusal(plain, ANALYSIS).path == "kind"
    plain["cost_estimate"] = {"items": [{"key": "dam", "low": 3, "mode": 2, "high": 4}]}
    assert refusal(plain).path == "cost_estimate.items.dam.mode"
