import asyncio
import json
import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from geoprimer.cli import main
from geoprimer.publishing import serve, server_extension
from tests.reading import Reading, eventually

PAGE = "/read/book/00-welcome.html"


def test_with_the_token_pages_and_kernels_are_served(reading):
    assert "<h1>Welcome" in reading.request(PAGE)[2]
    assert reading.request("/api/kernels")[0] == 200
    assert reading.request("/read/book/missing.html")[0] == 404


@pytest.mark.parametrize("headers", [{}, {"Authorization": "token wrong"}], ids=["no token", "wrong token"])
def test_without_the_token_nothing_is_served(reading, headers):
    for path in (PAGE, "/read/", "/read/_static/server.js", "/read/_sources/book/01-grs80.ipynb", "/lab"):
        for method in ("GET", "HEAD"):
            status, address, _ = reading.request(path, method=method, headers=headers)
            assert status in (403, 405) or "/login" in address, (method, path)
    for path in ("/api/kernels", "/api/sessions", "/api/contents"):
        assert reading.request(path, headers=headers)[0] == 403
        assert reading.request(path, method="POST", body={}, headers=headers)[0] == 403
    assert reading.request("/read/_session", method="POST", body={}, headers=headers)[0] == 403


def test_only_the_built_pages_are_under_the_books_address(reading):
    assert reading.request("/read/%2e%2e/built-from.txt")[0] in (403, 404)


def test_the_server_listens_on_loopback_alone(reading):
    sockets = psutil.Process(reading.process.pid).net_connections()
    assert {tuple(s.laddr) for s in sockets if s.status == psutil.CONN_LISTEN} == {("127.0.0.1", int(reading.port))}


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM], ids=lambda how: how.name)
def test_a_second_start_builds_nothing_keeps_edits_and_ends_with_its_kernels(reading, tmp_path, how):
    # Settings meant for another server must not switch the token off.
    (tmp_path / "config").mkdir()
    (tmp_path / "config/jupyter_server_config.json").write_text('{"IdentityProvider": {"token": ""}}')
    broken = reading.folder / "appendix-b-ledger.ipynb"
    broken.write_text("{ my broken notebook")

    with Reading(tmp_path, reading.folder) as second:
        assert "Building" not in second.output
        assert second.port != reading.port and second.token != reading.token
        assert second.request("/api/kernels", headers={})[0] == 403
        assert "Errata" in second.request("/read/book/appendix-b-ledger.html")[2]
        assert json.loads(second.request("/api/kernels", method="POST", body={})[2])["name"] == "python3"
        kernels = psutil.Process(second.process.pid).children()
        assert second.stop(how) == 0
    assert kernels and not any(kernel.is_running() for kernel in kernels)
    assert second.output.endswith("The book is closed.\n") and "Traceback" not in second.output
    assert broken.read_text() == "{ my broken notebook"


def test_a_taken_port_is_avoided_or_reported(monkeypatch, capsys):
    with socket.create_server((serve.LOOPBACK, 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr(serve, "USUAL_PORT", port)
        with serve.take_port(None) as other:
            assert other.getsockname()[1] != port
        assert main(["read", "--port", str(port)]) == 2
    assert f"cannot listen on port {port}" in capsys.readouterr().err


def test_two_starts_at_the_same_moment_get_a_port_each(monkeypatch):
    with serve.take_port(0) as free:
        monkeypatch.setattr(serve, "USUAL_PORT", free.getsockname()[1])
    with serve.take_port(None) as first, serve.take_port(None) as second:
        assert first.getsockname()[1] == serve.USUAL_PORT != second.getsockname()[1]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ([__file__], "is a file"),
        ([Path(__file__, "below")], "cannot keep your notebooks"),
        (["--port", 70000], "no port"),
    ],
)
def test_bad_arguments_get_a_message(capsys, arguments, reason):
    assert main(["read", *map(str, arguments)]) == 2
    assert reason in capsys.readouterr().err


@pytest.mark.skipif(os.name != "posix", reason="the browser is a shell script")
def test_a_browser_is_sent_to_the_book_without_the_token_on_its_command_line(reading, tmp_path):
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > {tmp_path}/part && mv {tmp_path}/part {tmp_path}/opened\n')
    browser.chmod(0o755)
    with Reading(tmp_path, reading.folder, browser=browser) as second:
        eventually((tmp_path / "opened").exists)
        opened = (tmp_path / "opened").read_text().strip()
        assert second.token not in opened
        assert second.address in Path(opened.removeprefix("file://")).read_text()


def test_the_sweeper_ends_only_kernels_of_pages_that_stay_away():
    class Sessions(list):
        async def list_sessions(self):
            return list(self)

        async def delete_session(self, id):
            self[:] = [session for session in self if session["id"] != id]

    kinds = {"gone": ("book/live-page-a", 0), "open": ("live-page-b", 1), "lab": ("01.ipynb", 0)}
    sessions = Sessions({"id": id, "path": path, "kernel": {"connections": n}} for id, (path, n) in kinds.items())
    sweeper = server_extension.Sweeper(sessions)
    with ThreadPoolExecutor() as pool:  # Playwright may be running an event loop in this thread
        pool.submit(asyncio.run, sweeper.sweep()).result()
        assert len(sessions) == 3
        pool.submit(asyncio.run, sweeper.sweep()).result()
    assert [session["id"] for session in sessions] == ["open", "lab"]


def test_the_whole_book_builds_without_a_warning(reading):
    log = (reading.folder / ".geoprimer/_build/build.log").read_text(encoding="utf-8")
    assert "build succeeded." in log, log  # with warnings, Sphinx counts them in this line
    # The kernels that run the chapters write their own start-up notices to the same log.
    lines = [line for line in log.splitlines() if "[IPKernelApp] WARNING" not in line]
    assert not [line for line in lines if "WARNING" in line or "ERROR" in line]
