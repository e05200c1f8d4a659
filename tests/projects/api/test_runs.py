import pytest

import appraisal

SIMULATION = {
    "kind": "monte_carlo",
    "draws": 200,
    "seed": 7,
    "uncertainties": [
        {
            "key": "cost",
            "lever": {"path": "capital_costs.*.amount", "mode": "scale"},
            "distribution": {"kind": "uniform", "low": 0.9, "high": 1.3},
        }
    ],
}


def test_a_run_is_queued_and_then_has_its_result(api, url, finish_runs):
    started = api.post(url + "runs/", {"kind": "appraisal"})
    assert (started.status_code, started.json()["status"], started.json()["result"]) == (202, "queued", None)
    finish_runs()
    run = api.get(f"/api/v1/runs/{started.json()['id']}/").json()
    assert (run["status"], run["progress"], run["error"], run["out_of_date"]) == ("succeeded", 1, None, False)
    assert run["engine_version"] == appraisal.__version__
    assert run["result"]["indicators"]["npv"] == pytest.approx(-5_274_476, abs=1)


def test_a_repeat_gives_the_same_result_after_the_project_has_changed(api, url, finish_runs):
    first = api.post(url + "runs/", SIMULATION)["Location"]
    api.patch(url + "tariffs/sales/", {"price_per_kwh": 2})
    second = api.post(first + "repeat/")["Location"]
    finish_runs()
    original, repeated = api.get(first).json(), api.get(second).json()
    assert (repeated["seed"], repeated["revision"], repeated["out_of_date"]) == (7, 1, True)
    assert repeated["analysis"] == SIMULATION
    assert repeated["result"] == original["result"] is not None


def test_a_cancelled_run_stays_cancelled(api, url, finish_runs):
    address = api.post(url + "runs/", SIMULATION)["Location"]
    assert api.post(address + "cancel/").json()["status"] == "cancelled"
    finish_runs()
    assert [run["status"] for run in api.get("/api/v1/runs/").json()["results"]] == ["cancelled"]


def test_an_analysis_that_does_not_fit_is_refused_before_it_is_queued(api, url, refusal):
    sweep = {"kind": "sweep", "lever": {"path": "tariffs.export.price_per_kwh"}, "values": [1]}
    assert refusal(api.post(url + "runs/", sweep), 400)["path"] == "lever.path"
    assert api.get(url + "runs/").json()["count"] == 0


def test_a_cash_flow_is_assessed(api):
    answer = api.post("/api/v1/cash-flows/assess/", {"flows": [-100, 230, -132], "discount_rate": 0.1}).json()
    assert answer["irr_roots"] == pytest.approx([0.1, 0.2])
    assert answer["irr"] is None
