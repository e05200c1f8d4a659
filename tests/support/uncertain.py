"""A study with one uncertainty of every kind."""

from appraisal.examples import example

SCALED_ENERGY = {"path": "plant.energy_mwh", "mode": "scale"}


def uncertain_ngozi():
    study = example("ngozi")
    weather = {"kind": "truncated_normal", "mean": 1, "sd": 0.05, "high": 1.1, "each_year": True}
    tax = {"kind": "discrete", "outcomes": [{"value": 0.3, "probability": 0.7}, {"value": 0.4, "probability": 0.3}]}
    cost = {"kind": "lognormal", "mean": 42e6, "sd": 4e6}
    study["uncertainties"] += [
        {"key": "weather", "name": "<i>Weather", "lever": SCALED_ENERGY, "distribution": weather},
        {"key": "tax", "lever": {"path": "tax.rate"}, "distribution": tax},
        {"key": "cost", "lever": {"path": "capital_costs.equipment.amount"}, "distribution": cost},
        {"key": "rules", "name": "Rules", "chances": [{"scenario": "standard-conventions", "probability": 0.2}]},
        {"key": "fall", "lever": {"path": "plant.degradation"}, "intervals": [{"low": 0, "high": 0.01, "mass": 1}]},
    ]
    return study | {"correlations": [{"first": "price", "second": "cost", "rank_correlation": 0.5}]}
