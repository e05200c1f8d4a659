import json

import pytest

from tests.support.processes import Installation
from tests.support.services import Postgres


@pytest.fixture
def installation(tmp_path):
    """With no settings: SQLite and the embedded worker."""
    with Installation(tmp_path / "data") as one:
        yield one


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as service:
        yield service


@pytest.fixture
def json_file(tmp_path):
    def write(name, value):
        (tmp_path / name).write_text(json.dumps(value))
        return str(tmp_path / name)

    return write
