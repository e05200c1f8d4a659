import pytest

import appraisal


@pytest.fixture
def plain():
    """Round numbers, for closed forms: 1,000 to build, then 100 MWh sold for 500 a year, for four years."""
    return {
        "format": 1,
        "name": "Plain",
        "currency": "USD",
        "timeline": {"first_year": 2030, "construction_years": 1, "operating_years": 4},
        "discount_rate": 0.1,
        "plant": {"capacity_kw": 100, "energy_mwh": 100},
        "tariffs": [{"key": "sales", "price_per_kwh": 0.005}],
        "capital_costs": [{"key": "works", "amount": 1000}],
        "operating_costs": [],
    }


@pytest.fixture
def refusal():
    """The first problem that a run is refused with."""

    def first_problem(study, analysis=None):
        with pytest.raises(appraisal.InputError) as caught:
            appraisal.run(study, analysis)
        return caught.value.problems[0]

    return first_problem
