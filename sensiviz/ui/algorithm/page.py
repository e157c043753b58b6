"""Choose a view, and show it if the network has a tree."""

import streamlit as st

from sensiviz.errors import ImpossibleEvidence, PrecisionLost
from sensiviz.explorer.algorithm.panes import MOST_NODES
from sensiviz.explorer.exploration import Exploration
from sensiviz.ui.algorithm.chain import chain_view
from sensiviz.ui.algorithm.links import links_view
from sensiviz.ui.algorithm.plots import plots_view
from sensiviz.ui.algorithm.stepper import only_observations, stepper
from sensiviz.ui.component import findings, findings_talk
from sensiviz.ui.markup import choose_view, element, say, write
from sensiviz.ui.visitors.visitor import Visitor

_STEPS = "Step through"
_SHEETS = {"Links and groups": links_view, "Chain": chain_view, "Approximations": plots_view}


def algorithm_page(visitor: Visitor, exploration: Exploration) -> None:
    with st.container(key="building"), st.spinner("Building the tree…"), visitor.lock:
        study = visitor.study(exploration)
    tree, view = study.tree, None
    if tree is not None:
        view = choose_view("view", [_STEPS, *_SHEETS])
        if view == _STEPS and len(tree.network) <= MOST_NODES:
            stepper(visitor, exploration, study, tree)
            return

    with st.container(key="sheet"):
        findings(visitor, findings_talk(exploration))
        if tree is None:
            write(
                element("h3", "The paper’s tree does not fit this network"),
                element("p", study.refusal, "notice"),
                element("p", "The other pages use a more general engine, and work on it as usual."),
            )
        elif view not in _SHEETS:
            say(
                f"This network has {len(tree.network):,} nodes, and the tree is drawn up to {MOST_NODES}. "
                "The other views work.",
                "notice",
            )
        else:
            if note := only_observations(exploration):
                say(note, "notice")
            try:
                _SHEETS[view](study, tree, exploration.beliefs.findings)
            except (PrecisionLost, ImpossibleEvidence) as error:
                say(str(error), "notice")
