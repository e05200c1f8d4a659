import pytest

import appraisal
from tests.support.uncertain import uncertain_ngozi


@pytest.mark.parametrize(
    "analysis", [{"kind": "monte_carlo", "draws": 300, "sampling": "latin_hypercube"}, {"kind": "cost_estimate"}]
)
def test_a_run_through_the_api_gives_the_engines_result(api, finish_runs, analysis):
    project = api.post("/api/v1/projects/", {"study": uncertain_ngozi()}, format="json").json()
    run = api.post(f"/api/v1/projects/{project['id']}/runs/", analysis, format="json").json()
    finish_runs()
    assert api.get(f"/api/v1/runs/{run['id']}/").json()["result"] == appraisal.run(uncertain_ngozi(), analysis)
