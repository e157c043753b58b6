import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from sensiviz import FormatError, TooLarge, infer
from sensiviz.formats import load_bytes

PLAIN = """network garden {
}
variable rain {
  type discrete [ 2 ] { yes, no };
}
variable soil {
  type discrete [ 3 ] { dry, damp, wet };
}
variable slugs {
  type discrete [ 2 ] { many, few };
}
probability ( rain ) {
  table 0.3, 0.7;
}
probability ( soil | rain ) {
  (yes) 0.1, 0.3, 0.6;
  (no) 0.7, 0.2, 0.1;
}
probability ( slugs | rain, soil ) {
  (no, wet) 0.6, 0.4;
  (yes, dry) 0.1, 0.9;
  (no, dry) 0.4, 0.6;
  (yes, wet) 0.3, 0.7;
  (no, damp) 0.5, 0.5;
  (yes, damp) 0.2, 0.8;
}
"""

QUOTED = """// quoted names, no commas, no bar, and whole tables with the node slowest
network "garden" { /* nothing; here) */ }
probability ( "slugs" "rain" "soil" ) { table .1 .2 .3 .4 .5 .6 /* few */ .9 .8 .7 .6 .5 .4 ; }
variable "rain" { property "position = (10, 20)" ; type discrete[2] { "yes" "no" }; }
variable "soil" { type discrete[3] { "dry"// a comment
 "damp" "wet" }; }
variable "slugs" { type discrete[2] { "many" "few" }; }
probability ( "rain" ) { table 3e-1 7E-1 ; }
probability ( "soil" "rain" ) { table 0.1 0.7 0.3 0.2 0.6 0.1; }"""

NESTED = """NETWORK garden {
  property made by someone
  VARIABLE rain { property note = see http://example.org/rain;
    TYPE DISCRETE [2] {yes no}; }
  VARIABLE soil { TYPE DISCRETE [3] {dry damp wet}; }
  VARIABLE slugs { TYPE DISCRETE [2] {many few}; }
  PROBABILITY (rain) { DEFAULT 0.3 0.7; }
  PROBABILITY (soil|rain) { DEFAULT 0.7 0.2 0.1; (yes) 0.1 0.3 0.6; }
  PROBABILITY (slugs|rain soil) { TABLE 1 .2 .3 .4 .5 .6 0 .8 .7 .6 .5 .4; (yes dry) 0.1 0.9; }
}"""


def read(text, **options):
    return load_bytes(text if isinstance(text, bytes) else text.encode(), "file.bif", **options).network


def contents(network):
    return [(n.name, n.states, n.parents, n.table.tolist()) for n in network.values()]


