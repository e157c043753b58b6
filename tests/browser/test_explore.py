"""Findings, and the numbers that are drawn for them."""

import pytest
from playwright.sync_api import expect

from sensiviz import sample
from tests import oracle
from tests.shared import shared, shared_json


def assert_asia(tab, findings):
    drawn = tab.drawn()
    for node, p in oracle.marginals(sample("asia"), findings).items():
        assert list(drawn[node].values()) == pytest.approx(p, abs=1e-9), node


def test_asia_from_prior_to_two_findings_and_back(tab):
    expect(tab.row("lung", "yes")).to_have_accessible_name("Lung cancer = yes, 5.5%")
    tab.observe("xray", "yes")
    expect(tab.row("lung", "yes")).to_contain_text("+43.448.9%")
    tab.observe("asia", "yes")
    expect(tab.row("lung", "yes")).to_contain_text("−11.737.1%")
    assert_asia(tab, {"xray": "yes", "asia": "yes"})
    assert tab.findings() == ["Positive X-ray = yes", "Visit to Asia = yes"]
    tab.observe("xray", "no")
    assert_asia(tab, {"xray": "no", "asia": "yes"})
    tab.observe("xray", "no")
    assert_asia(tab, {"asia": "yes"})


def test_remove_undo_redo_and_clear(tab):
    both = {"xray": "yes", "smoke": "no"}
    for finding in both.items():
        tab.observe(*finding)
    for button, findings in [
        ("Retract Positive X-ray = yes", {"smoke": "no"}),
        ("Undo", both),
        ("Clear", {}),
        ("Undo", both),
        ("Undo", {"xray": "yes"}),
        ("Redo", both),
    ]:
        tab.button(button).click()
        tab.settle()
        assert_asia(tab, findings)
        assert len(tab.findings()) == len(findings)


def test_the_keyboard_does_what_the_mouse_does(tab):
    tab.row("xray", "yes").focus()
    for key, findings in [
        ("ArrowDown", {}),
        ("Enter", {"xray": "no"}),
        ("Space", {}),
        ("Control+z", {"xray": "no"}),
    ]:
        tab.page.keyboard.press(key)
        tab.settle()
        assert_asia(tab, findings)


@pytest.mark.parametrize("pause", [0, 15, 60])
def test_five_rapid_clicks_all_count(visit, pause):
    tab = visit()
    findings = {"asia": "yes", "smoke": "no", "xray": "yes", "dysp": "yes", "bronc": "no"}
    boxes = [tab.row(*finding).bounding_box() for finding in findings.items()]
    for box in boxes:
        tab.page.mouse.click(box["x"] + 20, box["y"] + 8)
        tab.page.wait_for_timeout(pause)
    tab.settle()
    assert len(tab.findings()) == 5
    assert_asia(tab, findings)


def test_an_impossible_click_is_explained_and_changes_nothing(tab):
    tab.observe("either", "yes")
    tab.observe("lung", "no")
    tab.observe("tub", "no")
    clash = "TB or cancer = yes, Lung cancer = no and Tuberculosis = no cannot all be true"
    expect(tab.page.locator(".sv-banner")).to_contain_text(clash)
    assert_asia(tab, {"either": "yes", "lung": "no"})
    expect(tab.row("tub", "no")).to_have_attribute("aria-pressed", "false")


def test_a_broken_file_is_explained_and_changes_nothing(tab):
    tab.observe("xray", "yes")
    tab.choose_file(
        "cut.bif", b"network n {}\nvariable a { type discrete [2] { y, n }; }\nprobability (a) { table 0.5"
    )
    expect(tab.page.locator(".sv-banner")).to_contain_text("cut.bif could not be opened. Line 3:")
    assert_asia(tab, {"xray": "yes"})


def test_each_network_keeps_its_findings_and_each_visitor_their_own(tab, visit):
    tab.observe("xray", "yes")
    tab.pick("Monty Hall")
    assert tab.findings() == []
    assert_asia(visit(), {})
    tab.pick("Asia")
    assert_asia(tab, {"xray": "yes"})


def test_alarm_draws_the_reference_posteriors(tab):
    expected = shared_json("networks/expected.json")["alarm"][-1]
    tab.upload(shared("networks/alarm.bif.gz"))
    for finding in expected["findings"].items():
        tab.observe(*finding)
    drawn = tab.drawn()
    assert len(drawn) == 37
    for node, p in expected["marginals"].items():
        assert list(drawn[node].values()) == pytest.approx(p, abs=1e-9), node


def test_names_stay_text(tab):
    name = "<img src=x onerror=alert(1)> **b** $x$ :red[y] 肺"
    with tab.opening():
        tab.choose_file(
            "<b>f.bif",
            f"""network "{name}" {{ property description = "{name}"; }}
            variable "{name}" {{ type discrete [2] {{ "<script>", "&amp;" }}; }}
            variable b {{ type discrete [2] {{ y, n }}; }}
            probability ("{name}") {{ table 0.5, 0.5; }}
            probability (b | "{name}") {{ ("<script>") 0.9, 0.1; ("&amp;") 0.2, 0.8; }}""".encode(),
        )
    tab.observe(name, "&amp;")
    tab.button("Table of b").click()
    assert tab.findings() == [f"{name} = &amp;"]
    expect(tab.page.locator(".sv-story")).to_contain_text(name)
    expect(tab.page.locator(".sv-table")).to_contain_text("<script>")
    expect(tab.page.get_by_role("combobox", name="Network")).to_have_value("<b>f.bif")
    assert tab.page.locator(".sv img, .sv script").count() == 0
