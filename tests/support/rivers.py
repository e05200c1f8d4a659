"""Studies with a river."""

import numpy as np

from appraisal.examples import from_template

LEVEL = "plant.hydro.operating_level_m"
FLOW = "plant.hydro.design_flow_m3s"


def river_template():
    return from_template("river-flows", name="River", currency="USD", first_year=2030)


def daily_flows(years, seed=1):
    """A seasonal river with floods and no two flows alike, from 1984."""
    days = np.arange(round(years * 365.25))
    flows = (6 + 4 * np.sin(2 * np.pi * days / 365.25)) * np.random.default_rng(seed).lognormal(0, 0.5, len(days))
    return {"step": "daily", "start": "1984-01-01", "flows_m3s": flows.round(6).tolist()}


def intricate_study(flows):
    """It uses every part of the river model, and costs that follow both the design flow and the level."""
    hydro = {
        "flows": flows,
        "design_flow_m3s": 8,
        "residual_flow_m3s": 0.6,
        "deductions": [{"key": "irrigation", "flow_m3s": 0.8, "first_month": 11, "last_month": 2}],
        "operating_level_m": 140,
        "tailwater": [{"flow_m3s": q, "level_m": level} for q, level in ((0, 100), (10, 101), (60, 104))],
        "head_loss_m": 1.5,
        "head_loss_law": "quadratic",
        "efficiency_curve": [{"flow_share": s, "efficiency": e} for s, e in ((0.3, 0.7), (0.8, 0.89), (1, 0.87))],
        "units": 2,
        "min_flow_share": 0.3,
        "availability": 0.97,
    }
    dam = [{"at": level, "cost": cost} for level, cost in ((130, 1e6), (140, 1.8e6), (150, 6e6))]
    return river_template() | {
        "plant": {"technology": "hydro", "hydro": hydro},
        "tariffs": [
            {"key": "firm", "pays_for": "firm", "price_per_kwh": 0.11},
            {"key": "rest", "pays_for": "secondary", "price_per_kwh": 0.07},
        ],
        "capital_costs": [
            {"key": "dam", "basis": "curve", "amount": 1, "curve_input": LEVEL, "curve": dam},
            {"key": "equipment", "basis": "gordon_small", "amount": 1.1, "price_factor": 4},
            {"key": "waterway", "basis": "per_kw", "amount": 500, "salvage_share": 0.1},
        ],
    }
