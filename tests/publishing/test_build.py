"""What is rebuilt, and when. These work on a copy of the checkout, whose book is two tiny notebooks."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from geoprimer.publishing import sources

TOC = "format: jb-book\nroot: book/one.ipynb\nparts:\n  - chapters:\n      - file: book/two.ipynb\n"


def write_notebook(path, code):
    cells = [nbformat.v4.new_markdown_cell(f"# {path.stem}"), nbformat.v4.new_code_cell(code)]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)


@pytest.fixture
def checkout(tmp_path):
    for name in ("geoprimer", "book"):
        shutil.copytree(sources.ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("*.ipynb", "*.md"))
    shutil.copy(sources.ROOT / "_config.yml", tmp_path)
    (tmp_path / "_toc.yml").write_text(TOC)
    write_notebook(tmp_path / "book/one.ipynb", "import geoprimer\nprint('radius', geoprimer.GRS67.a)")
    write_notebook(tmp_path / "book/two.ipynb", "print(6 * 7)")
    return tmp_path


def update(checkout):
    """The pages that were read again, and what was said on the error stream."""
    script = "from geoprimer.publishing import build, sources; build.update(sources.ROOT)"
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    done = subprocess.run([sys.executable, "-c", script], cwd=checkout, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return re.findall(r"%\] (\w+)", done.stdout), done.stderr


def page(checkout, name):
    return (checkout / "_build/html/book" / f"{name}.html").read_text(encoding="utf-8")


def test_only_what_changed_is_rebuilt_and_the_library_counts(checkout):
    assert update(checkout) == (["one", "two"], "")
    assert update(checkout) == ([], "")

    write_notebook(checkout / "book/two.ipynb", "print('sum', 6 + 7)")
    assert update(checkout) == (["two"], "")
    assert "sum 13" in page(checkout, "two")

    catalogue = checkout / "geoprimer/ellipsoids/catalogue.py"
    catalogue.write_text(catalogue.read_text(encoding="utf-8").replace("6378160,", "6378161,"), encoding="utf-8")
    assert update(checkout) == (["one", "two"], "")
    assert "radius 6378161.0" in page(checkout, "one")

    (checkout / "_build/html/book/two.html").unlink()
    update(checkout)
    assert "sum 13" in page(checkout, "two")


def test_an_upgraded_tool_counts_as_a_changed_library(monkeypatch):
    before = sources.library_digest()
    monkeypatch.setattr(sources, "version", lambda tool: "999")
    assert sources.library_digest() != before


def test_pages_that_are_read_side_by_side_each_report_and_a_damaged_one_is_remembered(checkout):
    """Sphinx reads more than five pages in parallel, and each process has its own copy of what we remember."""
    names = ["three", "four", "five", "six"]
    (checkout / "_toc.yml").write_text(TOC + "".join(f"      - file: book/{name}.md\n" for name in names))
    for name in names:
        (checkout / f"book/{name}.md").write_text(f"# {name}\n")
    (checkout / "book/two.ipynb").write_text('{"cells": [')
    read, said = update(checkout)
    assert sorted(read) == sorted(["one", "two", *names]) and "serial" not in said
    assert "is damaged" in page(checkout, "two") and "radius 6378160.0" in page(checkout, "one")
    read, said = update(checkout)
    assert read == ["two"] and "not a valid notebook" in said


def test_a_build_that_fails_side_by_side_is_done_again_one_by_one(checkout):
    with (checkout / "geoprimer/publishing/sphinx_extension.py").open("a") as extension:
        extension.write("\nassert os.environ.get(build.ONE_BY_ONE), 'bad luck'\n")
    assert update(checkout) == (["one", "two"], "")
    assert "bad luck" in (checkout / "_build/failed-build.log").read_text(encoding="utf-8")
    assert "radius 6378160.0" in page(checkout, "one")


def test_a_broken_notebook_spoils_only_its_own_page(checkout):
    (checkout / "book/two.ipynb").write_text('{"cells": [')
    assert "not a valid notebook" in update(checkout)[1]
    assert "is damaged" in page(checkout, "two") and "radius 6378160.0" in page(checkout, "one")

    write_notebook(checkout / "book/two.ipynb", "1 / 0")
    assert "may be incomplete" in update(checkout)[1]
    assert "ZeroDivisionError" in page(checkout, "two")
