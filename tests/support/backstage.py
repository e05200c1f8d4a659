"""Put users and studies straight into a running server's database, which is not the test process's own.

One process stays up and answers a line of JSON with a line of JSON, so that no test waits for Django to start.
"""

import json
import subprocess
import sys

PASSWORD = "a long test password"


class Backstage:
    def __init__(self, installation):
        command = [sys.executable, "-m", __name__]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        self._popen = subprocess.Popen(command, env=installation.environment, cwd=installation.cwd, **pipes)

    def add_user(self, username, **fields):
        """The value of a session cookie in which the new user is signed in."""
        return self._ask("add_user", username=username, **fields)

    def add_study(self, username, document):
        """The id of the new project."""
        return self._ask("add_study", username=username, document=document)

    def close(self):
        self._popen.communicate()

    def _ask(self, action, **arguments):
        print(json.dumps([action, arguments]), file=self._popen.stdin, flush=True)
        answer = json.loads(self._popen.stdout.readline())
        assert "error" not in answer, answer["error"]
        return answer["value"]


def _answer_requests():
    from wattworth.startup import start_django

    start_django()
    from django.conf import settings
    from django.contrib.auth.hashers import make_password
    from django.contrib.auth.models import User
    from django.test import Client

    from projects.services import create_project

    hashed = make_password(PASSWORD)  # Hashing is slow on purpose, so all users share one hash.

    def add_user(username, **fields):
        client = Client()
        client.force_login(User.objects.create(username=username, password=hashed, **fields))
        return client.cookies[settings.SESSION_COOKIE_NAME].value

    def add_study(username, document):
        kind = "study" if "plant" in document else "plan"
        return create_project(User.objects.get(username=username), document, kind=kind).pk

    for action, arguments in map(json.loads, sys.stdin):
        try:
            answer = {"value": {"add_user": add_user, "add_study": add_study}[action](**arguments)}
        except Exception as error:
            answer = {"error": repr(error)}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    _answer_requests()
