"""Two students on a JupyterHub that is started from the shipped configuration. The tests run in order."""

import asyncio
import json
import stat
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from benchmarks.student import Student
from geoprimer.publishing import sources
from tests.browser import driving
from tests.browser.test_live import WELCOME, said, type_and_run
from tests.hub import NO_PROXY, PROXY, Hub
from tests.reading import eventually

COPY = "geoprimer-book/00-welcome.ipynb"
OPENS = """(address) => new Promise((resolve) => {
    const socket = new WebSocket(address);
    socket.onopen = () => { resolve(true); socket.close(); };
    socket.onerror = () => resolve(false);
})"""
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def hub(pytestconfig, browser, reading, tmp_path_factory):
    if PROXY is None:
        (pytest.fail if pytestconfig.getoption("--require-browser") else pytest.skip)(NO_PROXY)
    with Hub(tmp_path_factory.mktemp("hub"), reading.folder / ".geoprimer/_build", ["ada", "bob"]) as running:
        # Ada is new. Bob has changed a notebook, and left in his home what would stop a plain Jupyter.
        for name, text in {
            COPY: "{ Bob's own",
            "geoprimer-book/numpy.py": "raise SystemExit",
            "geoprimer.py": "raise SystemExit",
            ".jupyter/jupyter_server_config.py": "raise SystemExit",
            ".ipython/profile_default/startup/end.py": "import os; os._exit(1)",
            ".local/share/jupyter/kernels/python3/kernel.json": '{"argv": ["false"], "display_name": "No"}',
        }.items():
            (running.home("bob") / name).parent.mkdir(parents=True, exist_ok=True)
            (running.home("bob") / name).write_text(text)
        yield running
        assert running.stop() == []


def log_in(page, hub, name):
    page.goto(hub.origin)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(hub.password)
    page.get_by_role("button", name="Sign in").click(no_wait_after=True)


@pytest.fixture(scope="module")
def students(browser, hub):
    """Each in a profile of their own, on the page where the login has left them."""
    found = []
    for name in ("ada", "bob"):
        context = browser.new_context(viewport={"width": 1280, "height": 900})
        context.set_default_timeout(60_000)
        student = SimpleNamespace(name=name, server=f"{hub.origin}/user/{name}", faults=driving.watch(context))
        student.page, student.answers = context.new_page(), []
        student.page.on("response", lambda answer, answers=student.answers: answers.append(answer))
        log_in(student.page, hub, name)
        found.append(student)
    for student in found:
        assert driving.state(student.page) == "live", hub.output
    yield found
    for student in found:
        student.page.context.close()
    assert [student.faults for student in found] == [[], []]


def test_each_student_lands_on_the_live_book_and_moves_a_slider(students):
    for student in students:
        assert student.page.url.partition("?")[0] == f"{student.server}/read/{WELCOME}"
        explorer = student.page.locator(driving.EXPLORERS)
        driving.move_and_see_a_new_picture(explorer, driving.controls(explorer)[0])
        # A browser asks for modules and fonts in a way that JupyterHub would send to its login.
        files = {answer.url: answer.status for answer in student.answers if "/read/_static/" in answer.url}
        assert {"js", "woff"} <= {url.rpartition(".")[2] for url in files} and set(files.values()) <= {200, 304}


def test_each_has_private_copies_and_a_changed_one_is_kept(hub, students):
    ada, bob = students
    for notebook in sources.notebooks():
        copies = [hub.home(student.name) / "geoprimer-book" / notebook.name for student in students]
        assert copies[0].read_bytes() == notebook.read_bytes() and not copies[0].samefile(copies[1])
        assert stat.S_IMODE(copies[0].stat().st_mode) == 0o600
    assert (hub.home("bob") / COPY).read_text() == "{ Bob's own"
    expect(bob.page.locator(".gp-notices")).to_contain_text("Kept your 00-welcome.ipynb")
    expect(ada.page.locator(".gp-notices")).to_have_count(0)


def test_a_kernel_has_one_thread_and_its_sockets_in_a_private_folder(students):
    code = """import os, ipykernel
info = ipykernel.get_connection_info(unpack=True)
print('has', os.getenv("OMP_NUM_THREADS"), info["transport"], oct(os.stat(os.path.dirname(info["ip"]))[0])[-3:])"""
    assert said(students[0].page, code).strip() == "has 1 ipc 700"


