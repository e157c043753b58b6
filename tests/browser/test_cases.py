"""From a spreadsheet to a live network."""

from playwright.sync_api import expect

from sensiviz import sample, simulate


def test_a_table_is_corrected_kept_learned_from_stepped_through_and_judged(tab):
    cases = simulate(sample("sprinkler"), 400, 1).assign(**{"<b>*id*": range(400), "n": 2})
    tab.choose_file("garden.csv", cases.to_csv(index=False, sep=";").encode())
    sheet = tab.page.locator(".st-key-sheet")
    expect(sheet.get_by_role("row", name="<b>*id*")).to_contain_text("Left out", timeout=20_000)
    tab.page.get_by_text("Correct how a column was understood").click()
    for box, option in (("Correct a column", "n"), ("Take it as", "A count of cases")):
        tab.page.wait_for_timeout(700)  # a list closes if its box moves
        tab.page.wait_for_selector('[data-test-script-state="notRunning"]')
        tab.page.get_by_role("combobox", name=box).click()
        tab.page.get_by_role("option", name=option, exact=True).click()
    expect(sheet).to_contain_text("how many cases each row stands for")
    tab.page.wait_for_selector('.sv[data-busy="false"]', state="attached")
    tab.page.wait_for_timeout(500)
    tab.reload()
    expect(sheet).to_contain_text("how many cases each row stands for")
    tab.button("Learn the arrows and tables").click()
    expect(sheet).to_contain_text("Learned from 800 cases", timeout=30_000)
    tab.button("Explore it").click()
    tab.button("Next").click()
    tab.settle()
    assert len(tab.findings()) == 3
    tab.page.get_by_role("link", name="Analyse").click()
    expect(tab.view("How well it predicts")).to_contain_text("made again without about 20%", timeout=30_000)
