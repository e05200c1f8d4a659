"""Chromium against a real `wattworth serve`.

Most tests take `consultant` and `add_study`. A test of the first start takes `page` and `fresh_server`.
"""

import shutil
from contextlib import closing
from urllib.parse import urlsplit
from uuid import uuid4

import pytest
from playwright.sync_api import expect, sync_playwright

from appraisal.examples import example
from tests.support.backstage import Backstage
from tests.support.processes import Installation

TIMEOUT_MS = 20_000
QUIET_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def chromium_path():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    return found or pytest.skip("Chromium is not installed.")


@pytest.fixture(scope="module")
def browser(chromium_path):
    # Not for the whole session: while Playwright's event loop runs, Django refuses to use the database.
    expect.set_options(timeout=TIMEOUT_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path, args=QUIET_FLAGS)


@pytest.fixture
def fresh_server(chromium_path, tmp_path):
    """A server with no account yet: `.url` and `.setup_link`."""
    with Installation(tmp_path / "data") as installation:
        yield installation.serve()


@pytest.fixture(scope="session")
def shared_server(chromium_path, tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("data")) as installation, closing(Backstage(installation)) as backstage:
        server = installation.serve()
        server.backstage = backstage
        yield server


@pytest.fixture
def browser_faults():
    """What the browser complained of. A test that provokes an error response on purpose checks and clears it."""
    return []


@pytest.fixture
def new_page(browser, browser_faults):
    """Opens a page with cookies of its own. A console error, a page error or a request elsewhere fails the test."""
    contexts = []

    def open_page(**options):
        context = browser.new_context(**{"viewport": {"width": 1280, "height": 900}} | options)
        contexts.append(context)
        context.set_default_timeout(TIMEOUT_MS)
        _watch(context, browser_faults)
        return context.new_page()

    yield open_page
    faults = list(browser_faults)
    for context in contexts:
        context.close()
    assert not faults, "\n".join(faults)


def _watch(context, faults):
    servers = []

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme not in ("data", "blob", "about"):
            servers.append(address.netloc)
            if address.hostname != "127.0.0.1" or address.netloc != servers[0]:
                faults.append(f"A request left the server: {request.url}")

    def on_console(message):
        if message.type == "error":
            faults.append(f"Console error: {message.text} ({message.location['url']})")

    context.on("request", on_request)
    context.on("console", on_console)
    context.on("weberror", lambda fault: faults.append(f"Page error: {fault.error}"))


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def username():
    return f"consultant-{uuid4().hex[:6]}"


@pytest.fixture
def user_fields():
    """Override it in a module to make the consultant, say, `{"is_staff": True}`."""
    return {}


@pytest.fixture
def consultant(new_page, shared_server, username, user_fields):
    """A blank page, signed in as a new user, that takes paths: `consultant.goto("/")`."""
    session = shared_server.backstage.add_user(username, **user_fields)
    page = new_page(base_url=shared_server.url)
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": shared_server.url}])
    logged = len(shared_server.output)
    yield page
    print(shared_server.output[logged:])  # pytest shows it if the test failed.


@pytest.fixture
def add_study(consultant, shared_server, username):
    """Gives the consultant a study, from an example's name or a document, and returns its id."""

    def add(study="keto"):
        return shared_server.backstage.add_study(username, example(study) if isinstance(study, str) else study)

    return add
