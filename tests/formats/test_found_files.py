"""Files as people and tools really leave them: the right answer, or the cause and the way out."""

import re

import numpy as np
import pyagrum
import pytest
from numpy.testing import assert_allclose

from sensiviz import FormatError, Network, Node, SensivizError, TooLarge, infer, load
from sensiviz.cli import main
from sensiviz.formats.document import Document
from sensiviz.formats.writing.saving import as_text
from tests.formats.test_bif import PLAIN, read
from tests.formats.test_readers import GARDENS, assert_same
from tests.shared import shared

ALL = GARDENS | {"json": as_text(Document(read(PLAIN)), "json")[0]}
ROW = re.compile(r"0?\.7,? 0?\.2,? 0?\.1")  # of soil, without rain


def said(network):
    return " ".join(network.notices)


@pytest.mark.parametrize(
    ("name", "node", "expected", "notice"),
    [
        ("spaced_name.uai", "C", [0.603, 0.397], "aGrUM"),
        ("nearly_symmetric.uai", "1", [0.0297, 0.9703], "pgmpy"),
        ("no_table.dne", "Boils", [0.45, 0.55], "no table"),
        ("assume_title.dne", "Boils", [0.9, 0.1], "left out"),
        ("tiny_negative.net", "tea", [0.7, 0.3, 0], "below zero"),
        ("brackets_in_names.net", "Boils(k1,noon)", [0.45, 0.55], ""),
        ("interval_states.bif", "wet", [0.41, 0.59], ""),
        ("thousands.bif", "b", [0.34, 0.66], ""),
        ("decimal_comma.bif", "a", [0.25, 0.75], "decimal points"),
        ("less_than.xdsl", "C", [0.603, 0.397], "a < or &"),
    ],
)
def test_the_shared_faults_open(name, node, expected, notice):
    network = load(shared(f"faults/{name}"))
    assert_allclose(infer(network)[node], expected, atol=1e-6)
    assert notice in said(network) if notice else not network.notices


@pytest.mark.parametrize("form", ALL)
@pytest.mark.parametrize(
    ("row", "expected", "notice"),
    [
        ("0, 0, 0", [1 / 3] * 3, "without weight"),
        ("NaN, NaN, NaN", [1 / 3] * 3, "without weight"),
        ("0.7, 0.3000001, -1.2E-7", [0.7, 0.3, 0], "below zero"),
        ("0,7, 0,2, 0,1", [0.7, 0.2, 0.1], "decimal"),
        ("０.７, 0.2\u200b, 1e−1", [0.7, 0.2, 0.1], ""),
    ],
)
def test_odd_rows_in_every_format(form, row, expected, notice):
    text = ROW.sub(row if form in ("json", "bif", "dne", "dsc") else row.replace(", ", " "), ALL[form])
    if notice == "decimal":
        text = re.sub(r"0?\.(\d)(?![.\"])", r"0,\1", text.replace("(.3)", "(.3, .7)"))
    if form == "json" and notice != "below zero" and row != "0, 0, 0":
        with pytest.raises(FormatError):
            read(text)
        return
    network = read(text)
    assert_allclose(network["soil"].table[1], expected, atol=1e-6)
    assert notice in said(network)


@pytest.mark.parametrize(
    ("form", "old", "new"),
    [
        ("bif", "table 0.3, 0.7;", ""),
        ("xmlbif", "<TABLE>.3 .7</TABLE>", "<TABLE/>"),
        ("xmlbif", "<DEFINITION><FOR>rain</FOR><TABLE>.3 .7</TABLE></DEFINITION>", ""),
        ("net", "data = (30 70);", ""),
        ("net", "(30 70)", "( )"),
        ("net", "potential (rain |) { data = (30 70); experience = (1 2); }", ""),
        ("xdsl", ".3 .7 </prob", "</prob"),
        ("dne", "probs = (.3);", ""),
        ("dsc", "{ .3, .7; }", "{ }"),
    ],
)
def test_a_missing_or_empty_table_is_even_with_a_notice(form, old, new):
    network = read(GARDENS[form].replace(old, new))
    assert network["rain"].table.tolist() == [0.5, 0.5]
    assert "no table were given equal probabilities: 'rain'" in said(network)


