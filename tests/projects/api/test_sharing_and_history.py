from django.test import Client


def test_a_project_is_shared_by_name(api, api_as, url, outsider, refusal):
    colleague = api_as(outsider)
    assert refusal(api.post(f"{url}shares/", {"username": "nobody", "role": "viewer"}), 400)["path"] == "username"
    assert refusal(api.post(f"{url}shares/", {"username": "outsider", "role": "owner"}), 400)["path"] == "role"
    share = api.post(f"{url}shares/", {"username": "outsider", "role": "viewer"}).json()
    assert colleague.get("/api/v1/projects/").json()["count"] == 1
    assert refusal(colleague.post(f"{url}runs/", {}), 403)["code"] == "forbidden"
    api.delete(f"{url}shares/{share['id']}/")
    refusal(colleague.get(url), 404)


def test_a_links_address_is_given_once(api, url):
    link = api.post(f"{url}links/", {"label": "The bank"}).json()
    assert Client().get(link["url"]).status_code == 200
    assert "url" not in api.get(f"{url}links/").json()["results"][0]
    api.delete(f"{url}links/{link['id']}/")
    assert Client().get(link["url"]).status_code == 404


def test_revisions_are_compared_and_restored(api, url, keto, refusal):
    api.patch(f"{url}tariffs/sales/", {"price_per_kwh": 1})
    found = api.get(f"{url}revisions/2/difference/").json()
    assert found["inputs"] == [{"path": "tariffs.sales.price_per_kwh", "before": 0.518, "after": 1}]
    assert [summary["viable"] for summary in found["summaries"]] == [False, True]
    refusal(api.post(f"{url}revisions/1/restore/?revision=1"), 409)
    assert api.post(f"{url}revisions/1/restore/").json()["number"] == 3
    assert api.get(url).json()["study"] == keto
