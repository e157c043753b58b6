"""The Explore page's talk with its canvas."""

from sensiviz.analysis.comparison import compare
from sensiviz.explorer import actions
from sensiviz.explorer.csv_file import csv_text
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.update import Update
from sensiviz.standalone.page import explorer_page
from sensiviz.ui.component import mount
from sensiviz.ui.visitors.exchange import Talk
from sensiviz.ui.visitors.visitor import Visitor


def explore_page(visitor: Visitor, exploration: Exploration) -> None:
    def act(action: actions.Action) -> None:
        name = exploration.network.name or "Network"
        if action["type"] == "export":
            visitor.parcels.download(f"{name}.html", explorer_page(exploration).html)
        elif action["type"] == "posteriors":
            table = compare({"probability": exploration.beliefs})
            visitor.parcels.download(f"{name}.csv", csv_text(table))
        elif action["type"] == "case" and visitor.casebook:
            visitor.casebook.step(exploration, int(action["row"]))
        else:
            actions.act(exploration, action)

    def show() -> Update:
        update = actions.show(exploration)
        return update._replace(
            data=update.data | {"cases": visitor.casebook and visitor.casebook.shown(exploration)}
        )

    mount("explore/page", visitor, Talk(act, show, lambda: exploration))
