"""Work that lasts through a reload, a closed tab, a dropped connection and a restart."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import free_port, server
from tests.browser.test_edit import type_into
from tests.shared import ROOT

SPRINKLER = ROOT / "sample_networks" / "sprinkler.bif"
STILL = {"reduced_motion": "reduce"}
# Lets a test close the page's socket, as a sleeping laptop does.
SOCKETS = """
window.sockets = [];
window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); sockets.push(this); }
};
"""
FAULTS = {
    "refused": "IDBFactory.prototype.open = () => { throw new DOMException('No', 'SecurityError'); };",
    "full": "IDBObjectStore.prototype.put = () => { throw new DOMException('Full', 'QuotaExceededError'); };",
}
DAMAGE = """() => new Promise((done) => {
  const request = indexedDB.open("sensiviz");
  request.onsuccess = () => {
    const transaction = request.result.transaction("desks", "readwrite");
    transaction.objectStore("desks").openCursor().onsuccess = ({ target: { result } }) =>
      result.update({ ...result.value, desk: "?" });
    transaction.oncomplete = done;
  };
})"""


def go_to(tab, page):
    tab.page.get_by_role("link", name=page, exact=True).click()
    tab.page.wait_for_selector(f".sv[data-subject] .sv-{'edit' if page == 'Edit' else 'about'}")


def place(tab, node):
    return tab.card(node).get_attribute("transform")


def work(tab):
    """A finding on Asia; then an upload with a scenario and a moved card; then an edit of that."""
    tab.observe("xray", "yes")
    tab.upload(SPRINKLER)
    tab.observe("wet", "yes")
    tab.button("Keep").click()
    box = tab.card("cloudy").bounding_box()
    tab.page.mouse.move(box["x"] + 30, box["y"] + 12)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] - 90, box["y"] + 30, steps=3)
    tab.page.mouse.up()
    tab.settle()
    go_to(tab, "Edit")
    type_into(tab, "yes", "20")
    go_to(tab, "Explore")
    tab.settle()
    return tab.drawn(), place(tab, "cloudy")


def assert_back(tab, drawn, where):
    assert tab.drawn() == {name: pytest.approx(p) for name, p in drawn.items()}
    assert (place(tab, "cloudy"), tab.findings()) == (where, ["Wet grass = yes"])
    expect(tab.page.locator(".sv-scenario")).to_contain_text("Scenario 1")


def test_a_reload_and_a_closed_tab_lose_nothing_and_forgetting_leaves_nothing(visit):
    tab = visit(**STILL)
    before = work(tab)
    tab.reload()
    assert_back(tab, *before)
    tab.page.goto("about:blank")

    tab = visit(**STILL)
    assert_back(tab, *before)
    tab.pick("sprinkler.bif")
    assert tab.drawn()["cloudy"] != pytest.approx(before[0]["cloudy"])
    assert tab.findings() == ["Wet grass = yes"]
    tab.pick("Asia")
    assert tab.findings() == ["Positive X-ray = yes"]

    other = visit("/learn")
    tab.button("See or forget").click()
    expect(tab.page.get_by_role("dialog")).to_contain_text(
        "sprinkler.bif: 1 finding, 1 scenario and moved cards"
    )
    tab.page.on("dialog", lambda dialog: dialog.accept())
    with other.page.expect_navigation(), tab.page.expect_navigation():
        tab.button("Forget everything").click()
    for each in (tab, other):
        each.ready()
        expect(each.button("See or forget")).to_be_hidden()
    tab.reload()
    assert tab.findings() == []


def test_two_tabs_keep_their_own_work_and_a_link_wins(visit):
    first = visit(**STILL)
    first.upload(SPRINKLER)
    first.observe("wet", "yes")
    second = visit(**STILL)
    second.observe("smoke", "yes")
    first.observe("rain", "no")
    for tab, findings in ((second, ["Smoker = yes"]), (first, ["Wet grass = yes", "Rain = no"])):
        tab.reload()
        assert tab.findings() == findings
    second.page.goto("about:blank")

    third = visit('/?v=1&net=asia&e=["xray","observe","yes"]', **STILL)
    assert third.findings() == ["Positive X-ray = yes"]
    third.button("Undo").click()
    third.settle()
    assert third.findings() == ["Smoker = yes"]
    third.button("See or forget").click()
    with third.page.expect_navigation():
        third.page.get_by_role("button", name="Open the work of").click()
    third.ready()
    assert third.findings() == ["Wet grass = yes", "Rain = no"]


def test_the_page_carries_on_after_a_restart_with_the_click_made_meanwhile(visit):
    port = free_port()
    with server(port=port) as address:
        tab, student = visit(at=address, **STILL), visit("/learn?v=1&lesson=explaining-away", at=address)
        drawn, where = work(tab)
        student.page.locator(".sv-course .sv-choice").first.click()
        student.settle()
    tab.page.bring_to_front()
    expect(tab.page.locator(".sv-banner")).to_contain_text("cannot be reached")
    tab.page.wait_for_timeout(4000)  # Streamlit's own dialog has come and gone by then
    tab.row("rain", "no").click()
    with server(port=port):
        tab.settle()
        assert (tab.findings(), place(tab, "cloudy")) == (["Wet grass = yes", "Rain = no"], where)
        tab.observe("rain", "no")
        assert_back(tab, drawn, where)
        student.button("Do it for me").click()
        expect(student.button("Next step")).to_be_visible()
        for each in (tab, student):
            each.page.goto("about:blank")
            each.faults[:] = [fault for fault in each.faults if "Uncaught" in fault or "TypeError" in fault]


def test_a_click_while_the_connection_is_down_is_done_once(visit):
    tab = visit(script=SOCKETS, **STILL)
    tab.observe("xray", "yes")
    tab.page.evaluate("sockets.at(-1).close()")
    tab.button("Undo").dispatch_event("click")
    tab.row("smoke", "no").dispatch_event("click")
    tab.settle()
    assert tab.findings() == ["Smoker = no"]
    tab.faults.clear()  # Streamlit complains of what it could not send


def test_a_lesson_goes_on_where_it_was(visit):
    tab = visit("/learn?v=1&lesson=explaining-away", **STILL)
    tab.page.locator(".sv-course .sv-choice").first.click()
    tab.button("Do it for me").click()
    tab.settle()
    words = tab.page.locator(".sv-course .sv-panel").inner_text()
    tab.page.goto("about:blank")
    assert (
        visit("/learn?v=1&lesson=explaining-away", **STILL).page.locator(".sv-course .sv-panel").inner_text()
        == words
    )


@pytest.mark.parametrize("fault", FAULTS)
def test_without_storage_the_app_works_on_and_says_so_once(visit, fault):
    tab = visit(script=FAULTS[fault], **STILL)
    banner = tab.page.locator(".sv-banner")
    expect(banner).to_be_empty()
    tab.observe("xray", "yes")
    expect(banner).to_contain_text("refuses" if fault == "refused" else "has no room")
    tab.observe("smoke", "yes")
    expect(banner).to_be_empty()
    assert len(tab.findings()) == 2


def test_damaged_storage_is_told_of_once(visit):
    tab = visit(**STILL)
    tab.upload(SPRINKLER)
    tab.page.evaluate(DAMAGE)
    for told in (True, False):
        tab.reload()
        assert ("damaged" in tab.page.locator(".sv-banner").inner_text(), len(tab.drawn())) == (told, 8)


def test_a_link_that_is_too_long_for_streamlit_opens_whole(visit):
    tab = visit("/?v=1&net=burglary" + '&e=["alarm","observe","yes"]' * 3000, **STILL)
    assert tab.findings() == ["Alarm rings = yes"]
