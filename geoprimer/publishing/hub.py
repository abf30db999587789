"""JupyterHub's settings for a class. Each student's server is ``hub_student``, and all share one build."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from urllib.parse import urlsplit

from traitlets.config import Config

from geoprimer.publishing import build

# Debian's proxy keeps its modules here, where only Debian's own Node looks by itself.
DEBIAN_MODULES = "/usr/share/nodejs"


def built_pages(folder: Path) -> Path:
    """The folder of the pages. Those of another version would send the kernels code that they may not know."""
    pages = folder / "_build" / "html"
    try:
        if build.is_current(folder):
            return pages
    except OSError as error:
        raise ValueError(f"cannot read {error.filename}: {error.strerror}. Every student must be able to") from None
    fault = "are incomplete, or of another version than the one installed" if pages.is_dir() else "are missing"
    raise ValueError(f"the pages in {folder} {fault}: run `geoprimer build {folder}`")


def configure(config: Config, folder: Path) -> None:
    """Fill in what ``config`` leaves open, or end with a message. The folder has the build and the hub's records."""
    folder = folder.resolve()
    records = folder / "records"
    try:
        _refuse_open_http(config.JupyterHub)
        built_pages(folder)
        records.mkdir(mode=0o700, exist_ok=True)
    except (ValueError, OSError) as error:
        sys.exit(f"geoprimer: {error}")

    os.environ.setdefault("NODE_PATH", DEBIAN_MODULES)
    defaults: dict[str, dict[str, object]] = {
        "JupyterHub": {
            "db_url": f"sqlite:///{records / 'jupyterhub.sqlite'}",
            "cookie_secret_file": str(records / "cookie_secret"),
            "implicit_spawn_seconds": 1,  # a page's Restart also starts a server that has ended
            "shutdown_on_logout": True,
        },
        "ConfigurableHTTPProxy": {"pid_file": str(records / "proxy.pid")},
        "Spawner": {
            # With -P, no file in the student's home can pass for a module.
            "cmd": [sys.executable, "-P", "-m", "geoprimer.publishing.hub_student", str(folder)],
            "pre_spawn_hook": lambda _spawner: _before_a_login(folder),
            "http_timeout": 180,  # a whole class logs in within the same minute
            "poll_interval": 5,  # until the hub has seen that a server has ended, its address gives an error
        },
    }
    for section, settings in defaults.items():
        for name, value in settings.items():
            config[section].setdefault(name, value)


def _before_a_login(folder: Path) -> None:
    """After an upgrade under a running hub, tell the student at once. The server itself could only time out."""
    try:
        built_pages(folder)
    except ValueError as error:
        from jupyterhub.spawner import SpawnException

        message = f"The book cannot open. Tell your lecturer that {error}."
        raise SpawnException(message, reason="pages", status_code=503) from None


def _refuse_open_http(hub: Config) -> None:
    """JupyterHub would only warn, and the passwords are those of real accounts."""
    host = hub.get("ip", urlsplit(hub.get("bind_url", "")).hostname)
    encrypted = hub.get("ssl_cert") or hub.get("public_url", "").startswith("https:")
    if host not in ("127.0.0.1", "::1", "localhost") and not encrypted:
        raise ValueError(
            "passwords would cross the network unencrypted. Set c.JupyterHub.ssl_cert and ssl_key, or bind_url to "
            "127.0.0.1, or public_url to the https address of a web server that stands in front"
        )
