"""The view of each link's rank and cost, and of the grouping that gave the links."""

from collections.abc import Mapping, Sequence

import streamlit as st

from sensiviz.analysis.costs import link_costs
from sensiviz.errors import SensivizError
from sensiviz.explorer.algorithm.names import title
from sensiviz.explorer.algorithm.study import PAPER_GROUPS, Study
from sensiviz.tree import SensitivityTree
from sensiviz.ui.algorithm.controls import findings_or_example
from sensiviz.ui.markup import element, say, table, write
from sensiviz.ui.pickers import node_names

_MOST_LINKS = 200
_MOST_GROUPS_TO_EDIT = 30


def links_view(study: Study, tree: SensitivityTree, findings: Mapping[str, str]) -> None:
    costs, groups = st.columns([5, 2], gap="large")
    with groups:
        _grouping(study, tree)
    with costs:
        _costs(study, tree, findings)


def _costs(study: Study, tree: SensitivityTree, findings: Mapping[str, str]) -> None:
    if not tree.links:
        say("This tree is a single compound node, so it has no links.")
        return
    used, text = findings_or_example(study, findings)
    costs = study.remember("costs", tuple(used.items()), lambda: link_costs(tree, used))
    figures = [(c.stored, c.stored_full, c.multiplications, c.multiplications_full) for c in costs]
    totals = [sum(column) for column in zip(*figures, strict=True)]
    rows = [
        [
            " — ".join(title(tree, k) for k in cost.ends),
            "{:,} × {:,}".format(*cost.states),
            str(cost.rank),
            *(f"{n:,}" for n in numbers),
        ]
        for cost, numbers in zip(costs[:_MOST_LINKS], figures, strict=False)
    ]
    all_links = (
        "All links"
        if len(rows) == len(costs)
        else f"All {len(costs):,} links, of which {len(rows)} are listed"
    )
    write(
        element("h3", "What each link costs"),
        element(
            "p",
            f"A link keeps two thin factors in place of its matrix. Here that takes {totals[0]:,} numbers "
            f"against {totals[1]:,}. On its links, Figure 1 takes {totals[2]:,} multiplications "
            f"against {totals[3]:,} for {text}.",
        ),
        table(
            ["Link", "States", "Rank", "Factors", "Full matrix", "Factors", "Full matrix"],
            [*rows, [all_links, "", "", *(f"{n:,}" for n in totals)]],
            spans=[("", 3), ("Numbers stored", 2), ("Multiplications", 2)],
        ),
        element(
            "p",
            "The factors’ multiplications are counted as they are done, divisions included. The full "
            "matrix would take three for each entry and finding: one to apply it and two to reverse it. "
            "Factors pay where the rank is well below the numbers of states. "
            "Taking in a finding costs a few more, on no link, which Step through counts too.",
            "quiet",
        ),
    )


def _grouping(study: Study, tree: SensitivityTree) -> None:
    write(element("h3", "Compound nodes"), element("p", "A node that is in no group stands alone.", "quiet"))
    groups = [group for group in tree.groups if len(group) > 1]
    if len(groups) > _MOST_GROUPS_TO_EDIT:
        say(f"There are {len(groups):,} groups, too many to edit here.")
        return
    names = node_names(tree.network)
    with st.form(f"groups {study.id}", border=False):
        edited = [
            st.multiselect(
                f"Group {k + 1}",
                list(names),
                group,
                format_func=names.__getitem__,
                placeholder="Choose nodes for a new group",
            )
            for k, group in enumerate([*groups, (), ()])
        ]
        choices: dict[str, Sequence[Sequence[str]] | None] = {"Use these": edited, "Automatic": None}
        if study.is_asia:
            choices["The paper’s"] = PAPER_GROUPS
        with st.container(horizontal=True):
            pressed = [label for label in choices if st.form_submit_button(label)]
    if pressed:
        try:
            study.regroup(choices[pressed[0]])
        except SensivizError as error:
            say(f"{error} The tree stays as it was.", "notice")
        else:
            st.rerun()
