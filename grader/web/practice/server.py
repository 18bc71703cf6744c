"""Serving the practice site."""

import errno
import gc
import multiprocessing
import os
import signal
import socket
import sys

from flask import Flask

from grader.errors import GraderError
from grader.problems.quantities.registry import find_every_unit
from grader.web.practice.one_thread import OneThreadServer
from grader.web.practice.submissions import LARGEST_REQUEST

_WANTED_CONNECTIONS = 2000  # a browser holds up to six open, and waitress's own limit is 100
_SPARE_FILES = 64
_IDLE_SECONDS = 30
_MOST_PROCESSES = 4


def listen(host: str, port: int) -> socket.socket:
    """Opened here, because waitress would share a busy port on Windows and say nothing."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:  # a TypeError is for a name that cannot be encoded
        code = getattr(error, "errno", None)
    if code == errno.EADDRINUSE:
        trouble = f"port {port} is in use; if practice is not running already, choose another with --port"
    elif code == errno.EACCES:
        trouble = f"you may not use port {port}; choose another, above 1023, with --port"
    else:
        trouble = f"'{host}' is not an address of this computer; to serve a class, use --host 0.0.0.0"
    raise GraderError(trouble)


def address(listener: socket.socket, shared: bool = False) -> str:
    """Where to point a browser: on this computer, or, when `shared`, on another."""
    host, port = listener.getsockname()[:2]
    if loopback := {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host):
        host = socket.gethostname() if shared else loopback
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def serve(app: Flask, listener: socket.socket, processes: int = 1) -> None:
    """Until Ctrl+C. Each process takes visitors from the one socket."""
    find_every_unit()
    # Everyone waits while the collector runs, so it leaves the bank alone and takes the rest in small bites.
    gc.freeze()
    gc.set_threshold(5000, 5, 1000)
    for _ in range(processes - 1):
        arguments = (app, listener, os.getpid())
        multiprocessing.get_context("fork").Process(target=_assist, args=arguments, daemon=True).start()
    server = _server(app, listener)
    while True:
        server.take_turn()


def usable_processes() -> int:
    """Only on Linux can a process safely be copied with the bank already read."""
    if sys.platform != "linux":
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_PROCESSES)


def _assist(app: Flask, listener: socket.socket, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process stops the others
    server = _server(app, listener)
    while os.getppid() == parent:  # unless it is killed
        server.take_turn()


def _server(app: Flask, listener: socket.socket) -> OneThreadServer:
    return OneThreadServer(
        app,
        listener,
        connection_limit=_most_connections(),
        channel_timeout=_IDLE_SECONDS,
        cleanup_interval=5,
        max_request_header_size=32 * 1024,
        # Somewhat above the site's own limit, whose refusal says more.
        max_request_body_size=2 * LARGEST_REQUEST,
    )


def _most_connections() -> int:
    if sys.platform == "win32":
        return 500  # its select() takes 512 sockets
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _WANTED_CONNECTIONS + _SPARE_FILES
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < allowed:
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    return allowed - _SPARE_FILES
