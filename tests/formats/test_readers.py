"""Every reader, on small files of our own and on files that other tools wrote."""

import gzip
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sensiviz import FormatError, TooLarge, infer, load
from sensiviz.formats import load_bytes
from tests.formats.test_bif import PLAIN, contents, read
from tests.shared import SHARED, shared, shared_json

# All of these are the garden of test_bif.py, whose tables tell any wrong order from the right one.
SLUGS = ".1 .9 .2 .8 .3 .7 .4 .6 .5 .5 .6 .4"
GARDENS = {
    "bif": PLAIN,
    "xmlbif": f"""<?xml version="1.0"?>
<!DOCTYPE BIF [ <!ELEMENT BIF (NETWORK)*> ]>
<BIF VERSION="0.3" xmlns="http://example.org/bif"><NETWORK><NAME>garden</NAME>
<VARIABLE TYPE="nature"><NAME> rain </NAME><OUTCOME>yes</OUTCOME><OUTCOME>no</OUTCOME>
<PROPERTY>position = (10, 20)</PROPERTY></VARIABLE>
<VARIABLE><NAME>soil</NAME><OUTCOME>dry</OUTCOME><OUTCOME>damp</OUTCOME><OUTCOME>wet</OUTCOME>
<PROPERTY>position = (10, 90)</PROPERTY></VARIABLE>
<VARIABLE><NAME>slugs</NAME><OUTCOME>many</OUTCOME><OUTCOME>few</OUTCOME></VARIABLE>
<DEFINITION><FOR>rain</FOR><TABLE>.3 .7</TABLE></DEFINITION>
<DEFINITION><FOR>soil</FOR><GIVEN>rain</GIVEN><TABLE>.1 .3 .6 <!-- no -->
.7 .2 .1</TABLE></DEFINITION>
<DEFINITION><FOR>slugs</FOR><GIVEN>rain</GIVEN><GIVEN>soil</GIVEN><TABLE>{SLUGS}</TABLE></DEFINITION>
</NETWORK></BIF>""",
    "xmlbif 0.2": """<?XML VERSION="1.0"?><BIF><NETWORK><NAME>garden</NAME>
<VARIABLE><NAME>rain</NAME><TYPE>discrete</TYPE><VALUE>yes</VALUE><VALUE>no</VALUE></VARIABLE>
<VARIABLE><NAME>soil</NAME><VALUE>dry</VALUE><VALUE>damp</VALUE><VALUE>wet</VALUE></VARIABLE>
<VARIABLE><NAME>slugs</NAME><VALUE>many</VALUE><VALUE>few</VALUE></VARIABLE>
<PROBABILITY><FOR>rain</FOR><TABLE>.3 .7</TABLE></PROBABILITY>
<PROBABILITY><FOR>soil</FOR><GIVEN>rain</GIVEN><DEFAULT><TABLE>.7 .2 .1</TABLE></DEFAULT>
<ENTRY><VALUE>yes</VALUE><TABLE>.1 .3 .6</TABLE></ENTRY></PROBABILITY>
<PROBABILITY><FOR>slugs</FOR><GIVEN>rain</GIVEN><GIVEN>soil</GIVEN>
<TABLE>.1 .2 .3 .4 .5 .6 .9 .8 .7 .6 .5 .4</TABLE></PROBABILITY></NETWORK></BIF>""",
    "net": """% a "quoted (comment
class garden { HR_Desc = "50% of (it); here";
discrete node rain { states = ("yes " "no  "); position = (10 90); }
node soil { states = (dry damp wet); position = (10 20); }
node slugs { label = ""; states = ("many" "few"); }
potential (rain |) { data = (30 70); experience = (1 2); }
potential (soil | rain) { data
  = ((.1 .3 .6) % 12 rain=yes
     (.7 .2 .1)); }
potential (slugs | rain soil) { data = (((.1 .9) (.2 .8) (.3 .7)) ((.4 .6) (.5 .5) (.6 .4))); } }""",
    "xdsl": f"""<?xml version="1.0" encoding="ISO-8859-1"?><smile version="1.0" id="garden"><nodes>
<cpt id="rain"><state id="yes"/><state id="no"/><probabilities>.3 .7 </probabilities></cpt>
<cpt id="soil"><state id="dry"/><state id="damp"/><state id="wet"/><parents>rain</parents>
<probabilities>.1 .3 .6
.7 .2 .1</probabilities></cpt>
<cpt id="slugs"><state id="many"/><state id="few"/><parents>rain soil</parents>
<probabilities>{SLUGS}</probabilities></cpt></nodes><extensions><genie>
<node id="rain"><position>0 0 20 40</position></node>
<submodel id="s"><node id="soil"><position>0 80 20 100</position></node></submodel>
</genie></extensions></smile>""",
    "dne": r"""// ~->[DNET-1]->~
bnet garden { comment = "a \"long\" \
    text; here"; visual V1 { nodefont = font {shape= "Arial"; size= 9;}; };
node TITLE { kind = CONSTANT; };
node rain { kind = NATURE; states = (yes, no); parents = (); probs = (.3);
  visual V2 { center = (10, 20); }; };
node soil { visual V1 { center = (10, 90); }; statetitles = ("dry", "damp", "wet"); parents = (rain); probs =
  ((.1, .3, .6),  // yes ;
   (.7, .2, .1)); numcases = (3, 4); };
node slugs { states = (many, few); parents = (rain, soil);
  probs = (.1, .9, .2, .8, .3, .7, .4, .6, .5, .5, .6, .4); }; };""",
    "dsc": """belief network "garden"
node rain { type : discrete [ 2 ] = { "yes", "no" }; position : (10, 20); }
node soil { type : discrete [ 3 ] = { "dry", "damp", "wet" }; position : (10, 90); }
node slugs { type : discrete [ 2 ] = { "many", "few" }; }
probability ( rain ) { .3, .7; }
probability ( soil | rain ) { default : .1, .3, .6;
(1) : .7, .2, .1; }
probability ( slugs | rain, soil ) { (0, 0) : .1, .9; (1, 0) : .4, .6; (0, 1) : .2, .8;
(1, 1) : .5, .5; (0, 2) : .3, .7; (1, 2) : .6, .4; }""",
    "uai": "# 0 rain {yes, no}\n# 1 soil {dry, damp, wet}\n# 2 slugs {many, few}\n"
    f"BAYES 3\n2 3 2\n3\n1 0\n3 0 1 2\n2 0 1\n2 .3 .7\n12 {SLUGS}\n6 .1 .3 .6\n.7 .2 .1",
}
REAL = sorted(str(path.relative_to(SHARED / "files")) for path in SHARED.glob("files/*/*")) or ["bif/absent"]


