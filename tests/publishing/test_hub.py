"""What a hub refuses, and what it tells. tests/browser/test_hub.py runs one."""

import os
import runpy
import shutil
from pathlib import Path

import pytest
from jupyterhub.spawner import SpawnException
from traitlets.config import Config

from geoprimer.cli import main
from geoprimer.publishing import build, hub, hub_student, sources
from tests.hub import CONFIG


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A class's folder after `geoprimer build`, with empty pages in place of Jupyter Book's."""

    def write_pages(folder, _log):
        for page in sources.pages():
            (path := folder / "_build/html" / sources.page_address(page)).parent.mkdir(parents=True, exist_ok=True)
            path.touch()
        return True

    monkeypatch.setattr(build, "_build", write_pages)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    assert main(["build", str(tmp_path / "class")]) == 0
    shutil.copy(CONFIG, tmp_path / "class")
    return tmp_path / "class"


def shipped(folder):
    return runpy.run_path(folder / CONFIG.name, {"get_config": Config})["c"]


def test_as_shipped_only_one_group_gets_in_as_its_own_accounts_from_this_machine(folder):
    config = shipped(folder)
    assert (config.JupyterHub.authenticator_class, config.JupyterHub.spawner_class) == ("pam", "localprocess")
    assert config.PAMAuthenticator == {"allowed_groups": {"geoprimer"}} and not config.Authenticator
    assert config.JupyterHub.bind_url.startswith("http://127.0.0.1:")
    assert (folder / "records").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("settings", "allowed"),
    [
        ({}, False),  # JupyterHub would listen everywhere
        ({"bind_url": "http://:8000"}, False),
        ({"bind_url": "https://:443"}, False),
        ({"bind_url": "http://127.0.0.1:8000", "ip": "0.0.0.0"}, False),
        ({"bind_url": "http://[::1]:8000"}, True),
        ({"bind_url": "https://:443", "ssl_cert": "class.pem"}, True),
        ({"bind_url": "http://:8000", "public_url": "https://hub.example.invalid"}, True),
    ],
)
def test_passwords_may_not_cross_the_network_unencrypted(folder, settings, allowed):
    config = Config({"JupyterHub": settings, "Spawner": {"http_timeout": 7}})
    if allowed:
        hub.configure(config, folder)
        assert config.Spawner.http_timeout == 7 and config.Spawner.cmd  # the lecturer's own settings stay
    else:
        with pytest.raises(SystemExit, match="unencrypted"):
            hub.configure(config, folder)


@pytest.mark.parametrize("change", ["upgrade", "lost page"])
def test_pages_that_do_not_fit_stop_the_hub_a_login_and_a_server_until_they_are_built(folder, monkeypatch, change):
    before_a_login = shipped(folder).Spawner.pre_spawn_hook
    before_a_login(None)
    if change == "upgrade":
        monkeypatch.setattr(sources, "library_digest", lambda: "newer")
    else:
        (folder / "_build/html/book/01-grs80.html").unlink()
    with pytest.raises(SystemExit, match=r"another version .* run `geoprimer build"):
        shipped(folder)
    with pytest.raises(SpawnException, match="Tell your lecturer"):
        before_a_login(None)
    os.environ["JUPYTERHUB_SERVICE_URL"] = "http://127.0.0.1:0"
    with pytest.raises(SystemExit, match="another version"):
        hub_student.main([str(folder)])
    assert main(["build", str(folder)]) == 0
    before_a_login(None)


def test_a_hub_without_pages_says_how_to_get_them(tmp_path):
    shutil.copy(CONFIG, tmp_path)
    with pytest.raises(SystemExit, match=f"are missing: run `geoprimer build {tmp_path}`"):
        shipped(tmp_path)


def test_a_build_with_warnings_fails_and_a_bad_folder_gets_a_message(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(build, "_build", lambda *_: False)
    assert main(["build", str(tmp_path)]) == 1
    assert main(["build", str(Path(__file__, "below"))]) == 2
    assert "cannot build the book in" in capsys.readouterr().err


def test_a_students_server_says_what_it_lacks(folder):
    with pytest.raises(SystemExit, match="for JupyterHub to start"):
        hub_student.main([str(folder)])
    os.environ |= {"JUPYTERHUB_SERVICE_URL": "http://127.0.0.1:0", "HOME": str(folder / "nowhere")}
    with pytest.raises(SystemExit, match="nowhere, does not exist"):
        hub_student.main([str(folder)])


@pytest.mark.parametrize(
    ("name", "text", "notebooks"),
    [("geoprimer-book", "a file", ""), ("geoprimer-book/.geoprimer/copies.json", '{"format": 9}', "geoprimer-book")],
)
def test_a_broken_folder_is_left_alone_and_the_student_told(tmp_path, name, text, notebooks):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text(text)
    found, notices = hub_student.hand_out(tmp_path)
    assert found == notebooks and "could not be brought up to date" in notices[0]
    assert (tmp_path / name).read_text() == text


def test_a_student_hears_of_a_kept_notebook_but_not_of_an_upgraded_one(tmp_path, monkeypatch):
    editions = [tmp_path / "changed.ipynb", tmp_path / "untouched.ipynb"]
    monkeypatch.setattr(sources, "notebooks", lambda: editions)
    for text, count in (("first", 0), ("second", 1)):
        for edition in editions:
            edition.write_text(text)
        notices = hub_student.hand_out(tmp_path)[1]
        assert len(notices) == count
        (tmp_path / "geoprimer-book/changed.ipynb").write_text("mine")
    assert "Kept your changed.ipynb" in notices[0]
