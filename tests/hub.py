"""Running JupyterHub from the shipped configuration, for tests and benchmarks. It makes no account."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress

import psutil

from geoprimer.publishing import sources
from tests.reading import eventually

CONFIG = sources.ROOT / "hub" / "jupyterhub_config.py"
PROXY = shutil.which("configurable-http-proxy")
NO_PROXY = "JupyterHub needs configurable-http-proxy on PATH; in Debian it is node-configurable-http-proxy"


def free_ports(count):
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


class Hub:
    """A hub in `folder`, on the pages in `build`. Only the login, the spawner, the ports and the homes are changed."""

    def __init__(self, folder, build, students):
        self.folder, self.password, self.log = folder, secrets.token_hex(16), folder / "hub.log"
        port, hub_port, proxy_port = free_ports(3)
        self.origin = f"http://127.0.0.1:{port}"
        changes = {
            "JupyterHub.authenticator_class": "shared-password",
            "SharedPasswordAuthenticator.user_password": self.password,
            "SharedPasswordAuthenticator.allowed_users": set(students),
            "JupyterHub.spawner_class": "simple",
            "SimpleLocalProcessSpawner.home_dir_template": str(self.home("{username}")),
            "JupyterHub.bind_url": self.origin,
            "JupyterHub.hub_port": hub_port,
            "ConfigurableHTTPProxy.api_url": f"http://127.0.0.1:{proxy_port}",
        }
        shutil.copy(CONFIG, folder)
        (folder / "_build").symlink_to(build)
        lines = [f"load_subconfig({CONFIG.name!r})", *(f"c.{name} = {value!r}" for name, value in changes.items())]
        (folder / "changed.py").touch(mode=0o600)
        (folder / "changed.py").write_text("\n".join(lines), encoding="utf-8")
        with self.log.open("w") as log:
            command = [sys.executable, "-m", "jupyterhub", "-f", str(folder / "changed.py")]
            environment = os.environ | {"PYTHONUNBUFFERED": "1"}
            self.process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            eventually(lambda: "JupyterHub is now running" in self.output or self.process.poll() is not None, 120)
            assert self.process.poll() is None, f"the hub did not start:\n{self.output}"
        except BaseException:
            self.stop()
            raise

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def home(self, student):
        return self.folder / "homes" / student

    def children(self):
        """The proxy, under None, and each running server under its student's name."""
        found = {}
        for child in psutil.Process(self.process.pid).children():
            with suppress(psutil.Error):
                if child.status() != psutil.STATUS_ZOMBIE:
                    found[child.environ().get("JUPYTERHUB_USER")] = child
        return found

    def stop(self):
        """Ask the hub to stop, and return the processes that it left behind, which are then killed."""
        if self.process.poll() is not None:
            return []
        family = psutil.Process(self.process.pid).children(recursive=True)
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(timeout=120)
        self.process.kill()
        left = psutil.wait_procs(family, timeout=10)[1]
        for process in left:
            with suppress(psutil.Error):
                process.kill()
        return left

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        self.stop()
