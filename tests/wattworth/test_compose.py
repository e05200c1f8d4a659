"""docker-compose.yml without a container engine: its structure, and its commands run against local services."""

import json
import re
import subprocess
import sys

import pytest
import yaml

from tests.support.api import Api
from tests.support.processes import ROOT, Installation, Server, wait_for
from tests.support.services import Redis, free_port

SECRETS = {"POSTGRES_PASSWORD": "p4ss", "REDIS_PASSWORD": "r3dis", "WATTWORTH_SECRET_KEY": "k3y" * 20}
TEXT = (ROOT / "docker-compose.yml").read_text()


@pytest.fixture
def services():
    """As Compose reads them with only the secrets set."""
    filled = re.sub(r"\$\{(\w+):([?-])[^}]*}", lambda use: SECRETS[use[1]] if use[2] == "?" else '""', TEXT)
    return yaml.safe_load(filled.replace("$$", "$"))["services"]


def test_structure(services):
    assert set(services) == {"web", "worker", "postgres", "redis"}
    assert all(service["healthcheck"]["test"] and service["restart"] for service in services.values())
    mounted = {mount.partition(":")[0] for service in services.values() for mount in service.get("volumes", [])}
    assert mounted == set(yaml.safe_load(TEXT)["volumes"]) >= {"postgres", "redis"}
    assert [name for name, service in services.items() if "ports" in service] == ["web"]
    for name in ("web", "worker"):
        assert services[name]["depends_on"] == {one: {"condition": "service_healthy"} for one in ("postgres", "redis")}
    assert "--maxmemory-policy noeviction" in " ".join(services["redis"]["command"])


def test_no_secret_has_a_default():
    assert set(re.findall(r"\$\{(\w+):\?", TEXT)) == set(SECRETS)
    assert not set(re.findall(r"\$\{(\w+)(?::-|})", TEXT)) & set(SECRETS)


def test_the_image_starts_the_same_server(services):
    command = re.search(r"^CMD (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[1]
    assert json.loads(command) == services["web"]["command"]


def test_its_commands_and_health_checks_work(services, postgres, tmp_path):
    port = free_port()

    def here(command):
        """A container's command, moved to this machine's loopback."""
        return [part.replace("0.0.0.0", "127.0.0.1").replace("8000", str(port)) for part in command]

    def healthy(name, variables):
        form, *command = here(services[name]["healthcheck"]["test"])
        command = ["sh", "-c", *command] if form == "CMD-SHELL" else [sys.executable, *command[1:]]
        return subprocess.run(command, env=variables | {"no_proxy": "*"}, capture_output=True).returncode == 0

    with Redis(*services["redis"]["command"][1:]) as redis:
        variables = services["web"]["environment"] | {"DATABASE_URL": postgres.new_database()}
        variables["REDIS_URL"] = variables["REDIS_URL"].replace("redis:6379", f"127.0.0.1:{redis.port}")
        with Installation(tmp_path / "web", **variables) as web, Installation(tmp_path / "worker", **variables) as jobs:
            assert not healthy("web", web.environment) and not healthy("worker", jobs.environment)
            jobs.start(*services["worker"]["command"][1:])  # Not waited for: both migrate the empty database at once.
            server = web.start(*here(services["web"]["command"])[1:], kind=Server).wait_until_ready()
            api = Api(server, web.token())
            assert api.ended(api.start({}))["status"] == "succeeded"
            assert healthy("web", web.environment)
            assert wait_for(lambda: healthy("worker", jobs.environment), "the worker's health check")
