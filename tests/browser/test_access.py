"""axe-core, over every page and view."""

import pytest
from axe_playwright_python.sync_playwright import Axe

VIEWS = {
    "Analyse": ["What to observe next", "Why this value", "Which numbers matter", "Who influences whom"],
    "Algorithm": ["Links and groups", "Chain", "Step through"],
}


def serious(tab):
    tab.page.wait_for_selector('[data-test-script-state="notRunning"]')
    tab.page.wait_for_function(
        "!document.querySelector('[data-stale=true]') && document.getAnimations().every(a => a.playState "
        "!= 'running')"
    )
    found = Axe().run(tab.page, options={"resultTypes": ["violations"]}).response["violations"]
    return [
        (rule["id"], node["html"][:200])
        for rule in found
        if rule["impact"] in ("serious", "critical")
        for node in rule["nodes"]
    ]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_no_page_has_a_serious_fault(visit, theme):
    tab = visit(color_scheme=theme, reduced_motion="reduce")
    tab.observe("tub", "yes")
    tab.button("Table of Smoker").click()
    tab.page.get_by_text("Key", exact=True).click()
    tab.settle()
    assert serious(tab) == []
    for name, views in VIEWS.items():
        tab.page.get_by_role("link", name=name).click()
        for view in views:
            tab.view(view)
            tab.page.get_by_role("radio", name=view, checked=True).wait_for()
            assert serious(tab) == [], view
    for name, sign in [("Edit", ".sv-form"), ("Learn", ".sv-lessons a")]:
        tab.page.get_by_role("link", name=name).click()
        tab.page.wait_for_selector(sign)
        assert serious(tab) == [], name
    tab.page.get_by_role("link", name="Example 1").click()
    for button in ("Up", "Do it for me", "Present"):
        tab.button(button).click()
        tab.settle()
        assert serious(tab) == [], button
