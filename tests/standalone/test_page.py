import json
import re

import pytest

import sensiviz
from sensiviz import Network, TooLarge, infer, load, sample
from sensiviz.cli import main
from sensiviz.explorer.exploration import Exploration
from sensiviz.paths import WEB
from sensiviz.standalone.modules import import_map
from sensiviz.standalone.page import explorer_page
from tests import oracle
from tests.lessons.test_lessons import OWN
from tests.shared import ROOT, shared


def held(html):
    return json.loads(re.search('id="contents">(.*?)</script>', html)[1])


def test_a_page_has_the_present_work_and_the_whole_network_whatever_is_on_show():
    work = Exploration(infer(sample("houseplant")))
    first, second = work.network.values()[:2]
    work.change(work.beliefs.intervene(first.name, first.states[0]))
    work.keep("Forced")
    work.change(work.beliefs.observe(second.name, second.states[0]))
    work.arrange({first.name: (-300, 12)})
    work.look_at(second.name)
    found = held(explorer_page(work).html)
    assert [piece["kind"] for piece in found["findings"]] == ["intervene", "observe"]
    assert found["scenarios"] == [["Forced", found["findings"][:1]]]
    cards = found["scenes"][0]["cards"]
    assert (len(cards), cards[0]["centre"]) == (len(work.network), [-300, 12])


def test_a_page_of_child_is_small():
    assert len(sensiviz.show(load(shared("networks/child.bif.gz"))).html.encode()) <= 500_000


def test_a_network_too_large_is_refused_with_its_size_and_the_limit():
    roots = [oracle.binary(f"r{k}", [], 0.5) for k in range(22)]
    pairs = [(a.name, b.name) for k, a in enumerate(roots) for b in roots[:k]]
    dense = Network([*roots, *(oracle.binary(" ".join(p), p, [[0.1, 0.2], [0.3, 0.4]]) for p in pairs)])
    with pytest.raises(TooLarge, match=r"needs 4,19\d,\d+ table cells, and the limit is 2,000,000"):
        sensiviz.show(dense)
    for draw in (sensiviz.show, sensiviz.plot):
        with pytest.raises(TooLarge, match="1,501 nodes and 0 arrows, and the limits are 1,500"):
            draw(Network([oracle.binary(f"n{k}", [], 0.5) for k in range(1501)]))


def test_the_command_exports_a_file_with_its_findings_a_sample_and_a_lesson(tmp_path, capsys):
    saved, lesson, out = (tmp_path / name for name in ("a.json", "a.toml", "out.html"))
    sensiviz.save(sample("asia"), saved, evidence={"xray": "yes"}, scenarios={"None": {}})
    lesson.write_text(OWN)

    def exported(source):
        assert main(["export", str(source), str(out)]) == 0
        return held(out.read_text(encoding="utf-8"))

    found = exported(saved)
    assert ([piece["text"] for piece in found["findings"]], found["scenarios"]) == (
        ["Positive X-ray = yes"],
        [["None", []]],
    )
    assert len(exported("burglary")["nodes"]) == 5
    assert [exported(each)["outline"]["title"] for each in (lesson, "explaining-away")] == [
        "Wet grass",
        "Explaining away",
    ]
    assert main(["export", "asia", str(saved)]) == 2
    assert main(["export", "asia", str(tmp_path / "nowhere" / "a.html")]) == 1
    assert re.search(r"in \.html.*\n.*Cannot write", capsys.readouterr().err)


def test_every_import_of_a_page_is_inside_it():
    modules = import_map("hosts/standalone.js", "explore/page.js", "learn/page.js")
    wanted = {name for address in modules.values() for name in re.findall("from %22(.*?)%22;", address)}
    assert {"flows/story.js", "local/model.js"} <= wanted <= modules.keys()


def test_a_page_has_the_colours_of_the_app():
    colours = re.findall(r'Color = "(#\w+)"', (ROOT / ".streamlit" / "config.toml").read_text())
    found = re.findall(r"light-dark\((#\w+), (#\w+)\)", (WEB / "hosts" / "standalone.css").read_text())
    assert found == list(zip(colours[:4], colours[4:], strict=True))
