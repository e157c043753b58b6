"""Drags, ghosts, the node's menu, scenarios, links and downloads."""

import io
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from sensiviz import infer, load, sample
from tests import oracle
from tests.shared import shared

ASIA = oracle.Mixed(sample("asia"))


def assert_shows(drawn, twin):
    assert len(drawn) == len(twin.network)
    for node, states in drawn.items():
        assert list(states.values()) == pytest.approx(twin.marginal(node), abs=1e-8), node


def use_menu(tab, label, kind, *fields):
    tab.button(f"Evidence on {label}").click()
    tab.page.get_by_role("dialog").get_by_text(kind, exact=True).click()
    for field, value in zip(tab.page.locator(".sv-fields input").all(), fields, strict=False):
        field.set_checked(value) if isinstance(value, bool) else field.fill(value)
    tab.button("Apply").click()


@pytest.mark.parametrize(
    ("name", "first", "node", "state"), [("alarm", ("BP", "LOW"), "HR", "HIGH"), ("hepar2", None, None, None)]
)
def test_every_bar_follows_a_drag_and_the_server_agrees(tab, name, first, node, state):
    path = shared(f"networks/{name}.bif.gz")
    tab.upload(path)
    beliefs = infer(load(path))
    if first:
        tab.observe(*first)
        beliefs = beliefs.observe(*first)
    else:
        node, state = next((node, next(iter(states))) for node, states in tab.drawn().items())
    tab.page.mouse.move(*tab.bar_end(node, state))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.bar_end(node, state, 0.45), steps=5)
    expect(tab.row(node, state)).to_contain_text("45.")
    assert tab.page.locator(".sv-edge:is(.sv-up, .sv-down, .sv-open)").count() >= 3
    held = tab.drawn()
    expected = beliefs.shift(node, held[node])
    assert len(tab.findings()) == bool(first)

    tab.page.mouse.up()
    expect(tab.page.locator(".sv-finding").last).to_contain_text("set to")
    tab.settle()
    for each, states in tab.drawn().items():
        assert states == pytest.approx(held[each], abs=1e-6)
        assert states == pytest.approx(expected[each].to_dict(), abs=1e-8)


def test_arrow_keys_and_touch_set_a_probability(tab):
    tab.row("smoke", "yes").focus()
    for key in ("ArrowRight", "ArrowRight", "Shift+ArrowRight", "ArrowLeft"):
        tab.page.keyboard.press(key)
    tab.settle()
    smoking = ASIA.after("shift", "smoke", np.array([0.61, 0.39]))
    assert_shows(tab.drawn(), smoking)

    screen = tab.page.context.new_cdp_session(tab.page)
    ends = [tab.bar_end("dysp", "yes", p) for p in (None, 0.6, 0.7, 0.8)]
    for kind, points in [("Start", ends[:1]), *(("Move", [end]) for end in ends[1:]), ("End", [])]:
        screen.send(
            "Input.dispatchTouchEvent",
            {"type": f"touch{kind}", "touchPoints": [{"x": x, "y": y} for x, y in points]},
        )
    expect(tab.page.locator(".sv-finding")).to_have_count(2)
    p = tab.drawn()["dysp"]["yes"]
    assert p == pytest.approx(0.8, abs=0.01)
    assert_shows(tab.drawn(), smoking.after("shift", "dysp", np.array([p, 1 - p])))


def test_ghosts_show_where_bars_would_go_and_impossible_states_look_it(tab):
    tab.observe("either", "no")
    known = ASIA.after("observe", "either", "no")
    impossible = tab.page.locator("[data-impossible]").evaluate_all(
        "rows => rows.map((row) => row.ariaLabel)"
    )
    assert impossible == ["Tuberculosis = yes, 0%", "Lung cancer = yes, 0%"]
    tab.row("dysp", "yes").hover()
    tab.page.wait_for_selector("[data-ghost]")
    assert_shows(tab.drawn("ghost"), known.after("observe", "dysp", "yes"))
    assert_shows(tab.drawn(), known)
    tab.page.mouse.move(5, 300)
    expect(tab.page.locator(".sv-ghost text")).to_have_count(0)
    tab.row("either", "no").focus()
    tab.page.keyboard.press("ArrowUp")
    tab.page.wait_for_selector("[data-ghost]")
    assert_shows(tab.drawn("ghost"), ASIA.after("observe", "either", "yes"))


