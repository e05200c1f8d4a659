import pytest
from jsonschema import Draft202012Validator

from appraisal.examples import example

NILE = example("nile-expansion")


@pytest.fixture
def plan_url(api):
    return api.post("/api/v1/plans/", {"plan": NILE})["Location"]


def test_a_plan_is_stored_revised_run_and_deleted(api, plan_url, finish_runs, refusal):
    fetched = api.get(plan_url).json()
    assert fetched["plan"] == NILE
    changed = fetched | {"plan": NILE | {"discount_rate": 0.08}}
    assert api.put(plan_url, changed).json()["revision"] == 2
    refusal(api.put(plan_url, changed), 409)
    assert api.get(f"{plan_url}revisions/1/").json()["plan"] == NILE
    run_url = api.post(f"{plan_url}runs/", {})["Location"]
    finish_runs()
    assert api.get(run_url).json()["result"]["cost"] == pytest.approx(2_698_396_796, abs=1)
    assert api.post(f"{run_url}repeat/").json()["kind"] == "expansion"
    assert api.delete(plan_url).status_code == 204
    refusal(api.get(run_url), 404)


def test_plans_and_studies_do_not_mix(api, api_as, outsider, plan_url, project, url, keto, refusal):
    assert [one["name"] for one in api.get("/api/v1/projects/").json()["results"]] == [project.name]
    assert [one["name"] for one in api.get("/api/v1/plans/").json()["results"]] == [NILE["name"]]
    for part in ("", "runs/", "revisions/"):
        refusal(api.get(plan_url.replace("plans", "projects") + part), 404)
        refusal(api.get(url.replace("projects", "plans") + part), 404)
        refusal(api_as(outsider).get(plan_url + part), 404)
    assert refusal(api.post("/api/v1/plans/", {"study": keto}), 400)["path"] == "plan"
    assert refusal(api.post("/api/v1/plans/", {"plan": keto}), 400)["path"] == "plan.first_year"
    assert refusal(api.post(f"{plan_url}runs/", {"kind": "appraisal"}), 400)["path"] == "kind"
    assert refusal(api.post(f"{url}runs/", {"kind": "expansion"}), 400)["path"] == "kind"


def test_a_study_becomes_a_candidate(api, plan_url, project, refusal):
    route = f"{plan_url}candidates/from-study/"
    assert refusal(api.post(route, {"project": project.pk}), 400)["path"] == "exchange_rate"
    assert refusal(api.post(route, {"project": api.get(plan_url).json()["id"]}), 400)["path"] == "project"
    choice = {"project": project.pk, "exchange_rate": 0.05}
    assert api.post(route, choice).json()["plan"]["candidates"][-1]["name"] == project.name
    refusal(api.post(f"{route}?revision=1", choice), 409)


def test_the_schema_describes_plans_and_their_runs(api, client, plan_url):
    schema = client.get("/api/schema/", HTTP_ACCEPT="application/json").json()
    run = api.post(f"{plan_url}runs/", {"kind": "expansion_sensitivity", "stage_years": [4]})
    answers = {
        ("/api/v1/plans/{project_id}/", "get", "200"): api.get(plan_url),
        ("/api/v1/plans/{project_id}/revisions/{number}/", "get", "200"): api.get(f"{plan_url}revisions/1/"),
        ("/api/v1/plans/{project_id}/runs/", "post", "202"): run,
    }
    for (route, method, status), answer in answers.items():
        described = schema["paths"][route][method]["responses"][status]["content"]["application/json"]["schema"]
        Draft202012Validator(described | {"components": schema["components"]}).validate(answer.json())
