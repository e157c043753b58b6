"""The page that needs no server, from a file and inside a sandbox."""

import re

import pytest
from playwright.sync_api import expect

import sensiviz
from sensiviz import Network, Node, infer, sample
from tests.browser.harness import Tab

ASIA = infer(sample("asia"))


def drawn(beliefs):
    return {node: pytest.approx(beliefs[node].to_dict(), abs=1e-9) for node in beliefs}


@pytest.fixture
def opened(browser):
    """Any request but that for the file itself is a fault."""
    tabs = []

    def open_file(path, **media):
        tabs.append(Tab(browser, path.as_uri(), "", **media))
        return tabs[-1]

    yield open_file
    for tab in tabs:
        tab.page.close()
        assert tab.faults == []


def downloaded(tab, name, folder):
    with tab.page.expect_download() as download:
        tab.button(name).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_the_explorer_is_downloaded_with_its_findings_and_works_alone(tab, opened, tmp_path):
    tab.observe("dysp", "yes")
    page = opened(downloaded(tab, "Download as HTML", tmp_path))
    before = ASIA.observe("dysp", "yes")
    assert page.drawn() == drawn(before)
    page.row("lung", "yes").hover()
    expect(page.row("bronc", "yes")).to_have_attribute("data-ghost", re.compile(r"^0\.6328"))
    page.observe("lung", "yes")
    assert page.drawn() == drawn(before.observe("lung", "yes"))
    assert {"dysp", "smoke"} == {pulse["from"] for pulse in page.pulses() if pulse["to"] == "bronc"}
    expect(page.page.locator(".sv-story")).to_contain_text("Two routes pull against each other at Bronchitis")
    page.row("either", "no").click()
    expect(page.page.get_by_role("alert").last).to_contain_text("cannot both be true")
    page.button("Undo").click()
    page.settle()
    page.page.mouse.move(*page.bar_end("smoke", "yes"))
    page.page.mouse.down()
    page.page.mouse.move(*page.bar_end("smoke", "yes", 0.2), steps=4)
    page.page.mouse.up()
    page.settle()
    p = page.drawn()["smoke"]["yes"]
    assert p == pytest.approx(0.2, abs=0.02)
    assert page.drawn() == drawn(before.shift("smoke", [p, 1 - p]))
    assert [page.button(name).count() for name in ("Download as CSV", "Download as SVG")] == [0, 1]
    page.button("Dark theme").click()
    expect(page.page.locator("html")).to_have_css("background-color", "rgb(18, 21, 29)")


def test_a_lesson_is_downloaded_and_runs_alone(visit, opened, tmp_path):
    lesson = downloaded(visit("/learn?v=1&lesson=explaining-away"), "Download", tmp_path)
    page = opened(lesson, reduced_motion="reduce")
    page.button("No change").click()
    page.page.locator("[data-wanted]").click()
    expect(page.page.locator(".sv-verdict")).to_have_text("Right: “no change”.")
    page.button("Next step").click()
    expect(page.page.locator(".sv-place")).to_contain_text("Step 2 of 5")
    assert page.button("‹ All lessons").count() == 0


def test_two_pages_work_in_sandboxes_and_names_stay_text(browser, tmp_path):
    name = '</script><img src=x onerror="alert(1)"><!-- $& \u2028'
    odd = Network([Node(name, (name, "no"), (), [0.5, 0.5], description=name)], name, name)
    (path := tmp_path / "cells.html").write_text("".join(sensiviz.show(n)._repr_html_() for n in (ASIA, odd)))
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("console", lambda said: faults.append(said.text))
    page.goto(path.as_uri())
    first, second = (page.locator("iframe").nth(k).content_frame for k in range(2))
    first.get_by_role("button", name="Evidence on Smoker").click()
    first.get_by_text("Intervene", exact=True).click()
    first.get_by_role("radio", name="yes", exact=True).check()
    page.keyboard.press("Enter")
    expect(first.locator(".sv-finding")).to_have_text("do(Smoker = yes)")
    assert second.locator("h2").text_content() == name
    assert (second.locator("img").count(), first.locator(".sv-downloads").count(), faults) == (0, 0, [])
    page.close()
