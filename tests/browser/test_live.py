"""What a reader does on a live page, and what can happen to it."""

import pytest
from playwright.sync_api import expect

from tests.browser import driving
from tests.reading import Reading, eventually

WELCOME = "book/00-welcome.html"
expect.set_options(timeout=60_000)


@pytest.fixture
def live(page, reading):
    page.goto(reading.page(WELCOME))
    assert driving.state(page) == "live"
    return page


def answer_cell(page):
    return page.locator(".exercise + .cell")


def type_and_run(page, code):
    answer_cell(page).locator(".cell_input").click(position={"x": 300, "y": 20})
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(code)
    page.keyboard.press("Shift+Enter")
    return answer_cell(page).locator(".gp-output")


def test_an_edit_runs_survives_a_restart_and_can_be_reset(live):
    expect(type_and_run(live, "exercise_1.check(21385)")).to_contain_text("Give it in km.")
    expect(type_and_run(live, "1 / 0")).to_contain_text("ZeroDivisionError")
    expect(type_and_run(live, "exercise_1.check(21.4)")).to_contain_text("Right.")
    with live.expect_navigation():
        live.get_by_role("button", name="Restart").click()
    assert driving.state(live) == "live"
    expect(answer_cell(live).locator(".CodeMirror")).to_contain_text("exercise_1.check(21.4)")
    expect(answer_cell(live)).to_contain_class("gp-stale")
    answer_cell(live).get_by_role("button", name="Reset").click()
    expect(answer_cell(live).locator(".gp-output")).to_contain_text("Not yet tried.")


def test_a_readers_own_figure_is_drawn(live):
    expect(type_and_run(live, "show(figure(1)[0])").locator("img")).to_be_visible()
    expect(type_and_run(live, "import pylab; pylab.plot([1]); print('pyplot')").locator("img")).to_be_visible()


def test_an_endless_loop_can_be_stopped(live):
    output = type_and_run(live, "print('going', flush=True)\nwhile True: pass")
    expect(output).to_contain_text("going")
    live.get_by_role("button", name="Stop").click()
    expect(output).to_contain_text("KeyboardInterrupt")


def test_dragging_queues_no_stale_redraws(live):
    explorer = live.locator(driving.EXPLORERS)
    slow = "import time; draws = []; draw = turn_the_geoid.draw\n"
    slow += "turn_the_geoid.draw = lambda **v: draws.append(v['lon']) or time.sleep(1) or draw(**v); print('set')"
    expect(type_and_run(live, slow)).to_contain_text("set")
    driving.drag_across(live, driving.controls(explorer)[0], steps=40)
    # Of forty values, a queue would draw every one. The last is the one that counts.
    eventually(lambda: "last 180" in said(live, "print('last', draws[-1])"))
    assert int(said(live, "print('count', len(draws))").split()[1]) < 20


def said(page, code):
    output = type_and_run(page, code)
    expect(output).to_contain_text(code.split("'")[1])
    expect(page.locator(".gp-running")).to_have_count(0)
    return output.inner_text()


def test_leaving_the_page_ends_its_kernel(page, reading):
    others = {kernel["id"] for kernel in reading.kernels()}
    page.goto(reading.page(WELCOME))
    driving.state(page)
    (mine,) = {kernel["id"] for kernel in reading.kernels()} - others
    page.get_by_role("link", name="G. Bibliography").first.click()
    eventually(lambda: mine not in {kernel["id"] for kernel in reading.kernels()}, seconds=15)  # before any sweep


def test_the_kernel_that_was_started_ahead_is_the_one_that_runs_the_cells(live):
    assert "frozen True" in said(live, "import gc; print('frozen', gc.get_freeze_count() > 10_000)")


def test_the_page_says_when_its_kernel_has_died(live):
    type_and_run(live, "import os; os._exit(1)")
    expect(live.locator(".gp-status")).to_have_text("Kernel ended")


def test_the_page_says_when_it_has_lost_the_server(page, reading, tmp_path):
    with Reading(tmp_path, reading.folder) as second:
        page.goto(second.page(WELCOME))
        assert driving.state(page) == "live"
    expect(page.locator(".gp-status")).to_have_text("Server lost")
    expect(page.locator(driving.EXPLORERS).locator("img")).to_be_visible()
