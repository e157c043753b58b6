"""Cases as people save them."""

import gzip

import openpyxl
import pandas as pd
import pytest

from sensiviz import FormatError, InvalidArgument, Network, Node, TooLarge, fit, load, read_cases
from sensiviz.cases import delimited
from tests.shared import shared

ROWS = [("yes", "low"), ("no", "high"), ("yes", None), ("no", "low")]
PLAIN = "rain,wind\nyes,low\nno,high\nyes,\nno,low\n"
WEATHER = Network(
    [Node("r", ("yes", "no"), (), [0.5, 0.5], "Rain"), Node("wind", ("low", "high"), (), [0.5, 0.5])]
)


@pytest.fixture
def read(tmp_path):
    def from_text(text, *network, **options):
        (tmp_path / "cases").write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_cases(tmp_path / "cases", *network, **options)

    return from_text


def rows(cases):
    return [tuple(None if pd.isna(cell) else cell for cell in row) for row in cases.to_numpy(object)]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        *(PLAIN.replace(",", separator) for separator in ";\t|"),
        *(PLAIN.replace(",\n", f",{mark}\n") for mark in ("?", "*", "NA", "N/A", " ")),
        PLAIN.replace(",\n", ",*\n").replace(",", "   "),
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(PLAIN.encode(), mtime=0),
        "\ufeffsep=;\n" + PLAIN.replace(",", ";"),
        "Weather, by day, as logged\n\n".replace(",", "") + PLAIN,
        "Weather,,,\n,,,\n,rain,,wind\n1,yes,,low\n,,,\n2, no ,,high\n3,yes,,\n4,no,,low\nTotal,,,\n",
        '"","rain","wind"\n"1","yes","low"\n"2","no","high"\n"3","yes",NA\n"4","no","low"\n',
        '"rain" "wind"\n"1" "yes" "low"\n"2" "no" "high"\n"3" "yes" NA\n"4" "no" "low"\n',
        "// ~->[CASE-1]->~\n\nIDnum\train\twind\n1\tyes\tlow\n2\tno\thigh\n3\tyes\t*\n4\tno\tlow\n",
        "% Weather\n@relation w\n@attribute rain {yes,no}\n@attribute 'wind' {low, high}\n@data\n"
        "yes,low\n% a remark\nno,'high'\nyes,?\nno,low\n",
    ],
)
def test_every_way_of_saving_gives_the_same_cases(read, text):
    assert rows(read(text)) == rows(read(text, WEATHER)) == ROWS
    assert list(read(text, WEATHER)) == ["r", "wind"]


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["Survey"],
        [],
        [None, "Rain", "kids", "ok"],
        [None, "Yes", 1.0, True],
        [None, "no", 2, False],
    ]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert rows(read_cases(tmp_path / "a.xlsx")) == [("Yes", "1", "True"), ("no", "2", "False")]


def test_values_are_matched_and_a_declared_state_is_no_gap(read):
    assert read("a,b\n1,x\n0,x\n,x\n1.0,X\n")["a"].cat.categories.tolist() == ["0", "1"]
    odd = Network(
        [Node("a", ("None", "NA", "null"), (), [0.2, 0.3, 0.5]), Node("b", ("True", "False"), (), [1, 0])]
    )
    assert rows(read("A b\nNone Yes\nNA no\nnull ?\n", odd)) == [
        ("None", "True"),
        ("NA", "False"),
        ("null", None),
    ]


def test_numbers_are_cut_or_fall_into_the_nodes_own_intervals(read):
    assert read("x\n" + "\n".join("0000001234"), bins={"x": 3})["x"].value_counts().tolist() == [6, 2, 2]
    halves = read("x;y\n" + "".join(f"{k},5;a\n" for k in range(30)))["x"]
    assert halves.value_counts(sort=False).to_dict() == {
        "under 10": 10,
        "10 to 20": 10,
        "20 and over": 10,
    }
    for states, expected in [
        (("(0,5]", "(5,10]"), [0, 0, 1]),
        (("0 to 5", "5 to 10"), [0, 1, 1]),
        (("<5", "≥5"), [0, 1, 1]),
        (("s1_below_5", "s2_5_up"), [0, 1, 1]),
    ]:
        network = Network([Node("x", states, (), [0.5, 0.5])])
        assert read("x;y\n2,5;a\n5;a\n10;a\n", network)["x"].cat.codes.tolist() == expected


