import re

import pytest
from playwright.sync_api import expect

from tests.shared import shared


def drag(tab, start, by):
    tab.page.mouse.move(*start)
    tab.page.mouse.down()
    tab.page.mouse.move(start[0] + by[0], start[1] + by[1], steps=4)
    tab.page.mouse.up()


def place(tab, node):
    box = tab.card(node).locator(".sv-title").bounding_box()
    return box["x"], box["y"], box["width"]


def test_a_separated_node_fades_and_says_why(tab):
    tab.observe("either", "yes")
    tab.observe("xray", "yes")
    expect(tab.card("lung")).to_have_class(re.compile("sv-faded"))
    tab.row("lung", "yes").hover()
    expect(tab.page.locator(".sv-tooltip")).to_contain_text("TB or cancer is observed and blocks the way")


def test_an_edge_shows_its_sensitivity_under_the_findings(tab):
    edge = tab.page.locator('.sv-edge[data-from="bronc"]')
    widths = []
    for finding, s in [(("either", "no"), 0.7), (("either", "yes"), 0.2)]:
        tab.observe(*finding)
        tab.page.get_by_label("Leave its marks").uncheck()
        assert float(edge.get_attribute("data-strength")) == pytest.approx(s)
        widths.append(float(edge.locator(".sv-line").get_attribute("stroke-width")))
    assert widths[0] > widths[1]
    expect(edge).to_have_attribute("data-sign", "1")
    edge.click()
    expect(tab.page.locator(".sv-table tbody tr")).to_have_text(["yes+0.100−0.100", "no−0.100+0.100"])
    tab.button("Table of Tuberculosis").click()
    expect(tab.page.locator(".sv-table tbody tr")).to_have_text(["yes5%95%", "no1%99%"])


def test_zoom_pan_and_a_dragged_card_survive_a_click(tab):
    x, y, width = place(tab, "asia")
    tab.button("Zoom out").click()
    assert place(tab, "asia")[2] < width
    x, y, width = place(tab, "asia")
    drag(tab, (60, 400), (50, 20))
    drag(tab, (x + 70, y + 28), (-150, 40))
    tab.answered()
    assert place(tab, "asia") == pytest.approx((x - 100, y + 60, width), abs=1)
    tab.observe("xray", "yes")
    assert place(tab, "asia") == pytest.approx((x - 100, y + 60, width), abs=1)
    expect(tab.page.locator(".sv-inspector")).to_be_hidden()
    tab.button("Fit to the window").click()
    assert place(tab, "asia")[2] > width


def test_a_large_network_has_a_neighbourhood_view_with_the_rest_one_click_away(tab):
    tab.upload(shared("networks/hepar2.bif.gz"))
    tab.button("Neighbourhood").click()
    tab.settle()
    assert 5 < len(tab.drawn()) < 30
    tab.page.get_by_placeholder("Find a node").fill("chhep")
    tab.page.keyboard.press("Enter")
    expect(tab.row("ChHepatitis", "active")).to_be_focused()
    tab.observe("ChHepatitis", "active")
    mover = tab.page.locator(".sv-mover", has_text="carcinoma")
    node, state, p = re.fullmatch(r"(.+) = (.+)\n.+\n(.+)", mover.inner_text()).groups()
    assert node not in tab.drawn()
    mover.click()
    expect(tab.row(node, state)).to_contain_text(p)
    tab.button("Whole network").click()
    expect(tab.page.locator(".sv-card")).to_have_count(70)
