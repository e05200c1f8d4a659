"""`wattworth serve`"""

import errno
import socket
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from wattworth.errors import CommandError
from wattworth.startup import migrate, start_django, until_stopped

HELP = "Serve the pages, the API and the admin."
THREADS = 8
EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=_port, default=8000, help="0 picks a free one (default: %(default)s)")


def main(arguments: Namespace) -> None:
    start_django()
    import waitress
    from django.conf import settings
    from django.core.wsgi import get_wsgi_application

    from projects.recovery import recover_all
    from wattworth.worker import working

    with until_stopped(), ExitStack() as stack:
        stack.enter_context(_sole_use_of(settings.DATA_DIR))
        listener = stack.enter_context(_listen(arguments.host, arguments.port))
        migrate()
        if not settings.REDIS_URL:
            recover_all()
            stack.enter_context(working())
        host = _host_in_url(arguments.host)
        settings.ALLOWED_HOSTS.append(host)
        # Behind HTTPS every request has come through the proxy, so no forwarded header needs to be trusted.
        scheme = "https" if settings.BEHIND_HTTPS else "http"
        server = waitress.create_server(get_wsgi_application(), sockets=[listener], threads=THREADS, url_scheme=scheme)
        print(_greeting(f"http://{host}:{listener.getsockname()[1]}"))
        server.run()


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise ArgumentTypeError(f"give a number from 0 to 65535, not {text!r}")
    return int(text)


@contextmanager
def _sole_use_of(folder: Path) -> Iterator[None]:
    """The system frees the lock when its process dies, however it dies."""
    try:
        held = FileLock(folder / "server.lock").acquire(blocking=False)
    except Timeout:
        cure = "Use that one, stop it, or set WATTWORTH_DATA to another folder."
        raise CommandError(f"Another server is already using the data in {folder}. {cure}") from None
    with held:
        yield


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(f"Port {port} is already in use. Choose another with --port.") from None
        raise CommandError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Check --host and --port."
        ) from None


def _host_in_url(host: str) -> str:
    if host in EVERY_ADDRESS:
        return "localhost"
    return f"[{host}]" if ":" in host else host


def _greeting(address: str) -> str:
    from django.conf import settings

    from projects.first_start import setup_path

    lines = [f"Wattworth is running at {address}/ (Ctrl-C stops it)", f"Data folder: {settings.DATA_DIR}"]
    if settings.REDIS_URL:
        lines.append("Runs go through Redis: start at least one `wattworth worker`.")
    if path := setup_path():
        lines += [
            "",
            "Create the first account with this link, which works once:",
            (settings.SITE_URL or address) + path,
        ]
    return "\n".join(lines)
