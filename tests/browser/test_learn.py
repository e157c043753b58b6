import pytest

from tests.lessons.test_lessons import OWN


def test_a_lesson_from_its_link_to_its_end(visit):
    tab = visit("/learn?v=1&lesson=explaining-away", reduced_motion="reduce")
    page = tab.page
    tab.row("earthquake", "yes").click()
    assert "prediction first" in page.locator(".sv-banner span").inner_text()
    assert tab.drawn()["earthquake"]["yes"] == pytest.approx(0.002)
    assert tab.drawn("ghost") == {}

    steps = [
        ("No change", "earthquake", "yes", 0.001),
        ("2", "john", "yes", 0.016284),
        ("90", "mary", "yes", 0.284172),
        ("Down", "earthquake", "yes", 0.003262),
        ("Up", "earthquake", "no", 0.344200),
    ]
    for k, (prediction, node, state, burglary) in enumerate(steps, 1):
        page.wait_for_selector(f'.sv-lesson[data-step="{k}"][data-phase="predict"]')
        assert f"step={k}" in page.url
        if prediction.isdigit():
            page.get_by_label("Your prediction, in percent").fill(prediction)
        tab.button("Predict" if prediction.isdigit() else prediction).click()
        page.click(f'[data-wanted][data-node="{node}"][data-state="{state}"]')
        assert page.get_attribute(".sv-verdict", "data-right") == str(prediction != "90").lower()
        tab.settle()
        assert tab.drawn()["burglary"]["yes"] == pytest.approx(burglary, abs=1e-6)
        page.locator(".sv-answers .sv-primary").click()
    page.get_by_text("You got 4 right, of 5 predictions").first.wait_for()
    tab.button("‹ All lessons").click()
    assert "Explaining away" in page.locator(".sv-lessons a:has([data-finished])").inner_text()


def test_a_quiz_draws_its_trail_and_goes_by_keyboard(visit):
    tab = visit("/learn?v=1&net=sprinkler&quiz=class", reduced_motion="reduce")
    page, seen = tab.page, set()
    page.locator(".sv-words").focus()
    for _ in range(5):
        for phase in ("explain", "predict"):
            page.keyboard.press("Tab")
            page.keyboard.press("Enter")
            page.wait_for_selector(f'.sv-lesson[data-phase="{phase}"]')
            if phase == "explain":
                seen.add(kind := page.get_attribute("[data-trail]", "data-trail"))
                assert (page.locator("[data-blocker]").count() > 0) == (kind == "blocked")
        assert page.locator("[data-trail]").count() == 0
    assert seen == {"open", "blocked"}


def test_a_teachers_lesson_is_mended_opened_presented_and_shared(visit):
    tab = visit("/learn", reduced_motion="reduce")
    page, text = tab.page, OWN.replace("This morning", "<img src=x onerror=alert()> *This* morning")

    def choose(content):
        file = {"name": "mine.toml", "mimeType": "text/plain", "buffer": content.encode()}
        page.set_input_files("[data-lesson-file]", file)

    choose(text.replace("watch.rain", "watch.rian"))
    assert "Line 8: In step 1" in page.locator(".sv-banner span").inner_text()
    choose(OWN)
    page.get_by_text("This morning").first.wait_for()
    page.go_back()
    page.get_by_role("link", name="Explaining away").wait_for()
    page.go_forward()
    tab.button("‹ All lessons").click()
    choose(text)
    page.locator(".sv-words").get_by_text("<img src=x").wait_for()
    tab.button("Present").click()
    assert "<img src=x onerror=alert()> *This*" in page.locator(".sv-caption p").inner_text()
    assert not page.locator(".sv-lesson").is_visible()
    assert not page.get_by_test_id("stHeader").is_visible()
    for _ in range(5):
        page.keyboard.press("PageDown")
    page.locator(".sv-caption").get_by_text("explains the rain away").wait_for()
    page.keyboard.press("Escape")
    assert page.locator(".sv-lesson").is_visible()
    assert (
        "Step 2 of 2" in visit("/learn?" + page.url.partition("?")[2]).page.locator(".sv-place").inner_text()
    )


def test_the_menu_leaves_no_ghosts_behind_and_a_double_click_predicts_once(visit):
    tab = visit("/learn?v=1&lesson=seeing-against-doing&step=5", reduced_motion="reduce")
    tab.button("Up").dblclick(delay=150)
    tab.page.locator("[data-wanted]").click()
    tab.page.get_by_role("radio", name="Intervene").check()
    tab.page.get_by_role("radio", name="keyhole").check()
    tab.button("Apply").click()
    assert "stayed at 51.0%" in tab.page.locator('[data-phase="explain"] .sv-prompt').inner_text()
    tab.page.wait_for_timeout(500)
    assert tab.drawn("ghost") == {}


def test_presenting_the_explore_page_shows_the_picture_and_its_sentence(tab):
    tab.button("Present").click()
    tab.observe("xray", "yes")
    sentence = tab.page.locator(".sv-caption p")
    assert sentence.inner_text().startswith("Observing Positive X-ray")
    assert sentence.evaluate("p => parseFloat(getComputedStyle(p).fontSize)") > 28
    assert tab.page.locator("button:visible").count() == 1
