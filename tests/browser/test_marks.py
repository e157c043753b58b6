"""What the flows leave on the picture, and what pointing at it tells."""

from itertools import combinations
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from sensiviz import flows, infer, load
from tests.shared import shared

BOXES = "all => all.map((each) => each.getBoundingClientRect().toJSON())"
WIDTHS = """all => all.map((edge) =>
  [edge.dataset.from, edge.dataset.to, +(edge.querySelector(".sv-line").getAttribute("stroke-width"))])"""


def mark(tab, sender, receiver):
    return tab.page.locator(f'.sv-flow[data-sender="{sender}"][data-receiver="{receiver}"]')


def test_the_picture_tells_that_one_route_raised_bronchitis_and_the_other_lowered_it(tab):
    page = tab.page
    expect(page.locator(".sv-widths")).to_have_text("Arrow width: sensitivity")
    tab.observe("dysp", "yes")
    tab.observe("lung", "yes")
    expect(page.locator(".sv-widths")).to_contain_text("the last change")
    expect(mark(tab, "smoke", "bronc")).to_have_text("+9.1")
    expect(mark(tab, "dysp", "bronc")).to_have_text("−29.3")
    assert 0 < page.locator(".sv-legend li").count() < 7

    tab.card("bronc").locator(".sv-title").hover()
    expect(page.locator(".sv-tooltip")).to_contain_text("from Short of breath−29.3from Smoker+9.1")
    lit = page.locator(".sv-edge[data-lit]").evaluate_all("all => all.map((e) => e.dataset.to)")
    assert sorted(lit) == ["bronc", "dysp", "dysp", "either", "lung"]

    def downloaded():
        with page.expect_download() as download:
            tab.button("Download as SVG").click()
        return set(ElementTree.parse(download.value.path()).getroot().itertext())

    assert {"+9.1", "−29.3"} <= downloaded()
    page.get_by_label("Leave its marks").uncheck()
    expect(page.locator(".sv-widths")).to_have_text("Arrow width: sensitivity")
    assert not {"+9.1", "−29.3"} & downloaded()


def test_widths_follow_the_flows_and_no_number_covers_another_or_a_card(tab):
    path = shared("networks/insurance.bif.gz")
    tab.upload(path)
    tab.page.get_by_label("Cards").select_option("full")
    tab.page.get_by_placeholder("Find a node").fill("Accident")
    tab.page.keyboard.press("Enter")
    tab.observe("Accident", "Severe")
    prior = infer(load(path))
    moved = flows(prior, prior.observe("Accident", "Severe"))["change"].abs().groupby(level=[0, 1]).sum() / 2
    for parent, child, width in tab.page.locator(".sv-edge[data-from]").evaluate_all(WIDTHS):
        most = max(moved.get((parent, child), 0), moved.get((child, parent), 0))
        assert width == pytest.approx(max(1, 10 * most**0.5)), (parent, child)

    numbers = tab.page.locator(".sv-flow rect").evaluate_all(BOXES)
    assert len(numbers) >= 10
    for a, b in combinations(numbers + tab.page.locator(".sv-frame").evaluate_all(BOXES), 2):
        assert (
            a["right"] <= b["left"]
            or b["right"] <= a["left"]
            or a["bottom"] <= b["top"]
            or b["bottom"] <= a["top"]
        )


def test_on_a_large_network_the_flows_follow_the_bars(tab):
    tab.upload(shared("networks/barley.bif.gz"))
    node, states = next(iter(tab.drawn().items()))
    tab.observe(node, max(states, key=states.get))
    expect(tab.page.locator(f'.sv-flow[data-sender="{node}"]').first).to_be_attached(timeout=30_000)
