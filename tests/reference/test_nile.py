"""The Nile basin thesis; cases/README.md gives the source."""

import json
from pathlib import Path

import pytest

from appraisal import plan_expansion
from appraisal.examples import example

NILE = example("nile-expansion")
KEYS = dict(zip("ABCDE", (candidate["key"] for candidate in NILE["candidates"]), strict=True))
STAGES = [2009, 2013, 2017, 2021, 2025]
AT_STAGES = NILE | {"build_years": STAGES, "check_years": STAGES}
SEQUENCES = json.loads(Path(__file__).with_name("cases").joinpath("nile-sequences.json").read_text(encoding="utf-8"))


def one_a_stage(letters, plan=AT_STAGES):
    order = [{"candidate": KEYS[letter], "year": year} for letter, year in zip(letters, STAGES, strict=True)]
    return plan_expansion(plan | {"proposals": [{"key": "order", "order": order}]})["proposals"][0]


@pytest.mark.parametrize("sequence", SEQUENCES, ids=lambda sequence: sequence["order"])
def test_the_thirteen_sequences(sequence):
    result, (first, *later) = one_a_stage(sequence["order"]), sequence["printed_present_costs"]
    present = [parts["capital"] / 1e6 for parts in result["plant_costs"].values()]
    # The thesis discounts its first stage by a year, and the others to that stage.
    assert present == pytest.approx([first * 1.1, *later], abs=1e-5)
    assert result["cost"] / 1e6 == pytest.approx(sequence["total"], abs=1e-6)
    assert result["feasible"]


def test_the_first_sequence_falls_short_between_its_stages():
    result = one_a_stage("ABCDE", NILE)
    short = {2009 + place: gwh for place, gwh in enumerate(result["balance"]["shortfall_gwh"]) if gwh}
    assert short == pytest.approx({2020: 489.803, 2024: 1981.338})


def test_the_published_plan_with_every_plant_paid_for():
    first_stage_again = (391.2 + 474) * (1 - 1 / 1.1)
    assert plan_expansion(NILE)["proposals"][0]["cost"] / 1e6 == pytest.approx(3781.19628 + first_stage_again)


def test_an_order_without_years_is_built_just_in_time():
    assert list(plan_expansion(NILE)["proposals"][1]["schedule"].values()) == [2015, 2016, 2017, 2020, 2024]


@pytest.mark.parametrize(
    ("plan", "musd"), [(AT_STAGES, 1917.761956), (NILE | {"stage_years": 4}, 2530.071761), (NILE, 2271.012595)]
)
def test_the_runner_up(plan, musd):
    assert plan_expansion(plan)["alternatives"][0]["cost"] / 1e6 == pytest.approx(musd, abs=1e-6)


def test_five_year_stages_are_short_in_2029():
    stages = list(range(2009, 2030, 5))
    result = plan_expansion(NILE | {"last_year": 2029, "build_years": stages, "check_years": stages})
    assert result["shortfall_gwh"] == pytest.approx(13516.858)


def test_the_plan_switches_between_18_and_20_percent():
    ranges = plan_expansion(AT_STAGES, {"kind": "expansion_sensitivity"})["rate_ranges"]
    (switch,) = [one for one in ranges if 0.08 < one["low"] < 0.24]
    assert 0.18 < switch["low"] < 0.2
    assert switch["schedule"] == {"border": 2017, "karadobi": 2021, "mandaya": 2025}