def test_a_row_of_units_is_no_case_and_a_state_keeps_its_own_characters(read):
    cases = read("heat,mass\n,kg\n16 ℃,1\n20 ℃,2\n")
    assert (rows(cases), "units" in cases.attrs["notices"][0]) == ([("16 ℃", "1"), ("20 ℃", "2")], True)


def test_ids_and_free_text_are_left_out_with_a_notice(read):
    cases = read("id,said,a\n" + "".join(f"{7 * k},remark {k},{'xy'[k % 2]}\n" for k in range(20)))
    assert list(cases) == ["a"]
    assert [notice.split()[0] for notice in cases.attrs["notices"]] == ["“id”", "“said”"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN + "\nmaybe,low\n", "Line 7: In the column “rain”, “maybe” is no state of Rain"),
        (PLAIN + "yes\n", "Line 6: This row has 1 cells, and the others have 2"),
        (PLAIN + "yes,low,low\nno,low\n", "Line 6: This row has 3 cells"),
        (PLAIN + 'yes,"low\n', "A quote is opened"),
        ("rain,rain\nyes,no\n", "Two columns"),
        ("1,0\n0,1\n", "Add a row of headings"),
        ("rain,wind\n", "no cases"),
        ("a,b\nx,y\n", "No column of the cases can be used"),
        (b"PK\x03\x04junk", "no workbook"),
    ],
)
def test_what_is_unknown_or_damaged_is_named(read, text, message):
    with pytest.raises((FormatError, InvalidArgument), match=message):
        read(text, WEATHER)


def test_a_number_in_doubt_is_not_guessed(read):
    with pytest.raises(FormatError, match=r"Line 2: .*“1,000” may have a decimal comma"):
        read("x;y\n" + "".join(f"{k},000;a\n" for k in range(1, 40, 3)))
    with pytest.raises(FormatError, match=r"Line 12: .*“high” is no number"):
        read("x,y\n" + "".join(f"{k}.5,a\n" for k in range(10)) + "high,a\n")


def test_too_many_rows_are_refused_before_they_are_read(read, monkeypatch):
    monkeypatch.setattr(delimited, "MAX_CASES", 10)
    with pytest.raises(TooLarge, match="rows"):
        read(PLAIN * 40)


def test_the_shared_files():
    assert read_cases(shared("cases/abc.cas"))["NumCases"].tolist() == [1, 2, 1]
    lenses = read_cases(shared("cases/contact_lenses_counts.txt"), counts="tot")
    assert list(lenses) == ["age", "spectacle", "astigmatism", "tear", "contact", "NumCases"]
    assert "none" in lenses["contact"].cat.categories
    weather = read_cases(shared("cases/weather.arff"))
    assert (weather.shape, weather["outlook"].isna().sum(), weather["humidity"].nunique()) == ((14, 5), 1, 3)
    cancer = load(shared("cases/cancer.dne"))
    assert fit(cancer, read_cases(shared("cases/cancer_missing.txt"), cancer))["Pollution"].table[0] > 0.8
    asia = load(shared("cases/asia.bif"))
    with pytest.raises(FormatError, match=r"Line 2: .*“0” is no state"):
        read_cases(shared("cases/asia_missing.csv"), asia)
    told = {node.name: dict(zip("01", node.states, strict=True)) for node in asia.values()}
    assert (
        read_cases(shared("cases/asia_missing.csv"), asia, values=told)["smoking"][0]
        == asia["smoking"].states[0]
    )


def test_what_looks_like_a_gap_a_count_or_a_case_need_not_be_one(read):
    lab = read("test,region\n" + "+,EU\n-,NA\n" * 3)
    assert (lab["test"].isna().sum(), lab.attrs["notices"]) == (0, ["“region” has “NA” for a gap."])
    assert list(read("a,count\nx,1\nx,2\ny,2\n")) == ["a", "count"]
    assert list(read("a,count\nx,1\ny,2\n")) == ["a", "NumCases"]
    assert list(read("#,a\n" + "".join(f"{k},x\n" for k in (1, 2, 3, 5, 6)))) == ["a"]
    assert len(read("name,ill\na,0\na,1\nb,1\nMean,0.67\n")) == 3
    assert list(read("a,note\n" + "x,\n" * 90 + "".join(f"y,remark {k}\n" for k in range(12)))) == ["a"]
    with pytest.raises(FormatError, match=r"“1\.570” may have a point for thousands"):
        read("bmi;cost\n" + "".join(f"22,5;1.{k}\n" for k in range(570, 600, 2)))
