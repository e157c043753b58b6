"""What the table editor makes of a paste from a spreadsheet."""

from tests import node

PASTED = "(given) => js.pasted(...given)"
READ = "(given) => js.pasted(...given).map(js.distribution)"


def test_pasted_tables_in_many_forms():
    texts = [
        "90,10\n60,40",
        "0.9,0.1\n0.6,0.4",
        "0,9;0,1\n0,6;0,4",
        "\t1\t2\n1\t90 %\t10 %\n2\t60 %\t40 %",
        "a,90,10\nb,60,40",
    ]
    tables = node.run(
        "edit/paste.js base/typed.js", READ, [(text, ["1", "2"], [["1"], ["2"]]) for text in texts]
    )
    assert tables == [[[0.9, 0.1], [0.6, 0.4]]] * len(texts)


def test_one_column_with_decimal_commas():
    (table,) = node.run("edit/paste.js", PASTED, [("90,5\n60,5", ["y", "n"], [["y"], ["n"]])])
    assert table == [["90.5"], ["60.5"]]
