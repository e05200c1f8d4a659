from appraisal.examples import example
from projects import services

FLAT = {"name": "Flat rate", "currency": "LKR", "schedules": [{"blocks": [{"price_per_kwh": 50}]}]}
TARIFFS = "/api/v1/saved-tariffs/"


def test_each_save_is_a_version_and_a_stale_one_is_refused(api, refusal):
    address = api.post(TARIFFS, {"tariff": FLAT})["Location"]
    assert api.put(address, {"tariff": FLAT | {"minimum_bill": 9}, "version": 1}).json()["version"] == 2
    assert refusal(api.put(address, {"tariff": FLAT, "version": 1}), 409)["code"] == "stale_revision"
    assert api.get(address).json()["tariff"]["minimum_bill"] == 9
    assert api.delete(address).status_code == 204


def test_unordered_blocks_are_refused_by_path(api, refusal):
    blocks = [{"up_to_kwh": limit, "price_per_kwh": 1} for limit in (60, 30, None)]
    error = refusal(api.post(TARIFFS, {"tariff": FLAT | {"schedules": [{"blocks": blocks}]}}), 400)
    assert error["path"] == "tariff.schedules.0.blocks.1.up_to_kwh"
    assert refusal(api.post(TARIFFS, {}), 400)["path"] == "tariff"


def test_a_tariff_is_copied_into_a_study_of_its_currency(api, api_as, owner, outsider, refusal):
    address = f"/api/v1/projects/{services.create_project(owner, example('rooftop-3kw')).pk}/saved-tariff/"
    own, dollars = (api.post(TARIFFS, {"tariff": FLAT | {"currency": code}}).json()["id"] for code in ("LKR", "USD"))
    theirs = api_as(outsider).post(TARIFFS, {"tariff": FLAT}).json()["id"]
    assert "USD" in refusal(api.post(address, {"id": dollars}), 400)["message"]
    assert refusal(api.post(address, {"id": theirs}), 400)["path"] == "id"
    assert api.post(address, {"id": own}).json()["study"]["tariffs"][0]["schedules"] == FLAT["schedules"]
