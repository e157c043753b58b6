import re

import pandas as pd
import pytest
from playwright.sync_api import expect

LINK = '/analyse?v=1&net=asia&target=lung&state=yes&e=["xray","observe","yes"]&e=["dysp","observe","no"]'


def test_each_question_is_answered_for_the_target_in_the_link(visit):
    tab = visit(LINK)
    sheet = tab.page.locator(".st-key-sheet")
    expect(sheet).to_contain_text("TB or cancer would tell most about Lung cancer")
    with tab.page.expect_download() as download:
        tab.page.get_by_role("button", name="Download as CSV").click()
    assert pd.read_csv(download.value.path(), index_col=0)["low"]["either"] == 0

    tab.view("Why this value")
    expect(sheet).to_contain_text(
        re.compile(r"X-ray = yes counts most for it.*breath = no counts most against.*conflict", re.S)
    )

    tab.view("Which numbers matter")
    tab.page.get_by_placeholder("Type a value").fill("50")
    tab.page.keyboard.press("Enter")
    expect(sheet).to_contain_text("the smallest single change")
    expect(sheet.locator(".js-plotly-plot")).to_have_count(3)

    tab.view("Who influences whom")
    sheet.locator(".hm image").wait_for()
    box = sheet.locator(".nsewdrag").bounding_box()
    tab.page.mouse.move(box["x"] + box["width"] * 2.5 / 8, box["y"] + box["height"] * 3.5 / 8, steps=3)
    expect(sheet.locator(".hovertext")).to_contain_text("Smoker moves Lung cancer")
    tab.page.mouse.down()
    tab.page.mouse.up()
    expect(sheet).to_contain_text("ΔP(Lung cancer) = S · ΔP(Smoker)")

    tab.view("Most probable explanation")
    expect(tab.page.locator('[data-chosen="true"]')).to_have_count(8)
    expect(tab.row("bronc", "no")).to_have_attribute("data-chosen", "true")


def test_the_target_and_the_findings_stay_from_page_to_page(visit):
    tab = visit(LINK)
    tab.page.get_by_role("combobox", name="Target").click()
    tab.page.get_by_role("option", name="Smoker").click()
    expect(tab.page).to_have_url(re.compile("target=smoke"))
    tab.page.get_by_role("link", name="Explore").click()
    expect(tab.page.locator(".sv-finding")).to_have_count(2)
    assert tab.drawn()["xray"]["yes"] == pytest.approx(1)
    expect(tab.page).to_have_url(re.compile("target=smoke"))
    tab.page.get_by_role("link", name="Analyse").click()
    expect(tab.page.get_by_role("combobox", name="Target")).to_have_value("Smoker")


def test_a_click_on_the_picture_makes_a_node_the_target(visit):
    tab = visit(LINK)
    box = tab.page.locator(".st-key-overview .textpoint", has_text="Smoker").bounding_box()
    tab.page.mouse.move(box["x"] + box["width"], box["y"] + 25, steps=3)
    expect(tab.page.locator(".st-key-overview .hovertext")).to_contain_text("It would tell 0.147")
    tab.page.mouse.down()
    tab.page.mouse.up()
    expect(tab.page.get_by_role("combobox", name="Target")).to_have_value("Smoker")
    expect(tab.page.locator(".st-key-sheet")).to_contain_text("would tell most about Smoker")