def test_a_net_file_without_a_table_opens_only_if_no_cut_can_have_taken_it():
    nodes = 'node a { states = ("y" "n"); } node b { states = ("y" "n"); }'
    assert read(f"{nodes} potential (b | a) {{ data = (1 0 0 1); }}")["a"].table.tolist() == [0.5, 0.5]
    for rest in ("potential (a) { data = (1 0); }", "potential (b) { data = (1 0); }", ""):
        with pytest.raises(FormatError, match="cut short"):
            read(f"{nodes} {rest}")


NAMES = ["soil type", "P(k1,noon)", "age>=5", "rain level", "土壤，湿度", "a, b", "x[1]"]
STATES = ["very low", "(0, 5]", "[0;5[", "1,000 to 2,000", "<=5", '5"', "من 10 إلى 20"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("form", sorted(GARDENS.keys() - {"dne"}))  # Netica's names are identifiers
def test_a_node_may_have_any_name(form, name):
    assert read(GARDENS[form].replace("soil", name))["slugs"].parents == ("rain", name)


@pytest.mark.parametrize("state", STATES)
def test_a_bare_state_may_have_any_name(state):
    network = read(PLAIN.replace("damp", state).replace("yes", state))
    assert (network["soil"].states, network.notices) == (("dry", state, "wet"), ())
    assert_allclose(network["slugs"].table, read(PLAIN)["slugs"].table)


def test_the_row_labels_settle_a_split_or_the_reader_says_that_nothing_does():
    assert read(PLAIN.replace("damp", "wet, warm").replace("wet }", "mud }").replace("wet)", "mud)"))[
        "soil"
    ].states == ("dry", "wet, warm", "mud")
    with pytest.raises(FormatError, match="Put each state in quotes"):
        read(PLAIN.replace("many, few", "many, or so, few"))


@pytest.mark.parametrize("extension", ["bif", "net", "xdsl", "bifxml", "uai"])
@pytest.mark.parametrize("states", [("very low", "high"), ("<5", "R&D"), ("[0;5[", "[5;9]"), ("10%", "20%")])
def test_what_pyagrum_writes_we_read(extension, states, tmp_path):
    theirs = pyagrum.BayesNet()
    for name, own in (("soil type", states), ("b", "pqr"), ("c", "yn")):
        theirs.add(pyagrum.LabelizedVariable(name, name, list(own)))
    theirs.addArcs([("soil type", "c"), ("b", "c")])
    pyagrum.initRandom(1)
    theirs.generateCPTs()
    options = {"allowModificationWhenSaving": True}
    pyagrum.saveBN(theirs, str(path := tmp_path / f"n.{extension}"), **options)
    expected = pyagrum.LazyPropagation(theirs).posterior("c").toarray()
    assert_allclose(infer(load(path))["c"], expected, atol=1e-5)


def test_a_tolerance_does_not_hide_the_better_order():
    two = "variable a { type discrete [2] {y, n}; } variable b { type discrete [2] {y, n}; }"
    bif = two + "probability (a) { table .5 .5; } probability (b | a) { table %s; }"
    assert read(bif % ".99 .01 .02 .98")["b"].table.tolist() == [[0.99, 0.01], [0.02, 0.98]]
    assert "transposed" in said(read(bif % ".99 .01 .02 .98"))
    assert read(bif % ".99 .02 .01 .98").notices == ()
    uai = "BAYES 2 2 2 2 1 0 2 0 1 2 .5 .5 4 %s"
    assert read(uai % ".99 .02 .01 .98")["1"].table.tolist() == [[0.99, 0.01], [0.02, 0.98]]
    assert "Nothing decides" in said(read("BAYES 2 3 3 2 1 0 2 0 1 3 .2 .3 .5 9 0 1 0 0 0 1 1 0 0"))
    assert "transposed" in said(
        read(GARDENS["net"].replace("(.1 .3 .6)", "(.1 .7 .3)").replace("(.7 .2 .1)", "(.2 .6 .1)"))
    )


@pytest.mark.parametrize("form", ALL)
def test_a_word_processor_does_no_harm(form):
    curly = re.sub(r'"([^"\n\\]*)"', r"“\1”", ALL[form].replace(r"\"long\" \ ".strip() + "\n", ""))
    wide = re.sub(r"(?<=[a-z]), ", "，", ALL[form]) if form != "uai" else ALL[form]
    for text in (curly, wide, ALL[form].replace(" ", "\u00a0"), ALL[form].replace("rain", "ra\u200bin", 1)):
        network = read(text)
        assert_allclose(network["slugs"].table, read(PLAIN)["slugs"].table)
        assert network["slugs"].states == ("many", "few")


def test_escapes_titles_notes_and_marks():
    net = read(
        'net { UnBBayes_Color = "1"; } node a { label = "One\\ntwo \\\\ \\"3\\""; position = (5 20);\n'
        'states = ("y"); %descricao "Is it#on?"\n } potential (a) { data = (1); }'
    )
    assert (net["a"].label, net["a"].description, net.positions["a"]) == (
        'One\ntwo \\ "3"',
        "Is it\non?",
        (5, 20),
    )
    dne = read("""From: someone\n// ~->[DNET-1]->~\nbnet n { define node yn { states = (y, n); };
    node T { kind = ASSUME; }; node one { numstates = 1; };
    node a (yn) { statetitles = ("Hot", ); probs = (.9, .1); };
    node b (yn) { parents = (a); probs = (.2, .8, @undef, @undef); };
    node c (yn) { parents = (a); functable = (n, *); }; };""")
    assert (dne.nodes, dne["a"].titles) == (("one", "a", "b", "c"), {"y": "Hot"})
    assert [dne[name].table.tolist() for name in "bc"] == [[[0.2, 0.8], [0.5, 0.5]], [[0, 1], [0.5, 0.5]]]
    assert infer(dne).observe("a", "Hot") == infer(dne).observe("a", "y")
    weka = read(GARDENS["xmlbif"].replace(">dry<", r">'\'(-inf-5]\''<"))["soil"]
    assert weka.shown_states[0] == "(-inf-5]"


def test_submodels_do_not_overlap_and_notes_join_the_description():
    def node(name, left):
        return f'<node id="{name}"><position>{left} 20 {left + 80} 60</position></node>'

    extras = (
        f"{node('rain', 120)}<submodel><position>20 20 100 "
        f"60</position>{node('soil', 20)}{node('slugs', 220)}"
        "<textbox><caption>In March</caption></textbox></submodel>"
    )
    network = read(re.sub("(?s)<genie>.*</genie>", f"<genie>{extras}</genie>", GARDENS["xdsl"]))
    soil, slugs, rain = (network.positions[name][0] for name in ("soil", "slugs", "rain"))
    assert (slugs - soil, network.description) == (200, "In March")
    assert rain - slugs >= 80


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("net K\n{\n HEADER = { ID = K; }; };", r"GeNIe's old \.dsl.*save it as XDSL"),
        (
            'bnet "k" { node a(finite-states) { states = (y n); } relation a { values = table (1 0); } }',
            "Elvira",
        ),
        ('<?xml version="1.0"?>\n<ProbModelXML formatVersion="0.2.0"/>', "OpenMarkov"),
        ('<ns:XMLBIF xmlns:ns="x"><ns:header/></ns:XMLBIF>', "UnBBayes"),
        ('<BIF VERSION="0.4"><HEADER/></BIF>', "UnBBayes"),
        (b"\x01\x02\0\0\xff", r"\.neta"),
        (b"PK\x03\x04\0", "zip archive"),
        ("<!DOCTYPE html><html>", "web page"),
        ("{\\rtf1 network", "rich text"),
        ("version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        ("class K { temporal T_a : a { } }", "no dynamic networks. Unroll"),
        ("class K { instance k : Kettle (); }", "object-oriented.*Flatten"),
        ("bnet n { param X { kind = DISCONNECTED; }; };", "fragment.*disconnected"),
        ("bnet n { node a { states = (y, n); parents = (a); delays = ((1)); }; };", "dynamic"),
        ('bnet n { node a { states = (y, n); equation = "a () = y"; }; };', "Equation to Table"),
        ("bnet n { node a { states = (y, n); prob = (1, 0); }; };", "'prob', but no 'probs'"),
        ("BAYES 2 2 1 2 1 0 2 0 1 2 .5 .5 2 .9 .2", "findings folded"),
        ('node a { states = ("y" "n"); }\npotential (a) { data = (25% 75%); }', "Line 2: In NET a % starts"),
        (
            'node a { states = ("y" "n"); }\npotential (a) { data = (25% 75%\n); }',
            "Line 2: In NET a % starts",
        ),
        ("node a { states = (very low high); } potential (a) { data = (1 0); }", "a space in quotes"),
        ("net K { }", "This 'net' is not written as the format has it"),
        (PLAIN.replace("variable soil", "v\u0430riable soil"), r"U\+0430, cyrillic small letter a"),
    ],
)
def test_a_file_that_we_cannot_use_is_named_with_the_way_out(data, message):
    with pytest.raises(FormatError, match=message):
        read(data)


