import re

import pytest
from playwright.sync_api import expect

from tests.shared import shared


@pytest.fixture
def tab(visit):
    return visit("/algorithm", reduced_motion="reduce")


def press(tab, button, times=1):
    for _ in range(times):
        tab.button(button).click()
    tab.answered()


def test_stepping_through_example_2_with_both_algorithms(tab):
    page, lit, pulse = tab.page, tab.page.locator("li[aria-current]"), tab.page.locator("[data-pulse]")
    expect(page.locator(".sv-group")).to_have_count(6)
    expect(tab.card("X₃")).to_have_accessible_name("X₃: TB or cancer, Lung cancer, Bronchitis")
    press(tab, "Use an example")
    press(tab, "Step forward", 10)
    expect(lit).to_contain_text("to each other neighbour")
    assert (pulse.get_attribute("data-from"), pulse.get_attribute("data-to")) == ("X₃", "X₄")
    expect(page.locator(".sv-detail tbody tr").last).to_have_text("nonono−0.877−0.021")  # R₄₃ of Table 2
    assert tab.drawn()["X₃"]["no, no, no"] == pytest.approx(0.5002, abs=1e-4)
    press(tab, "Step back", 3)
    expect(lit).to_contain_text("Q ←")
    assert tab.drawn()["X₃"]["no, no, no"] == pytest.approx(0.5210, abs=1e-4)
    assert pulse.count() == 0

    page.get_by_label("Algorithm", exact=True).select_option("misq")
    tab.answered()
    expect(tab.card("X₅")).to_have_class(re.compile("sv-faded"))
    press(tab, "Last step")
    expect(page.locator(".sv-detail")).to_contain_text("The answer for Short of breath is yes 68.1%")
    assert tab.drawn()["X₂"]["yes"] == pytest.approx(0.0104)  # it only passed messages on


def test_findings_go_with_the_visitor_from_page_to_page(tab):
    tab.observe("xray", "yes")
    tab.page.get_by_role("link", name="Explore").click()
    expect(tab.row("lung", "yes")).to_contain_text("48.9%")
    tab.observe("smoke", "no")
    tab.page.get_by_role("link", name="Algorithm").click()
    expect(tab.page.locator(".sv-stepper .sv-finding")).to_have_count(2)


def test_the_chain_the_links_and_the_groups(tab):
    sheet = tab.view("Chain")
    expect(sheet).to_contain_text("+0.01431 × (0.01 × 0.99) / (0.436 × 0.564) = +0.0005761")

    tab.view("Links and groups")
    expect(sheet.locator("tbody tr").last).to_have_text("All links3652156312")
    sheet.get_by_role("button", name=re.compile("Bronchitis")).click()
    tab.button("Use these").click()
    expect(sheet).to_contain_text("These groups do not make a tree")
    tab.button("Automatic").click()
    expect(sheet.locator("tbody tr")).to_have_count(5)


def test_the_plots_follow_the_network(tab):
    tab.pick("Fading rumour")
    sheet = tab.view("Approximations")
    expect(sheet).to_contain_text("α = 0.6 and η = 0.25: its radius is 14", timeout=20_000)
    expect(sheet.locator(".js-plotly-plot")).to_have_count(2, timeout=20_000)
    fading = sheet.locator(".js-plotly-plot").first.evaluate("plot => plot.data[1].y")
    assert fading == pytest.approx([0.6**distance for distance in range(6)])


def test_a_network_too_large_is_told_so_and_explore_still_works(tab):
    tab.choose_file("hepar2.bif.gz", shared("networks/hepar2.bif.gz").read_bytes())
    expect(tab.page.locator(".st-key-sheet")).to_contain_text("663,552 states")
    tab.page.get_by_role("link", name="Explore").click()
    expect(tab.page.locator(".sv-hint")).to_contain_text("Point at a node", timeout=20_000)