def test_rows_in_any_order_are_matched_by_their_labels():
    assert read(PLAIN)["slugs"].table[..., 0].tolist() == [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(QUOTED, id="quoted"),
        pytest.param(NESTED, id="nested"),
        pytest.param(gzip.compress(PLAIN.encode()), id="gzip"),
        pytest.param(PLAIN.replace("\n", "\r\n"), id="crlf"),
        pytest.param(QUOTED.replace("\n", "\r"), id="cr"),
        *(pytest.param(PLAIN.encode(e), id=e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
    ],
)
def test_dialects_and_encodings_give_the_same_network(data):
    network = read(data)
    assert contents(network) == contents(read(PLAIN))
    assert (network.name, network.notices) == ("garden", ())


@pytest.mark.parametrize(
    "state", ["<5", "Asy/Patch", ">=7.5", "12+", "very low", "(0-5]", "[5-10)", "default", "潮湿", "très"]
)
def test_bare_states_may_hold_almost_anything(state):
    network = read(PLAIN.replace("damp", state).replace("yes", state))
    assert network["soil"].states == ("dry", state, "wet")
    assert network["slugs"].table[0, 1, 0] == 0.2


def test_quoted_text_keeps_its_punctuation():
    text = PLAIN.replace("damp", r'"a, \"b\"; {c} // d"').replace("garden {", 'g { property "label = a; b";')
    assert read(text)["soil"].states[1] == 'a, "b"; {c} // d'
    assert read(text).name == "a; b"


def test_rounded_rows_are_rescaled_with_a_notice_only_when_it_matters():
    thirds = read(PLAIN.replace("0.1, 0.3, 0.6", "0.3333, 0.3333, 0.3333"))
    assert_allclose(thirds["soil"].table[0], [1 / 3] * 3, rtol=1e-15)
    assert not thirds.notices
    assert "'soil'" in read(PLAIN.replace("0.1, 0.3, 0.6", "0.33, 0.33, 0.33")).notices[0]


def test_a_guessed_encoding_is_admitted():
    network = read(PLAIN.replace("damp", "trempé").encode("cp1252"))
    assert network["soil"].states[1] == "trempé"
    assert "Windows-1252" in network.notices[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("  (no, dry) 0.4, 0.6;\n", "", r"Line 19: The row \(no, dry\) of 'slugs' is missing"),
        ("(no, dry)", "(no, wet)", r"Line 22: The row \(no, wet\) of 'slugs' is given twice"),
        ("(no, dry)", "(no, dryy)", "Line 22: .*not a state of 'soil'. Did you mean 'dry'"),
        ("(no, dry)", "(no)", "Line 22: .*1 state, but the node has 2 parents"),
        ("0.7, 0.2, 0.1", "0.7, 0.3", r"Line 17: The row \(no\) of 'soil' has 2 numbers, but needs 3"),
        ("0.7, 0.2, 0.1", "0.7, 0.4, -0.1", "Line 17: .*negative entry -0.1"),
        ("0.7, 0.2, 0.1", "0.7, 0.2, 0.2", "Line 17: .*sums to 1.1"),
        ("0.7, 0.2, 0.1", "0.7, nan, 0.1", "Line 17: .* 'soil' has an entry such as 'nan'"),
        ("0.7, 0.2, 0.1", "0.7, 1e999, 0.1", "Line 17: .*sums to inf"),
        ("0.3, 0.6;", "0.3, 0.6", r"Line 17: Expected a number or ';' .*found 'no'"),
        ("table 0.3, 0.7", "table 0,3,0,7", "Line 13: .* 'rain' has 4 numbers.* decimal comma"),
        (
            "soil | rain",
            "soil | rian",
            "Line 15: .*parent 'rian', which is not declared. Did you mean 'rain'",
        ),
        ("( rain ) {\n  table", "( rain | slugs ) {\n  default", "Line 12: The arcs make a cycle"),
        ("variable slugs", "variable soil", "Line 9: Node 'soil' is declared twice"),
        ("many, few", "many, many", "Line 9: .*state 'many' twice"),
        ("discrete [ 3 ]", "continuous [ 3 ]", "Line 7: Node 'soil' is of the kind 'continuous'"),
        ("probability ( rain ) {\n  table 0.3, 0.7;\n}", "", "Line 3: Node 'rain' has no table"),
        ("0.2, 0.8;\n}\n", "0.2, 0.", "Line 25: .*the file ends"),
        ("variable soil", "/* variable soil", "Line 6: The comment .* never closes"),
        (PLAIN, '<?xml version="1.0"?><html/>', "Line 1: .*Sensiviz reads BIF"),
        (PLAIN, " \n", "empty"),
        (PLAIN, "\x89PNG\0\0", "not a text file"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, message):
    assert old in PLAIN
    with pytest.raises(FormatError, match=message):
        read(PLAIN.replace(old, new))


def test_a_file_cut_anywhere_is_refused():
    for data in (PLAIN.strip().encode(), gzip.compress(PLAIN.encode())):
        for length in range(len(data)):
            with pytest.raises(FormatError):
                read(data[:length])


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.sampled_from([PLAIN, QUOTED, NESTED]), st.data())
def test_a_damaged_file_gives_a_sound_network_or_a_format_error(text, data):
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text('(){}[]|;,"/*\\-.e01 \n٣', max_size=3))
    try:
        network = read(text[:start] + patch + text[start + data.draw(st.integers(0, 12)) :])
    except FormatError:
        return
    assert_allclose([p.sum() for p in infer(network).marginals().values()], 1)


def test_limits_hold_for_small_files_that_expand():
    with pytest.raises(TooLarge, match="50 MB"):
        read(gzip.compress(b" " * 50_000_001, compresslevel=1))
    roots = "".join(
        f"variable n{k} {{ type discrete [2] {{a, b}}; }} probability (n{k}) {{ table 1 0; }}"
        for k in range(40)
    )
    parents = ", ".join(f"n{k}" for k in range(40))
    with pytest.raises(TooLarge, match=r"most of all that of 'c'.*--max-cells"):
        read(
            f"{roots} variable c {{ type discrete [2] {{a, b}}; }}"
            f"probability (c | {parents}) {{ default 1 0; }}"
        )
    with pytest.raises(TooLarge, match="20,000 nodes"):
        read("".join(f"variable n{k} {{ type discrete [1] {{a}}; }}" for k in range(20_001)))
