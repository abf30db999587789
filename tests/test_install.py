"""The book without a checkout: a wheel in a new environment, upgraded from a git URL."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from geoprimer.publishing import sources
from tests.reading import Reading

pytestmark = pytest.mark.install


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def project(tmp_path):
    """The working tree as a repository of its own, so that what is not committed yet is tested too."""
    project = tmp_path / "project"
    for name in run("git", "ls-files", "-zco", "--exclude-standard", cwd=sources.ROOT).split("\0"):
        if (sources.ROOT / name).is_file():
            (project / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(sources.ROOT / name, project / name)
    run("git", "init", cwd=project)
    return project


def release(project, road):
    """What to give pip."""
    if road == "wheel":
        shutil.rmtree(project / "dist", ignore_errors=True)
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", "dist", ".", cwd=project)
        return next(project.glob("dist/*.whl"))
    run("git", "add", "-A", cwd=project)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Release", cwd=project)
    return f"git+{project.as_uri()}"


def replace(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def shorten(project):
    """Leave two pages in the contents. test_layers.py shows that the others need no further package."""
    first, second = (f"book/{path.name}" for path in sources.notebooks()[:2])
    contents = {"format": "jb-book", "root": first, "parts": [{"caption": "I", "chapters": [{"file": second}]}]}
    (project / "_toc.yml").write_text(yaml.safe_dump(contents), encoding="utf-8")


def test_install_from_a_wheel_read_edit_and_upgrade_from_git(project, tmp_path):
    home, scripts = tmp_path / "home", tmp_path / "environment" / "bin"
    home.mkdir()
    run(sys.executable, "-m", "venv", scripts.parent, cwd=home)
    shorten(project)

    def install(road):
        run(scripts / "pip", "install", "--no-compile", "--upgrade", release(project, road), cwd=home)
        (package,) = scripts.parent.glob("lib/*/site-packages/geoprimer")
        for folder, installed in (("geoprimer", package), ("book", package / "_sources/book")):
            for path in filter(Path.is_file, (project / folder).rglob("*")):
                assert (installed / path.relative_to(project / folder)).read_bytes() == path.read_bytes()

    install("wheel")
    assert "published values" in run(scripts / "geoprimer", "verify", cwd=home)
    run(scripts / "python", "-c", "import geoprimer.publishing.printing.binding, geoprimer.publishing.site", cwd=home)
    (home / "roster.csv").write_text("name\nAda\n")
    run(scripts / "geoprimer", "assign", "roster.csv", "--chapters", "1-17", cwd=home)
    assert "Marked 1 of 1" in run(scripts / "geoprimer", "mark", "assignment", "assignment/sheets", cwd=home)

    with Reading(home, command=[scripts / "geoprimer"]) as reading:
        for page in sources.pages()[:2]:
            assert "<figure" in reading.request(f"/read/{sources.page_address(page)}")[2]
        assert reading.request("/read/_static/thebe/index.js")[0] == 200
        assert json.loads(reading.request("/api/kernels", method="POST", body={})[2])["id"]

    edited, untouched = (home / "geoprimer-book" / notebook.name for notebook in sources.notebooks()[:2])
    replace(edited, '"# ', '"# My ')
    mine = edited.read_bytes()
    for copy in (edited, untouched):
        replace(project / "book" / copy.name, '"## ', '"## Revised ')
    replace(project / "geoprimer/__init__.py", '__version__ = "', '__version__ = "1')
    install("git")

    with Reading(home, command=[scripts / "geoprimer"]) as reading:
        assert f"Kept your {edited.name}" in reading.output
        assert "Revised" in reading.request(f"/read/book/{edited.stem}.html")[2]
    assert edited.read_bytes() == mine
    assert b"Revised" in untouched.read_bytes()