def assert_same(network, expected):
    assert [row[:3] for row in contents(network)] == [row[:3] for row in contents(expected)]
    for name in expected:
        assert_allclose(network[name].table, expected[name].table, atol=1e-15)


@pytest.mark.parametrize("form", GARDENS)
def test_every_format_and_every_way_of_saving_it_gives_the_same_network(form):
    text = GARDENS[form]
    shouted = re.sub(
        r"\b(bnet|node|potential|states|data|probs|parents|probability|cpt|class)\b",
        lambda m: m[0].upper(),
        text,
    )
    for data in (
        text.encode(),
        text.encode("utf-8-sig"),
        text.replace("\n", "\r\n").encode("utf-16"),
        text.replace("\n", "\r").encode("utf-16-be"),
        gzip.compress(shouted.replace("BAYES", "bayes").encode()),
    ):
        assert_same(read(data), read(PLAIN))
    if form in ("xmlbif", "net", "xdsl", "dne", "dsc"):
        (x, top), (_, bottom) = (read(text).positions[name] for name in ("rain", "soil"))
        assert (x, bottom - top) == (10, 70)


@pytest.mark.parametrize("form", GARDENS)
@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("température du sol", "cp1252"),
        ("土壤湿度", "gbk"),
        ("влажность почвы", "cp1251"),
        ("土壤 é", "utf-8"),
    ],
)
def test_names_in_any_script_and_code_page_stay_intact(form, name, encoding):
    network = read(GARDENS[form].replace("soil", name).encode(encoding))
    assert network["slugs"].parents == ("rain", name)
    guessed = any("guess" in notice for notice in network.notices)
    assert guessed == (encoding != "utf-8" and (form, encoding) != ("xdsl", "cp1252"))