@pytest.mark.parametrize("form", ALL)
def test_a_mutated_file_is_a_network_or_our_error_and_never_expects_what_it_found(form):
    rng, words = np.random.default_rng(1), re.findall(r"\w+|\s+|.", ALL[form])
    junk = [*'(){}[];,|"%#<>&=\\*', "“", "，", "\0", "nan", "1e999", "-0", "9" * 30, "@undef", "/*", "//", ""]
    opened = 0
    for _ in range(500):
        mutated = list(words)
        for k in rng.integers(len(words), size=rng.integers(1, 4)):
            mutated[k] = (
                junk[rng.integers(len(junk))] if rng.random() < 0.6 else words[rng.integers(len(words))]
            )
        try:
            assert_allclose([p.sum() for p in infer(read("".join(mutated))).marginals().values()], 1)
            opened += 1
        except SensivizError as error:
            found = re.search(r"Expected (.*), but found ('[^']*')", str(error))
            assert not found or found[2].lower() not in found[1].lower()
    assert 0 < opened < 400


@pytest.mark.parametrize("extension", ["bif", "net", "xdsl", "xmlbif", "json"])
def test_too_many_nodes_are_refused_before_any_is_read(extension, monkeypatch):
    text = as_text(Document(Network([Node("a", ("y", "n"), (), [1, 0])])), extension)[0]
    monkeypatch.setattr("sensiviz.formats.builder.NetworkBuilder.add_variable", None)
    with pytest.raises(TooLarge, match="20,000 nodes"):
        read(text * 20_001)


def test_nodes_in_comments_do_not_count():
    assert_same(read(PLAIN + "// variable a { type discrete [2] {y, n}; }\n" * 20_001), read(PLAIN))


@pytest.mark.parametrize(("width", "is_refused"), [(4, False), (30, True), (60, True)])
def test_a_large_grid_is_refused_before_it_has_tables_or_a_plan(
    width, is_refused, monkeypatch, tmp_path, capsys
):
    parents = [[f"n{u}" for u in [v - 1] * (v % width > 0) + [v - width] * (v >= width)] for v in range(2400)]
    text = "".join(f"variable n{v} {{ type discrete [2] {{y, n}}; }}" for v in range(2400))
    text += "".join(f"probability (n{v} {' '.join(p)}) {{ default 1 0; }}" for v, p in enumerate(parents))
    (path := tmp_path / "grid.bif").write_text(text)
    network = load(path)
    if is_refused:
        monkeypatch.setattr("sensiviz.engine.model.plan_forest", None)
        monkeypatch.setattr("sensiviz.formats.builder.TableMaker", None)
        with pytest.raises(TooLarge, match="too densely connected"):
            infer(network)
    assert main(["query", str(path)]) == is_refused == ("too densely" in capsys.readouterr().err)
