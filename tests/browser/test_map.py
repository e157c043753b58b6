"""A large network: whole, legible, and usable by mouse, keyboard and finger."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from sensiviz import Network, infer, save
from tests.browser.harness import Tab, server
from tests.oracle import binary

SMALLEST_TEXT = """() => Math.min(...[...document.querySelectorAll(".sv-picture text")]
  .filter((text) => text.textContent && text.getBoundingClientRect().width)
  .map((text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a))"""


def tree(count):
    rng = np.random.default_rng(0)
    return Network(
        [
            binary("n0", [], 0.4),
            *(binary(f"n{k}", [f"n{rng.integers(k)}"], 0.9, 0.2) for k in range(1, count)),
        ]
    )


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    save(tree(70), path := tmp_path_factory.mktemp("map") / "tree.json")
    with server(path) as address:
        yield address


@pytest.fixture
def tab(visit, served):
    return visit(at=served, reduced_motion="reduce")


def test_every_zoom_is_legible_and_a_card_opens_to_work_on(tab):
    assert tab.page.locator(".sv-tile-name").all_text_contents() == list(tree(70))
    tab.observe("n5", "yes")
    assert tab.drawn()["n0"]["yes"] == pytest.approx(infer(tree(70)).observe("n5", "yes")["n0"]["yes"])
    levels = []
    for button in ["Zoom out"] * 2 + ["Zoom in"] * 7:
        tab.button(button).click()
        levels.append(tab.page.get_attribute(".sv-picture > svg", "data-level"))
        assert (tab.page.evaluate(SMALLEST_TEXT) >= 10.99, tab.page.locator("[data-card]").count()) == (
            True,
            70,
        )
    assert list(dict.fromkeys(levels[1:])) == ["dot", "compact", "full"]
    tab.page.get_by_label("Cards").select_option("compact")
    expect(tab.page.locator('[data-shape="compact"]')).to_have_count(70)


def test_the_list_pins_and_what_moved(tab):
    tab.observe("n5", "yes")
    movers = tab.page.locator(".sv-mover")
    expect(movers).to_have_count(69)
    name = re.match(r"\w+", movers.nth(2).inner_text())[0]
    movers.nth(2).click()
    tab.card(name).locator(".sv-options").click()
    tab.button("Pin open").click()
    tab.settle()
    tab.reload()
    expect(tab.page.locator("[data-open]")).to_have_attribute("data-card", name)
    tab.observe("n9", "no")
    tab.button("Show what moved").click()
    expect(tab.page.locator(".sv-hint")).to_contain_text("that moved most")
    assert tab.page.get_attribute(".sv-picture > svg", "data-level") == "full"
    tab.button("Whole network").click()
    expect(tab.page.locator("[data-card]")).to_have_count(70)


def test_by_keyboard_alone(tab):
    tab.button("Present").focus()
    for key in ("Tab", "ArrowDown", "ArrowDown", "ArrowDown", "Enter"):
        tab.page.keyboard.press(key)
    tab.settle()
    assert tab.findings() == ["n1 = yes"]


def test_by_finger_on_a_phone(browser, served):
    phone = browser.browser.new_context(
        viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True
    )
    tab = Tab(phone, served, reduced_motion="reduce")
    box = tab.card("n7").locator(".sv-dot").bounding_box()
    tab.page.touchscreen.tap(box["x"] + box["width"] / 2 + 7, box["y"] + box["height"] / 2)
    assert tab.findings() == []
    for target in (tab.row("n7", "yes"), tab.card("n7").locator(".sv-options")):
        assert min(target.bounding_box()[side] for side in ("width", "height")) >= 24
    tab.row("n7", "yes").tap()
    tab.settle()
    assert (tab.findings(), tab.faults) == (["n7 = yes"], [])
    phone.close()