def test_an_encoding_can_be_chosen():
    assert "půda" in read(PLAIN.replace("soil", "půda").encode("cp1250"), encoding="cp1250")


@pytest.mark.parametrize("path", REAL)
def test_a_real_file_gives_its_priors_or_is_refused_by_name(path):
    if "_decision." in path:
        assert load(shared(f"files/{path}")).decisions
        return
    if path.startswith("unsupported"):
        kind = re.search(r"_([a-z]+)\.", path)[1]
        with pytest.raises(FormatError, match=rf"Line \d+: Node '\w+' is of the kind '({kind})'"):
            load(shared(f"files/{path}"))
        return
    network, case = load(shared(f"files/{path}")), shared_json("files/expected.json")[path]
    priors = infer(network).marginals()
    if path.startswith("uai"):
        priors = {str(k): p for k, p in enumerate(priors.values())}
    assert priors.keys() == case["priors"].keys()
    for node, expected in case["priors"].items():
        assert_allclose(priors[node], expected, atol=1e-5)
    assert any("was read" in notice for notice in network.notices) == case.get("off_spec", False)


def test_small_cases():
    two = "".join(
        f"<VARIABLE><NAME>{n}</NAME><OUTCOME>y</OUTCOME><OUTCOME>n</OUTCOME></VARIABLE>" for n in "ab"
    )
    tables = (
        "<DEFINITION><FOR>a</FOR><TABLE>.5 .5</TABLE></DEFINITION><DEFINITION><FOR>b</FOR><GIVEN>a</GIVEN>"
    )
    xml = f"<BIF><NETWORK>{two}{tables}<TABLE>0.8 0.2 0.4 0.6</TABLE></DEFINITION></NETWORK></BIF>"
    assert read(xml)["b"].table.tolist() == [[0.8, 0.2], [0.4, 0.6]]
    assert_allclose(infer(read("BAYES 2 2 2 2 1 0 2 0 1 2 0.3 0.7 4 0.9 0.1 0.2 0.8"))["1"], [0.41, 0.59])
    bif = read(
        "".join(f"variable {n} {{ type discrete [2] {{ y, n }}; }}" for n in "ab")
        + "variable c { type discrete [2] { very low, high }; } probability (a) { table 0.9, 0.1; }"
        "probability (b) { table 0.3, 0.7; } probability (c | a, b) { default 0.1, 0.9; (y, y) 0.8, 0.2; }"
    )
    assert infer(bif)["c"]["very low"] == pytest.approx(0.289)


def test_a_noisy_max_with_its_parents_states_in_another_order():
    """State c is the strongest cause, then a; b is off. The leak is one in ten."""
    network = read("""<smile><nodes>
    <cpt id="p"><state id="a"/><state id="b"/><state id="c"/><probabilities>.2 .3 .5</probabilities></cpt>
    <noisymax id="m"><state id="strong"/><state id="weak"/><state id="none"/><parents>p</parents>
    <strengths>2 0 1</strengths><parameters>.8 .2 0 .1 .4 .5 0 0 1 .1 0 .9</parameters></noisymax>
    <deterministic id="d"><state id="y"/><state id="n"/><parents>p</parents>
    <resultingstates>n n y</resultingstates></deterministic></nodes></smile>""")
    assert_allclose(network["m"].table, [[0.19, 0.36, 0.45], [0.1, 0, 0.9], [0.82, 0.18, 0]], atol=1e-15)
    assert network["d"].table[:, 0].tolist() == [0, 0, 1]


