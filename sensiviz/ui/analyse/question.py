"""What every view of the Analyse page starts from and ends with."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TypeVar

import pandas as pd
import streamlit as st

from sensiviz.engine import Beliefs
from sensiviz.evidence import finding_text
from sensiviz.explorer.csv_file import csv_text
from sensiviz.explorer.exploration import Exploration

T = TypeVar("T")


@dataclass(frozen=True)
class Question:
    """The present beliefs, and the state of the target that is asked about."""

    exploration: Exploration
    beliefs: Beliefs
    target: str
    state: str

    @property
    def p(self) -> float:
        return float(self.beliefs[self.target][self.state])

    @property
    def text(self) -> str:
        return finding_text(self.beliefs.network, self.target, self.state)

    def label(self, node: str) -> str:
        return self.beliefs.network[node].shown

    def answer(self, name: str, work: Callable[[], T], *key: Hashable) -> T:
        with st.spinner("Working it out…", show_time=True):
            return self.exploration.memo(
                name, (self.exploration.revision, self.target, self.state, *key), work
            )


def offer(table: pd.DataFrame, name: str, label: str = "Download as CSV") -> None:
    st.download_button(
        label,
        lambda: csv_text(table).encode(),
        f"{name}.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )
