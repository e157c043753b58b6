import pytest
from playwright.sync_api import expect

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def type_into(tab, label, text):
    tab.page.get_by_label(label, exact=True).fill(text)
    tab.page.keyboard.press("Enter")
    tab.answered()


def add(tab, name, causes, pasted):
    type_into(tab, "Name of a new node", name)
    for cause in causes:
        tab.page.get_by_label("Add a cause").select_option(label=cause)
        tab.button("Add arrow").click()
        tab.answered()
    tab.page.locator(".sv-grid input").first.evaluate(PASTE, pasted)
    tab.answered()


def test_build_sprinkler_from_nothing_save_it_and_open_it_again(visit, tmp_path):
    tab = visit("/edit", reduced_motion="reduce")
    tab.button("New").click()
    expect(tab.page.locator(".sv-card")).to_have_count(0)
    type_into(tab, "Name of a new node", "Cloudy")
    add(tab, "Sprinkler", ["Cloudy"], "10%\t90%\r\n50%\t50%\r\n")
    add(tab, "Rain", ["Cloudy"], "Cloudy\tyes\tno\nyes\t0,8\t0,2\nno\t0,2\t0,8")
    add(tab, "Wet grass", ["Sprinkler", "Rain"], "99\n90\n90\n5")
    type_into(tab, "yes given Sprinkler = no, Rain = no", "0")
    expect(tab.page.locator(".sv-unsaved")).to_have_text("Not saved")
    with tab.page.expect_download() as download:
        tab.button("Save").click()
    download.value.save_as(tmp_path / "sprinkler.json")
    expect(tab.page.locator(".sv-unsaved")).to_have_text("")

    again = visit()
    again.upload(tmp_path / "sprinkler.json")
    assert f"{again.drawn()['Wet grass']['yes']:.2%}" == "64.71%"
    expect(again.row("Wet grass", "yes")).to_contain_text("64.7%")


def test_faults_are_explained_in_place_a_table_animates_and_unsaved_work_asks_first(visit):
    tab, asked = visit("/edit"), []
    tab.page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    tab.page.get_by_label("Add a cause").select_option(label="Positive X-ray")
    tab.button("Add arrow").click()
    expect(tab.page.locator('[data-place="causes"]')).to_contain_text("would make a cycle")
    type_into(tab, "Name of a new node", "Smoker")
    expect(tab.page.locator('[data-place="nodes"]')).to_contain_text("called “Smoker” already")
    expect(tab.page.get_by_label("Name of a new node")).to_have_value("Smoker")
    type_into(tab, "yes", "120")
    expect(tab.page.locator(".sv-grid .sv-fault")).to_contain_text("add up to 219%")
    for node in ("Smoker", "Visit to Asia"):
        tab.page.get_by_label("Node to edit").select_option(label=node)
        tab.answered()
    expect(tab.page.get_by_label("yes", exact=True)).to_have_value("120")

    type_into(tab, "yes", "50")
    tab.settle()
    assert [(pulse["from"], pulse["to"]) for pulse in tab.pulses()[:2]] == [
        ("asia", "tub"),
        ("tub", "either"),
    ]
    assert tab.drawn()["tub"]["yes"] == pytest.approx(0.03)
    tab.button("New").click()
    tab.button("Undo").click()
    tab.settle()
    assert asked == ["confirm"]
    expect(tab.page.get_by_label("yes", exact=True)).to_have_value("1")


def test_every_field_reads_a_number_alike_and_shows_how(visit):
    tab = visit("/edit", reduced_motion="reduce")
    cells, grid = tab.page.locator(".sv-grid input"), tab.page.locator(".sv-grid")
    cells.first.focus()
    for text in ("0.3", "0.7"):
        tab.page.keyboard.type(text)
        tab.page.keyboard.press("Tab")
        expect(grid).to_contain_text(f"“{text}” was read as {100 * float(text):.0f}%")
    tab.settle()
    assert tab.drawn()["asia"]["yes"] == pytest.approx(0.3)
    type_into(tab, "yes", "1 0")
    expect(grid).to_contain_text("“1 0” is not a number")

    tab = visit(reduced_motion="reduce")
    tab.card("smoke").locator(".sv-options").click()
    tab.page.get_by_text("Set probability", exact=True).click()
    for state, text in (("yes", "30,5%"), ("no", "69.5")):
        tab.page.get_by_label(state, exact=True).fill(text)
    tab.button("Apply").click()
    tab.settle()
    assert tab.drawn()["smoke"]["yes"] == pytest.approx(0.305)

    tab = visit("/analyse?v=1&net=asia&target=lung")
    sheet = tab.view("Which numbers matter")
    tab.page.get_by_label("Bring the target to").fill("2,5")
    tab.page.keyboard.press("Enter")
    expect(sheet).to_contain_text("To bring Lung cancer = yes to 2.5%")


def test_titles_are_shown_and_edited_while_the_names_stay(visit):
    tab = visit(reduced_motion="reduce")
    with tab.opening():
        tab.choose_file("k.dne", b'bnet k { node a { states = (y, n); statetitles = ("Hot", "Cold"); }; };')
    tab.observe("a", "y")
    assert tab.findings() == ["a = Hot"]
    expect(tab.page.locator(".sv-remark")).to_contain_text("given equal probabilities")
    tab.page.get_by_role("link", name="Edit").click()
    type_into(tab, "State 1", "Boiling")
    expect(tab.row("a", "y")).to_contain_text("Boiling")