def test_netica_ranges_functions_and_impossible_rows():
    network = read("""bnet n { node a { discrete = FALSE; levels = (0, 5, INFINITY); probs = (.4, .6); };
    node b { discrete = FALSE; levels = (0, 1, 2); parents = (a); functable = (2, #0); };
    node c { states = (y, n); parents = (b); probs = (.2, .8, @imposs, @imposs); }; };""")
    assert network["a"].states == ("0 to 5", "5 to INFINITY")
    assert network["b"].table.tolist() == [[0, 1], [1, 0]]
    assert network["c"].table.tolist() == [[0.2, 0.8], [0.5, 0.5]]
    assert "impossible" in network.notices[0]


def test_weights_and_skipped_constants_get_a_notice():
    assert read(GARDENS["net"]).notices == ("Rows of weights were rescaled: 'rain'.",)
    assert "'TITLE'" in read(GARDENS["dne"]).notices[0]


@pytest.mark.parametrize("form", list(GARDENS)[1:])
def test_a_fault_gets_its_line_and_its_node(form):
    text = GARDENS[form]
    row = re.search(r"\.7,? \.2,? \.1", text)
    line = text.count("\n", 0, row.start()) + 1
    for new, message in [(".7 .4 -.1", "negative entry"), (".7 .2 x", "found 'x'"), (".7 .3", "needs|ends")]:
        with pytest.raises(FormatError, match=message) as fault:
            read(text.replace(row[0], new))
        assert re.search("'soil'|node 1|'1'", str(fault.value))
        assert line - 2 * (form == "dne" or new == ".7 .3") <= fault.value.line <= line


@pytest.mark.parametrize("form", GARDENS)
def test_a_file_cut_short_is_refused_and_a_mutated_one_never_crashes(form):
    data, rng = GARDENS[form].rstrip().rstrip(";").encode(), np.random.default_rng(0)
    for end in range(0, len(data) - 2, 7):
        with pytest.raises(FormatError):
            read(data[:end])
    junk = [
        b"",
        b"-",
        b"(",
        b")",
        b"{",
        b"}",
        b";",
        b'"',
        b"<",
        b"9" * 30,
        b"1e999",
        b"\xff",
        b" ",
        b"\n",
        b"0",
    ]
    refused = 0
    for _ in range(400):
        start, other = rng.integers(len(data), size=2)
        piece = junk[rng.integers(len(junk))] if rng.random() < 0.7 else data[other : other + 25]
        try:
            network = read(data[:start] + piece + data[start + rng.integers(8) :])
            assert np.isfinite(np.concatenate(list(infer(network).marginals().values()))).all()
        except FormatError:
            refused += 1
    assert 100 < refused < 400


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        (
            '<!DOCTYPE BIF [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><BIF>&b;</BIF>',
            FormatError,
            "entity 'a'",
        ),
        ("<BIF>" * 200, TooLarge, "limit of 100"),
        ("net { a = " + "(" * 200, TooLarge, "limit of 100"),
        ("bnet a {" * 200, TooLarge, "limit of 100"),
        ('{"a":' + "[" * 200, TooLarge, "limit of 100"),
        ("BAYES 30000", TooLarge, "20,000 nodes"),
        ("BAYES 1 900000000 1 1 0 900000000", FormatError, "more numbers than the file has"),
        pytest.param("variable " + '"\\' * 200_000, FormatError, "file ends", id="endless quotes"),
        ("BAYES 2 2 900000000 2 1 0 1 0 2 .5 .5 2 .5 .5", FormatError, "more numbers than the file has"),
        ("bnet a { node b { numstates = 9999999; probs = (1); }; };", FormatError, "no states"),
        ("MARKOV 1 2 1 1 0 2 1 1", FormatError, "MARKOV"),
        ("a,b\n1,2", FormatError, "Sensiviz reads BIF"),
        ('node a { states = ("y"); } potential (a) { model_data = (1); }', FormatError, "an expression"),
    ],
)
def test_what_cannot_be_read_is_named(text, error, message):
    with pytest.raises(error, match=message):
        load_bytes(text.encode(), "file")
