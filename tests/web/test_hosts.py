"""The outbox, and which kept desks count."""

from tests import node

DAY = 86_400_000


def row(name, time, parent=None, about="Asia: 1 finding"):
    desk = {"networks": [{"key": "asia", "about": about}], "lessons": {"about": ""}}
    return {
        "version": 1,
        "id": name,
        "time": time,
        "parent": parent and {"id": parent[0], "time": parent[1]},
        "desk": desk,
    }


def ids(function, rows, now=0):
    return node.run(
        "keeping/desks.js", f"(given) => js.{function}(...given).map(({{ id }}) => id)", [[rows, now]]
    )[0]


def test_a_desk_counts_unless_it_is_unchanged_since_it_was_copied():
    assert ids("distinct", [row("a", 1), row("b", 2, ("a", 1))]) == ["b"]
    assert ids("distinct", [row("a", 3), row("b", 2, ("a", 1))]) == ["a", "b"]


def test_only_copied_or_empty_desks_wear_out_with_time():
    rows = [row("old", 0), row("a", 1), row("b", 2, ("a", 1)), row("empty", 3, about="")]
    assert (ids("outworn", rows, 10), sorted(ids("outworn", rows, 2 * DAY))) == ([], ["a", "empty"])
    chain = [row(str(k), k, (str(k - 1), k - 1)) for k in range(12)]
    assert sorted(ids("outworn", chain, 20)) == ["0", "1", "2"]


def test_an_action_waits_for_its_own_acknowledgement_on_its_own_network():
    steps = """() => {
      const outbox = new js.Outbox();
      const after = (client, done, subject) =>
        (outbox.settle({ client, done, subject }), outbox.pending.length);
      after("", 0, "asia");
      for (const type of "abc") outbox.add({ type });
      return [after("another", 9, "asia"), after(outbox.client, 1, "asia"), after(outbox.client, 1, "chain")];
    }"""
    assert node.run("hosts/outbox.js", steps, [None]) == [[3, 2, 0]]


def test_a_part_is_kept_by_its_id_and_a_missing_one_is_noticed():
    updates = [{"parts": {"scene": "1"}, "scene": "A"}, {"parts": {"scene": "1"}}, {"parts": {"scene": "2"}}]
    whole = "(all) => { const parts = new js.Parts(); return all.map((u) => parts.whole(u)?.scene ?? null); }"
    assert node.run("hosts/parts.js", whole, [updates]) == [["A", "A", None]]
