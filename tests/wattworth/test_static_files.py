import gzip
import os

import pytest
from django.templatetags.static import static


def test_plotly_is_compressed_and_kept(client):
    address = static("plotly/plotly.min.js")
    plain, packed = client.get(address), client.get(address, headers={"Accept-Encoding": "gzip, br"})
    assert gzip.decompress(packed.content) == plain.content and len(packed.content) < len(plain.content) / 3
    assert "immutable" in packed["Cache-Control"] and "javascript" in packed["Content-Type"]


def test_a_changed_file_gets_a_new_address(client, settings, tmp_path):
    settings.STATICFILES_DIRS = [tmp_path]
    sheet = tmp_path / "sheet.css"
    sheet.write_text("old")
    os.utime(sheet, (1, 1))
    before = static("sheet.css")
    sheet.write_text("new")
    assert static("sheet.css") != before
    assert client.get(static("sheet.css")).content == b"new"
    assert client.get(before)["Cache-Control"] == "no-cache"


def test_an_address_without_a_version_is_checked_cheaply(client):
    first = client.get("/static/frontend/logo.svg")
    assert (first["Cache-Control"], first["Content-Type"]) == ("no-cache", "image/svg+xml")
    assert client.get("/static/frontend/logo.svg", headers={"If-None-Match": first["ETag"]}).status_code == 304


@pytest.mark.django_db
@pytest.mark.parametrize(
    "name", ["missing.js", "frontend", "../finders.py", "%2Fetc", "a%00b", "x" * 5000], ids=range(6)
)
def test_nothing_else_is_served(client, name):
    assert client.get(f"/static/{name}").status_code == 404
