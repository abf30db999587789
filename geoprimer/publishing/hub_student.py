"""A student's server, which JupyterHub starts as that student in place of ``jupyterhub-singleuser``.

Usage: python -P -m geoprimer.publishing.hub_student FOLDER [options of Jupyter Server]
"""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path

from geoprimer.publishing import hub, reader_folder, sources

IDLE_SECONDS = 3600  # for a kernel or a terminal, and then again for the server

_DEBUGGER = "@jupyterlab/debugger-extension"  # it would open a port that asks other accounts for no password


def hand_out(home: Path) -> tuple[str, list[str]]:
    """The notebooks' folder within the home, and what to tell the student. No fault in it stops the book."""
    folder = home / reader_folder.USUAL_NAME
    try:
        messages = reader_folder.synchronise(sources.notebooks(), folder)
    except (OSError, ValueError) as error:
        reason = f"{error.strerror} ({error.filename or folder})" if isinstance(error, OSError) else error
        messages = [
            f"Your notebooks could not be brought up to date: {reason}.",
            f"The pages work all the same. Mend or rename {folder.name} in JupyterLab, then log out and in again.",
        ]
    usable = os.path.isdir(folder) and os.access(folder, os.X_OK)  # a page's kernel starts in it
    return folder.name if usable else "", [text for text in messages if not text.startswith(reader_folder.UPGRADED)]


def serve(pages: Path, home: Path, private: str, options: list[str]) -> None:
    """Serve until the hub says stop, or nothing has happened for long. Only this account can enter ``private``."""
    os.umask(0o077)  # on many systems, a home is open to other accounts
    os.environ |= {
        "JUPYTERHUB_DISABLE_USER_CONFIG": "1",
        "JUPYTER_CONFIG_DIR": private,  # Jupyter writes there as it starts, and the home may be full
        "JUPYTERLAB_SETTINGS_DIR": str(home / ".jupyter/lab/user-settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / ".jupyter/lab/workspaces"),
        "JUPYTER_RUNTIME_DIR": private,  # for the kernels' sockets, whose paths must be short
        "IPYTHONDIR": private,  # or the student's start-up files would run in the pages' kernels
    }
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")  # the cores are the whole class's
    notebooks, notices = hand_out(home)
    own = {
        "ServerApp": {"shutdown_no_activity_timeout": IDLE_SECONDS, "log_level": "WARN"},
        "MappingKernelManager": {"cull_idle_timeout": IDLE_SECONDS, "cull_connected": True},
        "TerminalManager": {"cull_inactive_timeout": IDLE_SECONDS},
        # Any account can connect to a port, and kernels that start together can choose the same one.
        "KernelManager": {"transport": "ipc"},
        # When a class starts together, a page may wait a minute for its kernel.
        "Book": {"on_hub": True, "notices": notices, "sweep_seconds": 120},
        "LabApp": {"log_level": "WARN"},
    }
    # A third of the start would go into this module's grammars. To jsonschema it is optional, for a format of address
    # that none of Jupyter's schemas has.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    from jupyterhub.singleuser.extension import JupyterHubSingleUser

    from geoprimer.publishing import server_settings

    config = server_settings.for_book(pages, home, notebooks, own)
    server = JupyterHubSingleUser.initialize_server(options, config=config)
    server_settings.trim_jupyterlab(server, _DEBUGGER)
    server.start()


def main(arguments: list[str]) -> None:
    if not arguments or "JUPYTERHUB_SERVICE_URL" not in os.environ:
        sys.exit("geoprimer: this is for JupyterHub to start, with the folder that `geoprimer build` was given")
    try:
        pages = hub.built_pages(Path(arguments[0]).resolve())
    except ValueError as error:
        sys.exit(f"geoprimer: {error}")
    if not os.path.isdir(home := Path.home()):
        sys.exit(f"geoprimer: the student's home, {home}, does not exist")
    with tempfile.TemporaryDirectory(prefix="geoprimer-") as private:
        serve(pages, home, private, arguments[1:])


if __name__ == "__main__":
    main(sys.argv[1:])
