"""What a reader's own server and a student's on a hub have in common."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import zmq
from jupyter_server.serverapp import ServerApp
from traitlets.config import Config

from geoprimer.publishing import server_extension, sources

# A larger message ends the connection. This is well above the limit for point files, so that the reader is told why.
_LARGEST_UPLOAD = 2**31

# The offer of news from another host, and the cells' toolbar, which fails on cells in MyST.
_UNWANTED = ("@jupyterlab/apputils-extension:announcements", "@jupyterlab/cell-toolbar-extension")


def for_book(pages: Path, root: Path, notebooks: str, own: dict[str, Any]) -> Config:
    """The settings for the pages, the kernels and JupyterLab, with a server's own on top."""
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, not one that the user installed elsewhere
    config = Config(
        {
            "ServerApp": {
                "allow_root": True,
                "root_dir": str(root),
                "default_url": f"/{server_extension.PREFIX}/{sources.page_address(sources.pages()[0])}",
                "tornado_settings": {"websocket_max_message_size": _LARGEST_UPLOAD},
                "jpserver_extensions": {server_extension.__name__: True, "jupyterlab": True, "jupyter_lsp": False},
            },
            "MappingKernelManager": {"transport_encryption": "auto" if zmq.has("curve") else "disabled"},
            "Book": {"pages": str(pages), "notebooks": notebooks},
            # JupyterLab is to contact no other host.
            "LabApp": {
                "news_url": None,
                "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
                "extension_manager": "readonly",
            },
        }
    )
    config.merge(Config(own))
    return config


def trim_jupyterlab(server: ServerApp, *also: str) -> None:
    """Leave out some of JupyterLab's parts. The server must be initialised, since JupyterHub then sets its own hook."""
    settings = server.web_app.settings
    earlier = settings.get("page_config_hook", lambda _handler, page_config: page_config)

    def hook(handler: object, page_config: dict[str, Any]) -> dict[str, Any]:
        disabled = [*page_config.get("disabledExtensions", []), *_UNWANTED, *also]
        return earlier(handler, page_config) | {"disabledExtensions": disabled}

    settings["page_config_hook"] = hook
