"""`geoprimer site`, opened as files and from a plain web server. Only two pages get their frames, to save time."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from geoprimer.cli import main
from geoprimer.publishing import frames, sources
from tests.browser import driving

DRAWN = [path for path in sources.notebooks() if sources.label(path) in ("0", "4")]


@pytest.fixture(scope="module")
def site(reading, tmp_path_factory):
    folder, update = tmp_path_factory.mktemp("host") / "my course", frames.update
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(frames, "update", lambda _notebooks, *rest: update(DRAWN, *rest))
        assert main(["site", str(folder), "--frames", "15", "--build-in", str(reading.folder / ".geoprimer")]) == 0
    return folder


@pytest.fixture(params=["file", "http"])
def address(request, site):
    if request.param == "file":
        yield site.as_uri()
        return
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/my%20course"
        server.shutdown()


@pytest.mark.parametrize("path", DRAWN, ids=lambda path: path.stem)
def test_every_control_changes_its_picture_in_a_page_opened_as_a_file(page, site, path):
    asked = []
    page.on("request", lambda request: "/_frames/" in request.url and asked.append(request.url))
    page.goto((site / sources.page_address(path)).as_uri())
    assert asked == []  # frames are loaded on demand
    expect(page.locator(".gp-reduced")).to_contain_text("reduced form")
    moves = driving.move_the_stored_explorers(page)
    assert page.locator(".gp-stored").count() == path.read_text(encoding="utf-8").count("@explorer")
    assert 0 < len(asked) <= moves


def test_controls_combine_where_there_is_room_and_else_show_that_they_went_back(page, site):
    page.goto((site / "book/04-helmert.html").as_uri())
    seven, _, two = page.locator(".gp-stored").all()
    before = seven.locator("b").all_inner_texts()
    seven.get_by_role("slider").first.press("End")
    assert seven.locator("b").all_inner_texts() == ["300", *before[1:]]
    seven.get_by_role("slider").last.press("Home")
    assert seven.locator("b").all_inner_texts() == [*before[:-1], "-40"]
    expect(seven).to_contain_text("15 stored pictures. Moving one control puts the others back.")

    for control in (lists := two.locator("select").all()):
        driving.move(control)
    chosen = [control.input_value() for control in lists]
    page.reload()
    assert all(control.input_value() != value for control, value in zip(lists, chosen, strict=True))


def test_search_and_download(page, address):
    page.goto(f"{address}/search.html?q=Guinea")
    page.locator("ul.search").get_by_role("link", name="Welcome").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download this page as a notebook").click()
    assert download.value.suggested_filename == "00-welcome.ipynb"
    assert download.value.path().read_bytes() == (sources.ROOT / "book/00-welcome.ipynb").read_bytes()


def test_every_link_leads_to_a_file_of_the_site_and_nothing_is_loaded_from_elsewhere(site):
    for path in site.rglob("*.html"):
        text = path.read_text(encoding="utf-8")
        assert str(sources.ROOT) not in text
        for tag, link in set(re.findall(r'<(\w+)\s[^>]*?\b(?:href|src)="([^"#?]+)', text)):
            assert (tag == "a" and re.match("https?:|data:", link)) or (path.parent / unquote(link)).is_file(), link
    for notebook in sources.notebooks():
        text = (site / sources.page_address(notebook)).read_text(encoding="utf-8")
        assert text.count('class="gp-reduced"') == 1
        assert text.count('"gp-controls gp-still"') == notebook.read_text(encoding="utf-8").count("@explorer")
