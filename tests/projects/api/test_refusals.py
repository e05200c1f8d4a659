import json

import pytest

from projects import services
from projects.models import ApiToken

PROJECTS = "/api/v1/projects/"


def test_a_signed_in_browser_still_needs_a_token(api_as, refusal, owner):
    client = api_as(None)
    client.force_login(owner)
    response = client.get(PROJECTS)
    assert "Bearer" in refusal(response, 401)["message"]
    assert response["WWW-Authenticate"].startswith("Bearer")


def test_a_revoked_token_and_a_deactivated_user_are_refused(api_as, owner, outsider, refusal):
    revoked, deactivated = api_as(owner), api_as(outsider)
    ApiToken.objects.filter(user=owner).delete()
    outsider.is_active = False
    outsider.save()
    assert [refusal(one.get(PROJECTS), 401)["code"] for one in (revoked, deactivated)] == ["authentication_failed"] * 2


@pytest.mark.parametrize(
    ("body", "status", "code"),
    [
        (b'{"study": ', 400, "invalid_json"),
        (b'{"study": 1, "study": 2}', 400, "invalid_json"),
        (b"\xff\x00\xfe", 400, "invalid_json"),
        (b"[" * 100_000, 400, "invalid_json"),
        (b'{"study": ' + b"9" * 5000 + b"}", 400, "invalid_json"),
        (b'{"study": ' + b"[" * 500 + b"]" * 500 + b"}", 400, "invalid_json"),
        (b"[]", 400, "invalid"),
        (b"null", 400, "invalid"),
        (b"", 400, "required"),
        (b'{"study": {}, "\\ud800": 1}', 400, "unknown_field"),
        (b" " * 7_000_000, 413, "too_large"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_body_that_cannot_be_read(api, refusal, body, status, code):
    assert refusal(api.post(PROJECTS, body, content_type="application/json"), status)["code"] == code


@pytest.mark.parametrize("value", [float("nan"), float("inf"), True, "\ud800", "\x00", {"\ud800": 1}])
def test_a_value_that_is_no_number_is_named(api, keto, refusal, value):
    body = json.dumps({"study": keto | {"discount_rate": value}})
    assert refusal(api.post(PROJECTS, body, content_type="application/json"), 400)["path"] == "study.discount_rate"


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/api/", 404),
        ("/api/v2/projects/", 404),
        (PROJECTS + "keto/", 404),
        (PROJECTS + "9" * 30 + "/", 404),
        (PROJECTS + "9" * 5000 + "/", 404),
        ("/api/v1/runs/" + "9" * 30 + "/", 404),
        ("{url}revisions/" + "9" * 30 + "/", 404),
        (PROJECTS + "?page=" + "9" * 30, 404),
        (PROJECTS + "?page=0", 404),
        (PROJECTS + "?page_size=0", 400),
        (PROJECTS + "?page_size=" + "9" * 5000, 400),
    ],
    ids=lambda value: str(value)[:40],
)
def test_an_address_that_leads_nowhere(api, url, refusal, address, status):
    refusal(api.get(address.format(url=url)), status)


def test_the_wrong_method_or_media_type(api, url, refusal):
    response = api.patch(url, {})
    assert refusal(response, 405)["code"] == "method_not_allowed"
    assert "PUT" in response["Allow"]
    refusal(api.delete(url + "revisions/1/"), 405)
    assert "application/json" in refusal(api.post(PROJECTS, {"study": "x"}, format="multipart"), 415)["message"]
    refusal(api.get(url, HTTP_ACCEPT="text/csv"), 406)


def test_a_missing_slash(api, refusal):
    assert api.get("/api/v1/projects?page=1")["Location"] == PROJECTS + "?page=1"
    assert "slash" in refusal(api.post("/api/v1/projects", {}), 404)["message"]


def test_a_failure_is_logged_and_gives_nothing_away(api, url, refusal, monkeypatch, caplog):
    monkeypatch.setattr(services, "current_document", lambda project: 1 / 0)
    assert "division" not in refusal(api.get(url), 500)["message"]
    assert "ZeroDivisionError" in caplog.text