def test_the_button_opens_the_students_copy_in_jupyterlab(students):
    with students[0].page.expect_popup() as popup:
        students[0].page.get_by_role("link", name="JupyterLab").click()
    with popup.value as lab:
        lab.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
        assert lab.url == f"{students[0].server}/lab/tree/{COPY}"
        settings = json.loads(lab.locator("#jupyter-config-data").text_content())
    assert (
        settings["hubUser"] == "ada"
        and "@jupyterlab/apputils-extension:announcements" in settings["disabledExtensions"]
    )


def test_neither_is_served_the_others_pages_files_or_kernels(students, browser):
    """Each request is also made by the owner, for whom it must succeed."""
    with browser.new_context() as stranger:  # it has no cookie, so a token is all that counts
        for student in students:
            lab = student.page.request.get(f"{student.server}/lab").text()
            student.token = json.loads(lab.split('type="application/json">')[1].split("</script>")[0])["token"]
            student.headers = {"Authorization": f"token {student.token}"}
        for owner in students:
            kernel = stranger.request.get(f"{owner.server}/api/kernels", headers=owner.headers).json()[0]["id"]
            channels = f"{owner.server.replace('http', 'ws', 1)}/api/kernels/{kernel}/channels"
            for visitor in students:
                allowed = visitor is owner
                for path in (f"read/{WELCOME}", "read/_static/server.js", f"files/{COPY}", "lab"):
                    # With the visitor's login, through the hub's OAuth if it comes to that.
                    assert visitor.page.request.get(f"{owner.server}/{path}").status == (200 if allowed else 403), path
                for method, path in [
                    ("GET", f"read/{WELCOME}"),
                    ("GET", f"api/contents/{COPY}?content=0"),
                    ("GET", f"api/kernels/{kernel}"),
                    ("POST", f"api/contents/{COPY}/checkpoints"),
                    ("POST", f"api/kernels/{kernel}/interrupt"),
                ]:
                    address = f"{owner.server}/{path}"
                    answer = stranger.request.fetch(address, method=method, headers=visitor.headers, max_redirects=0)
                    assert answer.ok if allowed else answer.status == 403, (method, path, answer.status)
                assert visitor.page.evaluate(OPENS, channels) == allowed
                assert visitor.page.evaluate(OPENS, f"{channels}?token={visitor.token}") == allowed


def test_reading_needs_a_login_and_acting_the_xsrf_token(students, page):
    ada, as_a_script = students[0], {"Sec-Fetch-Mode": "cors"}
    assert "/hub/login" in page.request.get(f"{ada.server}/read/{WELCOME}", headers=as_a_script).url
    assert ada.page.request.post(f"{ada.server}/read/_session", headers=as_a_script).status == 403
    assert ada.page.request.get(f"{ada.server}/read/missing", headers=as_a_script).text() == "404: Not Found"


def test_the_benchmarks_student_gets_a_picture_for_a_move(hub, students):
    async def attend():
        student = Student(hub.origin, "bob", hub.password)
        try:
            await student.log_in()
            await student.go_live(WELCOME)
            before = student.pictures
            await student.move()
            return before, student.pictures
        finally:
            await student.close()

    with ThreadPoolExecutor() as pool:  # Playwright is running an event loop in this thread
        assert pool.submit(asyncio.run, attend()).result() == (0, 1)


def test_a_page_tells_a_dead_kernel_from_a_lost_server_and_logging_out_ends_the_server(hub, students):
    ada, bob = students
    type_and_run(ada.page, "import os; os._exit(1)")
    expect(ada.page.locator(".gp-status")).to_have_text("Kernel ended")

    other_tab = bob.page.context.new_page()
    other_tab.goto(f"{bob.server}/read/search.html")
    other_tab.get_by_role("link", name="Log out").click()
    expect(other_tab.get_by_label("Password")).to_be_visible()
    expect(bob.page.locator(".gp-status")).to_have_text("Server lost")
    expect(bob.page.locator(".gp-status")).to_have_attribute("title", "Press Restart. You may have to log in again.")
    eventually(lambda: set(hub.children()) == {None, "ada"})
