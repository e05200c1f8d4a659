import re

import pytest
from django.contrib.auth.models import User

from projects import first_start

PASSWORD = "three small rivers"


@pytest.mark.django_db
def test_the_first_link_works_once(client, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    link, form = first_start.setup_path(), {"username": "almaz", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post("/welcome/guess/", form).status_code == 404
    assert client.post(link, form).status_code == 302
    assert client.post(link, form | {"username": "second"}).status_code == 404
    assert [user.is_superuser for user in User.objects.all()] == [True]


def test_a_password_is_changed_only_with_the_old_one(client, owner):
    owner.set_password("the old one")
    owner.save()
    client.force_login(owner)
    for old, changed in [("wrong", False), ("the old one", True)]:
        client.post("/account/password/", {"old_password": old, "new_password1": PASSWORD, "new_password2": PASSWORD})
        owner.refresh_from_db()
        assert owner.check_password(PASSWORD) == changed


def test_a_token_is_shown_once_and_works_until_revoked(signed_in, owner):
    token = re.search(r'value="(ww_[\w-]+)"', signed_in.post("/account/tokens/", {"name": "CRM"}).text)[1]
    assert token not in signed_in.get("/account/").text
    headers = {"Authorization": f"Bearer {token}"}
    assert signed_in.get("/api/v1/projects/", headers=headers).status_code == 200
    signed_in.post(f"/account/tokens/{owner.api_tokens.get().pk}/revoke/")
    assert signed_in.get("/api/v1/projects/", headers=headers).status_code == 401
