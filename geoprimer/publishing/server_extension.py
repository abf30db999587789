"""A Jupyter Server extension that serves the built pages behind the server's own login, under its ``base_url``."""

from __future__ import annotations

import json
import posixpath
import secrets
from collections.abc import Awaitable
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from tornado import ioloop, web
from traitlets import Bool, Float, List, Unicode
from traitlets.config import Configurable

PREFIX = "read"
SESSION_PREFIX = "live-page-"  # names the kernels that belong to pages, and not to JupyterLab

# It defines no name. The reader's folder is searched last, or a numpy.py in it would break every page. Threads that
# multiply small matrices would only wait for the browser's core. Frozen, the modules are no longer searched for
# garbage, which would hold up a slider now and then.
_IMPORTS = """
__import__("sys").path.sort(key="".__eq__)
__import__("os").environ.setdefault("OPENBLAS_NUM_THREADS", "1")
__import__("geoprimer.teaching")
__import__("gc").freeze()
"""


class Book(Configurable):
    """The extension's settings."""

    pages = Unicode(help="The folder of the built pages.").tag(config=True)
    notebooks = Unicode(help="The folder of the reader's notebooks, relative to the server's root.").tag(config=True)
    on_hub = Bool(help="Whether JupyterHub runs this server.").tag(config=True)
    notices = List(Unicode(), help="What the next page is to tell the reader.").tag(config=True)
    sweep_seconds = Float(20, help="How often to look for kernels whose page has gone.").tag(config=True)


class PageHandler(JupyterHandler, web.StaticFileHandler):
    """The built book. Jupyter's own file handler would put the pages in a sandbox, cut off from the kernels."""

    @web.authenticated
    def get(self, path: str, include_body: bool = True) -> Awaitable[None]:  # type: ignore[override]
        self.xsrf_token  # noqa: B018  Reading it sets the cookie that the page needs to start a kernel.
        return web.StaticFileHandler.get(self, path, include_body)

    def check_xsrf_cookie(self) -> None:
        """JupyterHub asks this even of fonts and modules, which cannot send it. The book is the same for all."""
        if self.request.method not in ("GET", "HEAD"):
            super().check_xsrf_cookie()

    def write_error(self, status_code: int, **_kwargs: Any) -> None:
        """Jupyter's page for errors may hold a token, and so must not be had without that check."""
        self.set_header("Content-Type", "text/plain")
        self.finish(f"{status_code}: {self._reason}")

    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-cache")  # a rebuilt page must show

    def compute_etag(self) -> None:
        """Go by modification time: Tornado remembers a file's tag even after a rebuild has changed the file."""


class SettingsHandler(JupyterHandler):
    """Answers in place of the built ``server.js``, which is empty, with a script that makes the page live."""

    def initialize(self, book: Book) -> None:
        self.book = book

    @web.authenticated
    def get(self) -> None:
        address = url_path_join(self.base_url, PREFIX, "_session")
        settings: dict[str, Any] = {
            "baseUrl": self.base_url,
            "notebooks": self.book.notebooks,
            "sessionAddress": address,
        }
        settings |= {"onHub": self.book.on_hub, "notices": self.book.notices}
        self.book.notices = []
        self.set_header("Content-Type", "text/javascript")
        self.set_header("Cache-Control", "no-store")
        self.write(f"window.geoprimerServer = {json.dumps(settings)};\n")
        self.finish(Path(self.book.pages, "_static", "kernel.js").read_bytes())


class SessionHandler(JupyterHandler):
    """Starts a page's kernel, and has it import what every chapter needs while the browser is busy with the page."""

    def initialize(self, book: Book) -> None:
        self.book = book

    @web.authenticated
    @authorized(action="write", resource="sessions")  # type: ignore[untyped-decorator]
    async def post(self) -> None:
        name = SESSION_PREFIX + secrets.token_hex(8)
        path = posixpath.join(self.book.notebooks, name)
        sessions: Any = self.session_manager
        session = await sessions.create_session(path, name, "notebook", kernel_name="python3")
        kernel = self.kernel_manager.get_kernel(session["kernel"]["id"])
        shell = kernel.connect_shell()  # it holds the message until the kernel listens
        kernel.session.send(shell, "execute_request", {"code": _IMPORTS, "silent": True, "stop_on_error": False})
        ioloop.IOLoop.current().call_later(self.book.sweep_seconds, shell.close)
        self.finish({"id": session["id"], "path": path})


class Sweeper:
    """Ends the kernel of a page that went without saying so: one found unconnected twice in a row."""

    def __init__(self, sessions: Any) -> None:
        self.sessions = sessions
        self.unconnected: set[str] = set()

    async def sweep(self) -> None:
        before, self.unconnected = self.unconnected, set()
        for session in await self.sessions.list_sessions():
            if session["path"].rpartition("/")[2].startswith(SESSION_PREFIX) and not session["kernel"]["connections"]:
                if session["id"] in before:
                    await self.sessions.delete_session(session["id"])
                else:
                    self.unconnected.add(session["id"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    book = Book(parent=server)
    if not book.pages:
        raise ValueError("set Book.pages to the folder of the built pages")
    root = url_path_join(server.base_url, PREFIX)
    handlers = [
        (f"{root}/_static/server.js", SettingsHandler, {"book": book}),
        (f"{root}/_session", SessionHandler, {"book": book}),
        (root, web.RedirectHandler, {"url": f"{root}/", "permanent": False}),
        (f"{root}/(.*)", PageHandler, {"path": book.pages, "default_filename": "index.html"}),
    ]
    server.web_app.add_handlers(".*$", handlers)
    sweeps = ioloop.PeriodicCallback(Sweeper(server.session_manager).sweep, 1000 * book.sweep_seconds)
    server.io_loop.add_callback(sweeps.start)
