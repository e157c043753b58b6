import networkx as nx
import pytest

from sensiviz import load
from tests.shared import shared


@pytest.fixture
def tab(visit):
    return visit()


def test_pulses_leave_wave_by_wave_with_what_their_arrows_brought(tab):
    tab.observe("xray", "yes")
    assert [(p["wave"], p["from"], p["to"], p["text"]) for p in tab.pulses()] == [
        ("1", "xray", "either", "+51.1"),
        ("2", "either", "lung", "+43.4"),
        ("2", "either", "dysp", "+19.0"),
        ("2", "either", "tub", "+8.2"),
        ("3", "lung", "smoke", "+18.8"),
        ("3", "tub", "asia", "+0.3"),
        ("4", "smoke", "bronc", "+5.6"),
        ("5", "bronc", "dysp", "+1.5"),
    ]
    assert tab.page.locator("[data-pulse]").count() == 0


def test_on_alarm_a_pulse_leaves_only_where_one_has_arrived(tab):
    graph = load(shared("networks/alarm.bif.gz")).graph
    tab.upload(shared("networks/alarm.bif.gz"))
    tab.observe("BP", "LOW")
    pulses = tab.pulses()
    waves = [int(pulse["wave"]) for pulse in pulses]
    assert waves == sorted(waves)
    arrived = {("BP", 0)} | {(pulse["to"], int(pulse["wave"])) for pulse in pulses}
    for pulse in pulses:
        assert any((pulse["from"], wave) in arrived for wave in range(int(pulse["wave"])))
    separated = {node for node in graph if node != "BP" and nx.is_d_separator(graph, "BP", node, set())}
    assert {node for node, _ in arrived} == set(graph) - separated
    assert tab.page.locator(".sv-faded").count() == len(separated) > 0


def test_a_single_step_moves_only_the_bars_that_its_wave_reaches(tab):
    tab.page.get_by_label("Speed").select_option("4")
    tab.observe("xray", "yes")
    for lung, smoke in [(0.055, 0.5), (0.4887, 0.5), (0.4887, 0.6878)]:
        tab.button("One wave forward").click()
        tab.settle()
        assert [tab.drawn()[node]["yes"] for node in ("lung", "smoke")] == pytest.approx(
            [lung, smoke], abs=1e-4
        )


def test_pause_holds_a_pulse_and_a_new_click_finishes_the_wave(tab):
    tab.page.get_by_label("Speed").select_option("0.25")
    tab.row("xray", "yes").click()
    pulse = tab.page.locator("[data-pulse]")
    pulse.wait_for()
    tab.button("Pause").click()
    place = pulse.get_attribute("transform")
    tab.page.wait_for_timeout(200)
    assert pulse.get_attribute("transform") == place
    assert tab.drawn()["lung"]["yes"] == pytest.approx(0.055)

    tab.row("asia", "yes").click()
    assert tab.drawn()["lung"]["yes"] == pytest.approx(0.4887, abs=1e-4)
    tab.page.get_by_label("Speed").select_option("4")
    tab.settle()
    tab.pulses()
    tab.button("Replay").click()
    tab.settle()
    assert tab.pulses()[0]["from"] == "asia"


def test_with_reduced_motion_nothing_travels(visit):
    tab = visit(reduced_motion="reduce")
    tab.observe("xray", "yes")
    tab.button("One wave forward").click()
    tab.settle()
    assert tab.pulses() == []
    assert tab.drawn()["either"]["yes"] == pytest.approx(0.576, abs=1e-3)
