import pytest

from sensiviz.drawing.shortening import told_apart
from sensiviz.wording import isolated, listed, movement, percent, points, precise_percent, shortened, signed
from tests import node

PERCENTAGES = [
    (0, "0%"),
    (1e-9, "<0.01%"),
    (0.00034, "0.03%"),
    (0.001, "0.1%"),
    (0.1225, "12.3%"),
    (0.9994, "99.9%"),
    (0.99996, ">99.9%"),
    (1, "100%"),
]
POINTS = [(1e-15, "0.0"), (1e-7, "+<0.01"), (-0.00033, "−0.03"), (0.43371, "+43.4"), (-1, "−100.0")]
SIGNED = [(1e-15, "0"), (0.00058, "+5.8e-4"), (-0.0043, "−0.0043"), (0.0125, "+0.013"), (-1, "−1.000")]


@pytest.mark.parametrize(("p", "text"), PERCENTAGES)
def test_only_the_impossible_and_the_certain_read_as_such(p, text):
    assert percent(p) == text


@pytest.mark.parametrize(("change", "text"), POINTS)
def test_changes_are_signed_points(change, text):
    assert points(change) == text


@pytest.mark.parametrize(("value", "text"), SIGNED)
def test_a_small_sensitivity_keeps_two_digits(value, text):
    assert signed(value) == text


def test_the_browser_writes_numbers_and_lists_as_python_does():
    cases = [
        (f, value)
        for f, table in ((percent, PERCENTAGES), (points, POINTS), (signed, SIGNED))
        for value, _ in table
    ]
    cases += [
        (movement, old, old + change)
        for old in (0, 1e-7, 0.0104, 0.5, 0.9993)
        for change in (0, 3e-11, 2e-6, 6e-4)
    ]
    cases += [(listed, list("abcde"[:n]), most) for n in range(1, 6) for most in (3, 4)]
    written = node.run(
        "base/format.js",
        "([name, ...given]) => js[name](...given)",
        [(f.__name__, *given) for f, *given in cases],
    )
    assert written == [f(*given) for f, *given in cases]


def test_a_table_shows_the_numbers_that_were_typed():
    shown = [precise_percent(p) for p in (0, 1e-12, 0.00001, 0.05, 1 / 3, 0.5, 0.99999, 1)]
    assert shown == ["0%", "1e-10%", "0.001%", "5%", "33.3333%", "50%", "99.999%", "100%"]


def test_long_lists_end_in_a_count():
    assert [listed("abcde"[:n]) for n in (1, 2, 4, 5)] == [
        "a",
        "a and b",
        "a, b, c and d",
        "a, b, c and 2 others",
    ]


def test_a_long_name_keeps_its_ends_and_wide_letters_count_twice():
    assert shortened("reported at the second visit", 16) == "reported a…visit"
    assert shortened("患者是否在过去十二个月内", 16) == "患者是否在…月内"
    assert shortened("short", 16) == "short"


def test_what_follows_a_right_to_left_name_stays_after_it():
    assert isolated("من 10 إلى 20") == "\u2068من 10 إلى 20\u2069"
    assert isolated("10 to 20") == "10 to 20"


ALIKE = [
    [f"Household income before tax is {where} the median" for where in ("below", "above")],
    [f"Reported_satisfaction_with_transport_on_week{part}_in_the_last_year" for part in ("days", "ends")],
    [f"{'x' * 30}{a}{'y' * 30}{b}{'z' * 30}" for a in "12" for b in "12"],
]


def test_shortened_names_still_differ():
    cut = node.run("base/fitting.js", "(texts) => js.toldApart(texts, (text) => text.length <= 22)", ALIKE)
    for texts, in_the_browser in zip(ALIKE, cut, strict=True):
        assert len(set(told_apart(texts, 22))) == len(set(in_the_browser)) == len(texts)
        assert max(map(len, in_the_browser)) <= 22
    assert cut[0] == ["House…below the median", "House…above the median"]
    assert told_apart(ALIKE[0], 22) == ["Household…below the m…", "Household…above the m…"]
