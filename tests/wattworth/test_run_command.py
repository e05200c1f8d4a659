import json
import re
import sys

import pytest

import appraisal
from appraisal.examples import example
from frontend.presenters import kinds
from tests.support.api import monte_carlo
from tests.support.processes import Installation
from wattworth.cli import main

TARIFF = {"path": "tariffs.sales.price_per_kwh"}


@pytest.fixture
def printed(keto, json_file, capsys):
    def run(analysis, *flags):
        assert main(["run", json_file("keto.json", keto), "--analysis", json_file("a.json", analysis), *flags]) == 0
        return re.sub(r"\s+", " ", capsys.readouterr().out)

    return run


@pytest.mark.parametrize(
    ("analysis", "phrases"),
    [
        ({}, ["not viable. It returns 2.4% a year where 10% is needed", "NPV (ETB) -5,274,477", "B/C 0.55"]),
        ({"scenario": "feed-in"}, ["under the scenario “Feed-in at 1.10", "is viable", "NPV (ETB) 191,628"]),
        ({"kind": "break_even", "lever": TARIFF}, ["is 0.9455 ETB/kWh", "The study has 0.518 ETB/kWh"]),
        ({"kind": "break_even", "lever": TARIFF, "high": 0.6}, ["No value of this input brings NPV to the target."]),
        ({"kind": "sweep", "lever": TARIFF, "values": [0.518, 1], "indicators": ["irr"]}, ["0.518 2.4%"]),
        ({"kind": "sweep", "lever": {"path": "currency"}, "values": ["USD"]}, ["USD -5,274,47"]),
        (monte_carlo(1000) | {"thresholds": {"npv": [1e9]}}, ["1,000 draws", "1.00 bn ETB"]),
    ],
)
def test_summaries(printed, analysis, phrases):
    text = printed(analysis)
    assert [phrase for phrase in phrases if phrase not in text] == [], text


def test_a_kind_without_a_presenter_is_outlined(printed, monkeypatch):
    monkeypatch.setattr(kinds, "PRESENTERS", {})
    assert "Value 0.9455 Reason – Today 0.518" in printed({"kind": "break_even", "lever": TARIFF})


def test_a_plan_is_solved(json_file, capsys):
    assert main(["run", json_file("nile.json", example("nile-expansion"))]) == 0
    assert "present cost of 2.27 bn USD" in " ".join(capsys.readouterr().out.split())


def test_json_is_the_whole_result(printed, keto):
    assert json.loads(printed(monte_carlo(100), "--json")) == appraisal.run(keto, monte_carlo(100))


@pytest.mark.parametrize(
    ("content", "message"),
    [(None, "Cannot read"), ("{", "not valid JSON"), ("null", "one JSON object"), ('{"name": 1}', "\n  name: ")],
)
def test_a_bad_study_file(tmp_path, capsys, content, message):
    path = tmp_path / "study.json"
    if content is not None:
        path.write_text(content)
    assert main(["run", str(path)]) == 1
    out, error = capsys.readouterr()
    assert out == "" and str(path) in error and message in error


def test_a_fault_in_the_analysis_names_that_file(keto, json_file, capsys):
    assert main(["run", json_file("keto.json", keto), "--analysis", json_file("a.json", {"kind": "guess"})]) == 1
    assert "a.json: kind: Choose one of" in capsys.readouterr().err


def test_it_needs_neither_a_database_nor_a_data_folder(tmp_path, keto, json_file):
    command = [sys.executable, "-X", "importtime", "-m", "wattworth"]
    installation = Installation(tmp_path / "data", command, PYTHONIOENCODING="ascii")
    done = installation.call("run", json_file("keto.json", keto | {"name": "ኬቶ"}))
    assert done.returncode == 0 and "not viable" in done.stdout
    assert not re.search(r"\| +(projects|celery)\b", done.stderr) and not installation.data_folder.exists()
