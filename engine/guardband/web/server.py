"""The local server. It keeps its address from one start to the next, and runs once for a workspace."""

import logging
import secrets
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from waitress.server import create_server

from guardband.base.problems import GuardbandError, refusal
from guardband.web.application import create_app
from guardband.web.guard import Guard
from guardband.web.private_folder import private_folder, recall, remember
from guardband.web.workbench import LARGEST_UPLOAD

_ACCESS = "access.json"


def exclusive_socket(host: str, port: int) -> socket.socket:
    """Bound to a port that no other program has. Waitress sets `SO_REUSEADDR`, with which Windows shares a port."""
    bound = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        bound.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
        bound.bind((host, port))
    except OSError:
        bound.close()
        raise
    return bound


class Server:
    """The workbench's server for one workspace.

    Where the workbench runs already, `server` is None and `address` is that of the running one.

    `lang` is taken until the user chooses a language on a page, and always if `lang_given`.
    """

    def __init__(self, root: Path, lang: str, port: int = 0, *, lang_given: bool = False) -> None:
        self.root, self.server = root, None
        folder = private_folder(root)
        self._running = FileLock(folder / "running.lock", thread_local=False)
        # A second launch waits here until the first has written its address.
        with FileLock(folder / "starting.lock"):
            with suppress(Timeout):
                self._running.acquire(blocking=False)
            access = recall(folder / _ACCESS)
            self.token: str = access.get("token") or secrets.token_urlsafe(24)
            self.port: int = access.get("port", 0)
            if not self._running.is_locked and self.port and port in (0, self.port):
                return
            app = create_app(root, lang, folder)
            if lang_given:
                app.extensions["workbench"].lang = lang
            self.server = self._listen(app, port) if port else self._listen_as_before(app)
            if self._running.is_locked:
                remember(folder / _ACCESS, token=self.token, port=self.port)

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}/?token={self.token}"

    def _listen(self, app: Any, port: int) -> Any:
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        guard = Guard(app, self.root, self.token)
        try:
            listening = exclusive_socket("127.0.0.1", port)
            server: Any = create_server(guard, sockets=[listening], max_request_body_size=8 * LARGEST_UPLOAD)
        except OSError as error:
            raise refusal("cli.port_taken", port=port, cause=error.strerror) from None
        self.port = int(server.effective_port)
        return server

    def _listen_as_before(self, app: Any) -> Any:
        try:
            return self._listen(app, self.port)
        except GuardbandError:
            # A bookmark may have sent the secret to the program that now has the port.
            self.token = secrets.token_urlsafe(24)
            return self._listen(app, 0)

    def run(self, open_browser: bool) -> None:
        if self.server is None:
            if open_browser:
                webbrowser.open(self.address)
            return
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(self.address,), daemon=True).start()
        try:
            self.server.run()
        finally:
            self.close()

    def close(self) -> None:
        if self.server:
            self.server.close()
        self._running.release()
