"""One visitor's open cases: the sheet, their corrections, and what has been made of it."""

from dataclasses import asdict, dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd

from sensiviz.cases.coding import coded
from sensiviz.cases.fitting import Fit
from sensiviz.cases.judging import Maker
from sensiviz.cases.reading import Column, Corrections, cases_of, understood
from sensiviz.cases.sheet import Sheet
from sensiviz.cases.simulating import simulate
from sensiviz.errors import SensivizError
from sensiviz.evidence import finding_text
from sensiviz.explorer.exploration import Exploration
from sensiviz.explorer.memo import Memo
from sensiviz.explorer.update import Json
from sensiviz.network import Network


@dataclass(eq=False)
class Casebook:
    """Simulated cases have their `truth`, and `trials` the arrows that were found with each count of them.

    `made` is the last network from these cases, with its maker and the cases as that took them.
    """

    title: str
    sheet: Sheet
    truth: Network | None = None
    file: Json | None = None  # how to read an upload again
    corrections: Corrections = field(default_factory=Corrections)
    trials: dict[int, dict[str, int]] = field(default_factory=dict)
    made: tuple[Fit, Maker, pd.DataFrame] | None = None
    row: int | None = None
    id: str = field(default_factory=lambda: uuid4().hex)
    memo: Memo = field(default_factory=Memo)

    @classmethod
    def simulated(cls, truth: Network, count: int) -> "Casebook":
        cells = simulate(truth, count, seed=1)
        declared = {node.name: [*node.states] for node in truth.values()}
        nodes: dict[str, str | None] = {name: name for name in truth}
        return cls(
            f"Simulated from {truth.name or 'the network'}",
            Sheet(cells.set_axis(cells.index + 1), declared, []),
            truth,
            corrections=Corrections(nodes),
        )

    def record(self) -> Json | None:
        """For the browser to keep. Simulated cases are not kept."""
        about = f"Cases: {self.title}"
        return self.file and {
            "title": self.title,
            "about": about,
            "file": self.file,
            "corrections": asdict(self.corrections),
        }

    def restore(self, kept: Any) -> None:
        """Take whichever of a record's corrections are sound."""
        match kept:
            case {
                "nodes": dict(nodes),
                "values": dict(values),
                "bins": dict(bins),
                "counts": str() | None as counts,
            }:
                headings = [*self.sheet.cells]
                self.corrections = Corrections(
                    {h: name and str(name) for h, name in nodes.items() if h in headings},
                    {
                        h: {t: s and str(s) for t, s in told.items()}
                        for h, told in values.items()
                        if h in headings and isinstance(told, dict)
                    },
                    {h: n for h, n in bins.items() if h in headings and n in range(2, 11)},
                    counts if counts in headings else None,
                )

    def columns(self, network: Network | None) -> list[Column]:
        """For fitting a network, or with None for learning one."""
        key = network, repr(self.corrections)
        return self.memo(
            f"columns {network is None}", key, lambda: understood(self.sheet, network, self.corrections)
        )

    def cases_for(self, network: Network) -> pd.DataFrame | None:
        """None if they say nothing of this network. An unknown value stays as it was written."""

        def work() -> pd.DataFrame | None:
            try:
                return cases_of(self.sheet, self.columns(network), is_strict=False)
            except SensivizError:
                return None

        if self.made and self.came_from_them(network):
            return self.made[2]
        return (
            None
            if network.decisions or network.utilities
            else self.memo("cases", (network, repr(self.corrections)), work)
        )

    def came_from_them(self, network: Network) -> bool:
        return self.made is not None and self.made[0].network.values() == network.values()

    def step(self, exploration: Exploration, row: int) -> None:
        """Make a case's values the findings, but for the target's, which is left to be predicted."""
        if (cases := self.cases_for(network := exploration.network)) is not None:
            self.row = row = min(max(row, 0), len(cases) - 1)
            found = coded(network, cases.iloc[[row]], exploration.target).codes[:, 0]
            seen = {
                node.name: node.states[k] for node, k in zip(network.values(), found, strict=True) if k >= 0
            }
            exploration.change(exploration.beliefs.given(seen))

    def shown(self, exploration: Exploration) -> Json | None:
        """`Cases` of web/base/types.js."""
        network, target = exploration.network, exploration.target
        if (cases := self.cases_for(network)) is None:
            return None
        text = f"Step through them. {network[target].shown}, the target, is left for the network to predict."
        if self.row is not None:
            value = cases[target].iloc[self.row] if target in cases else None
            told = (
                f"it says {finding_text(network, target, value)}"
                if isinstance(value, str)
                else "it does not say"
            )
            text = f"Row {self.sheet.cells.index[self.row]:,} of the cases. The target is left open: {told}."
        return {"count": len(cases), "row": self.row, "text": text}
