"""A decision network on screen."""

import pytest
from playwright.sync_api import expect


def test_a_drag_passes_the_mark_and_a_click_takes_an_option(visit):
    tab = visit("/?v=1&net=umbrella", reduced_motion="reduce")
    verdict, comfort = tab.card("umbrella").locator(".sv-advice"), tab.row("comfort", "expected utility")
    expect(verdict).to_have_text("★ Wait and see: 77")
    tab.observe("forecast", "rainy")
    expect(verdict).to_have_text("Now best: take it")
    expect(tab.page.locator(".sv-story p").first).to_contain_text("made “take it” the best option")

    tab.page.mouse.move(*tab.bar_end("weather", "rain"))
    assert float(tab.page.wait_for_selector("[data-turn]").get_attribute("data-turn")) == pytest.approx(
        8 / 15
    )
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.bar_end("weather", "rain", 0.2), steps=4)
    expect(verdict).to_have_text("Now best: leave it")
    dry = tab.drawn()["weather"]["dry"]
    assert float(comfort.get_attribute("data-value")) == pytest.approx(100 * dry)
    tab.page.mouse.up()
    tab.observe("umbrella", "take it")
    assert float(comfort.get_attribute("data-value")) == pytest.approx(70 - 50 * dry)

    tab.page.get_by_role("link", name="Edit").click()
    tab.button("Edit Comfort").click()
    cell = tab.page.get_by_label("Utility, Weather = dry, Umbrella = take it")
    cell.fill("-30")
    cell.press("Enter")
    expect(comfort).to_have_attribute(
        "aria-label", f"Comfort, expected utility, {70 - 100 * dry:.4g}".replace("-", "−")
    )
