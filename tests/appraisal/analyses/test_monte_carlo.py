"""NPV is linear in the capital cost, so its distribution is known exactly."""

import pytest
from scipy import stats

import appraisal

INCOME = 500 * (1 - 1.1**-4) / 0.1
DRAWS = 100_000


def simulate(study, distribution, path="capital_costs.works.amount", progress=lambda share: None, **more):
    uncertainty = {"key": "input", "lever": {"path": path}, "distribution": distribution}
    analysis = {"kind": "monte_carlo", "draws": DRAWS, "seed": 1, "indicators": ["npv"], "uncertainties": [uncertainty]}
    return appraisal.run(study, analysis | more, progress=progress)


@pytest.mark.parametrize(
    ("distribution", "exact"),
    [
        ({"kind": "pert", "low": 1000, "mode": 1250, "high": 2000}, stats.beta(2, 4, 1000, 1000)),
        ({"kind": "triangular", "low": 1000, "mode": 1250, "high": 2000}, stats.triang(0.25, 1000, 1000)),
        ({"kind": "uniform", "low": 1000, "high": 2000}, stats.uniform(1000, 1000)),
        ({"kind": "normal", "mean": 1500, "sd": 200}, stats.norm(1500, 200)),
    ],
)
def test_each_distribution_within_four_standard_errors(plain, distribution, exact):
    npv = simulate(plain, distribution, thresholds={"npv": [0]})["indicators"]["npv"]
    error_of_a_share = 4 * 0.5 / DRAWS**0.5
    assert npv["mean"] == pytest.approx(INCOME - exact.mean(), abs=4 * exact.std() / DRAWS**0.5)
    assert npv["sd"] == pytest.approx(exact.std(), rel=4 / (2 * DRAWS) ** 0.5)
    assert npv["below"] == [pytest.approx(exact.sf(INCOME), abs=error_of_a_share)]
    for level, value in npv["percentiles"].items():
        assert exact.sf(INCOME - value) == pytest.approx(int(level) / 100, abs=error_of_a_share)
    assert sum(npv["histogram"]["counts"]) == DRAWS


def test_the_seed_alone_decides_the_result(plain):
    uniform = {"kind": "uniform", "low": 1000, "high": 2000}
    first, again, other = (simulate(plain, uniform, draws=500, seed=seed)["indicators"] for seed in (1, 1, 2))
    assert first == again != other


def test_draws_outside_the_valid_range_are_counted(plain):
    result = simulate(plain, {"kind": "uniform", "low": 0.5, "high": 1.5}, "subsidy_share", thresholds={"npv": [1e9]})
    npv = result["indicators"]["npv"]
    assert result["invalid"] == npv["undefined"] == pytest.approx(DRAWS / 2, rel=0.02)
    assert npv["below"] == [1 - result["invalid"] / DRAWS]
    assert result["warnings"][0]["code"] == "invalid_draws"


def test_below_is_strict(plain):
    plain["discount_rate"] = 0
    point = {"kind": "triangular", "low": 2000, "mode": 2000, "high": 2000}
    assert simulate(plain, point, draws=10, thresholds={"npv": [0, 1]})["indicators"]["npv"]["below"] == [0, 1]


def test_progress_rises_to_one(plain):
    shares = []
    simulate(plain, {"kind": "normal", "mean": 1500, "sd": 1}, progress=shares.append)
    assert len(shares) > 1
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_nothing_uncertain_or_too_many_draws_is_refused(plain, refusal):
    assert refusal(plain, {"kind": "monte_carlo"}).path == "uncertainties"
    assert refusal(plain, {"kind": "monte_carlo", "draws": 10**9}).path == "draws"