def test_every_kind_mixes_undoes_and_comes_back_from_the_address(tab, visit, address):
    use_menu(tab, "Smoker", "Set probability", "70", "40")
    expect(tab.page.locator(".sv-fault")).to_contain_text("add up to 110%")
    tab.page.locator(".sv-fields input").last.fill("30")
    tab.button("Apply").click()
    use_menu(tab, "Bronchitis", "Intervene", True)
    use_menu(tab, "Positive X-ray", "Likelihood", "0,8", "0.1")
    use_menu(tab, "Visit to Asia", "Rule out", False, True)
    use_menu(tab, "Short of breath", "Observe", True)
    tab.settle()
    four = ASIA.after("shift", "smoke", np.array([0.7, 0.3])).after("intervene", "bronc", "yes")
    four = four.after("weigh", "xray", [0.8, 0.1]).after("exclude", "asia", ["no"])
    assert_shows(tab.drawn(), four.after("observe", "dysp", "yes"))
    assert sorted(tab.page.locator("[data-kind]").all_text_contents()) == sorted(["%", "do", "L", "≠", "="])
    expect(tab.page.locator("[data-cut]")).to_have_attribute("data-to", "bronc")

    tab.button("Undo").click()
    tab.settle()
    assert_shows(tab.drawn(), four)
    again = visit(tab.page.url.removeprefix(address))
    assert_shows(again.drawn(), four)
    assert again.findings() == tab.findings()


def test_a_damaged_link_restores_what_it_can_and_says_what_it_could_not(visit):
    tab = visit('/explore?v=1&net=asia&n=2&e=["xray","observe","yes"]&e=["smoke","obs')
    expect(tab.page.locator(".sv-banner")).to_contain_text('The finding ["smoke","obs is damaged')
    assert tab.findings() == ["Positive X-ray = yes"]


def test_scenarios_switch_with_an_animation_and_the_picture_downloads(visit):
    tab = visit()
    tab.page.get_by_label("Speed").select_option("4")
    tab.observe("xray", "yes")
    tab.page.get_by_label("Name for these findings").fill("<b>X-ray</b>")
    tab.button("Keep").click()
    tab.button("Clear").click()
    tab.settle()
    tab.pulses()
    tab.button("<b>X-ray</b>").click()
    tab.settle()
    assert tab.pulses()[0]["from"] == "xray"
    assert_shows(tab.drawn(), ASIA.after("observe", "xray", "yes"))

    files = {}
    for form in ("SVG", "PNG", "CSV"):
        with tab.page.expect_download() as download:
            tab.button(f"Download as {form}").click()
        files[form] = io.BytesIO(download.value.path().read_bytes())
    assert {"48.9%", "Asia chest clinic, given Positive X-ray = yes"} <= set(
        ElementTree.parse(files["SVG"]).getroot().itertext()
    )
    picture = Image.open(files["PNG"]).convert("RGB")
    assert (picture.size, (0x5B, 0x3F, 0xC4) in {c for _, c in picture.getcolors(10**6)}) == (
        (3840, 2160),
        True,
    )
    assert pd.read_csv(files["CSV"], index_col=[0, 1])["probability"]["lung", "yes"] == pytest.approx(
        0.4887, abs=1e-4
    )

    tab.page.get_by_role("link", name="Analyse").click()
    expect(tab.view("Scenarios")).to_contain_text("highest under “<b>X-ray</b>”, at 57.6%")
