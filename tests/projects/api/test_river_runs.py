import appraisal
from tests.support.rivers import daily_flows, intricate_study


def test_a_river_is_stored_whole_and_sized(api, finish_runs):
    study = intricate_study(daily_flows(2))
    study["plant"]["hydro"]["flows"]["flows_m3s"][5] = None
    created = api.post("/api/v1/projects/", {"study": study}).json()
    assert created["study"] == study
    run = api.post(f"/api/v1/projects/{created['id']}/runs/", {"kind": "sizing"})["Location"]
    finish_runs()
    assert api.get(run).json()["result"] == appraisal.run(study, {"kind": "sizing"})
