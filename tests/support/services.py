"""A PostgreSQL and a Redis of the tests' own, which they may stop, freeze and flush.

`python -m tests.support.services COMMAND...` runs a command with DATABASE_URL and REDIS_URL pointing at a new pair.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from uuid import uuid4

import psycopg
import pytest

from tests.support.processes import Process


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Service:
    process = None

    def __init__(self):
        self.port = free_port()

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="wattworth-service-"))
        self.prepare()
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()
        shutil.rmtree(self.folder)

    def prepare(self):
        pass

    def stop(self):
        if self.process is not None:
            self.process.popen.send_signal(signal.SIGCONT)  # A test may have frozen it.
            self.process.popen.send_signal(signal.SIGINT)  # PostgreSQL would wait for its clients on SIGTERM.
            self.process.popen.wait()
            self.process.discard()
            self.process = None


class Redis(Service):
    def __init__(self, *options):
        super().__init__()
        self.program = shutil.which("redis-server") or pytest.skip("Redis is not installed.")
        self.options = options
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        address = ["--bind", "127.0.0.1", "--port", str(self.port)]
        self.process = Process([self.program, *address, "--save", "", *self.options], cwd=self.folder)
        self.process.wait_for_output("Ready to accept connections")


class Postgres(Service):
    def __init__(self):
        super().__init__()
        initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if initdb is None or os.name == "nt":
            pytest.skip("PostgreSQL is not installed, or this is Windows.")
        self.programs = Path(initdb).resolve().parent
        self.user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root.
        self._address = f"postgresql://wattworth@127.0.0.1:{self.port}"

    def prepare(self):
        if self.user:
            shutil.chown(self.folder, self.user)
        options = ["--no-sync", "--auth=trust", "--username=wattworth", "--encoding=UTF8", "--no-locale"]
        command = [self.programs / "initdb", *options, "data"]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        options = ["-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]
        self.process = Process([self.programs / "postgres", *options], user=self.user, cwd=self.folder)
        self.process.wait_for_output("ready to accept connections")

    def new_database(self):
        """The URL of an empty database."""
        name = f"wattworth_{uuid4().hex}"
        with psycopg.connect(f"{self._address}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{self._address}/{name}"


if __name__ == "__main__":
    with Postgres() as postgres, Redis() as redis:
        urls = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | urls))
