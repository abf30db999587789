import os
from pathlib import Path

import pytest
from hypothesis import settings

import geoprimer

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=200, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--install", action="store_true", help="also install the package into new environments")
    parser.addoption("--require-browser", action="store_true", help="fail, and not skip, where there is no Chromium")


@pytest.hookimpl(tryfirst=True)  # before pytest-xdist reads the groups
def pytest_collection_modifyitems(config, items):
    if not config.getoption("--install"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("install")])
        items[:] = [item for item in items if not item.get_closest_marker("install")]
    for item in items:
        # One process takes a whole file, so that a notebook's cells run in order.
        item.add_marker(pytest.mark.xdist_group("reading" if turn(item) == 0 else item.nodeid.partition("::")[0]))
    items.sort(key=turn)


def turn(item):
    """The two longest groups start first. Files that only read the built book come last, for whoever is free."""
    if item.path.parent.name == "browser" and item.path.stem not in ("test_jupyterlab", "test_pages"):
        return 3
    if "reading" in getattr(item, "fixturenames", ()):
        return 0
    return 1 if "install" in item.keywords else 2


@pytest.fixture(autouse=True, scope="session")
def examples_know_gp(doctest_namespace):
    doctest_namespace["gp"] = geoprimer


@pytest.fixture(scope="session")
def reference_data():
    """The folder of public test data that is not ours to ship. docs/testing.md says what belongs in it."""
    if not (folder := os.environ.get("GEOPRIMER_REFERENCE_DATA")):
        pytest.skip("GEOPRIMER_REFERENCE_DATA does not name a folder of reference data")
    return Path(folder)


@pytest.fixture(scope="session")
def reading(tmp_path_factory):
    """One `geoprimer read` for all tests that only need it running. All processes share a folder, and so one build."""
    from tests.reading import Reading

    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "notebooks"
    with Reading(tmp_path_factory.mktemp("reader"), folder) as running:
        running.folder = folder
        yield running
