"""One Jupyter Server for the pages, the kernels and JupyterLab: on loopback, behind a token."""

from __future__ import annotations

import logging
import os
import secrets
import signal
import socket
import sys
from pathlib import Path

from jupyter_server.serverapp import ServerApp

from geoprimer.publishing import server_settings
from geoprimer.publishing.reader_folder import ReaderFolder

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8888  # the browser keeps the reader's theme and edits by port, so the same one is preferred


def take_port(wanted: int | None) -> socket.socket:
    """A socket that listens on the port asked for, or else on the usual one, or else on any that is free."""
    if wanted is not None and not 0 <= wanted <= 65535:
        raise ValueError(f"there is no port {wanted}: ports go up to 65535")
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if wanted is None else wanted))
    except OSError as error:
        if wanted is None:
            return take_port(0)
        reason = os.strerror(error.errno) if error.errno else error
        raise OSError(f"cannot listen on port {wanted} ({reason}); leave out --port to take a free one") from None


class _BookServer(ServerApp):
    listener: socket.socket

    def _find_http_port(self) -> None:
        """The port is held already. Jupyter would try it and let it go, and another start could take it meanwhile."""

    def _bind_http_server_tcp(self) -> bool:
        self.listener.setblocking(False)
        self.http_server.add_socket(self.listener)
        return True

    def init_signal(self) -> None:
        """Stop at once on Ctrl-C, where Jupyter would ask first, and when the terminal closes."""
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: self.stop(from_signal=True))

    def load_config_file(self, *_args: object, **_kwargs: object) -> None:
        """Ignore the user's settings for other servers: they may switch the token off or open it to the network."""

    def start_app(self) -> None:
        """Start without Jupyter's own banner."""
        self.write_server_info_file()  # so that `jupyter server list` can show the address again
        self.write_browser_open_files()
        self.io_loop.add_callback(self._announce)

    async def cleanup_kernels(self) -> None:
        """Kill the kernels that are still starting: asked to stop, they would print a traceback."""
        for kernel_id in self.kernel_manager.list_kernel_ids():
            kernel = self.kernel_manager.get_kernel(kernel_id)
            if getattr(kernel, "execution_state", None) == "starting" and kernel.provisioner:
                await kernel.provisioner.kill()
        await super().cleanup_kernels()

    def _announce(self) -> None:
        address = f"http://{LOOPBACK}:{self.port}{self.default_url}?token={self.identity_provider.token}"
        print(f"\nThe book is open at\n\n    {address}\n")
        print(f"Your notebooks are in {self.root_dir}\nPress Ctrl-C to close it.", flush=True)
        if self.open_browser:
            self.launch_browser()


def _has_browser() -> bool:
    """Without a display, Python would start a text browser in this very terminal."""
    return sys.platform in ("darwin", "win32") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))


def serve(pages: Path, folder: ReaderFolder, listener: socket.socket, *, open_browser: bool) -> None:
    """Serve the book until interrupted, then end its kernels."""
    own = {
        "ServerApp": {
            "ip": LOOPBACK,
            "port": listener.getsockname()[1],
            "open_browser": open_browser and _has_browser(),
            "log_level": logging.ERROR,
        },
        "IdentityProvider": {"token": secrets.token_hex(24)},
        "LabApp": {"log_level": logging.ERROR},
    }
    server = _BookServer.instance(config=server_settings.for_book(pages, folder.path, folder.notebooks, own))
    server.listener = listener
    server.initialize([])
    server_settings.trim_jupyterlab(server)
    server.start()
    print("The book is closed.", flush=True)
