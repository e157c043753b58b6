"""Streamlit controls whose values belong to the study, so that they outlast the view that shows them."""

from collections.abc import Mapping

from sensiviz.evidence import finding_text
from sensiviz.explorer.algorithm.study import Study
from sensiviz.ui import pickers
from sensiviz.wording import listed


def pick_node(study: Study, label: str, chosen: str) -> str:
    return pickers.pick_node(study.network, label, f"{label} {study.id}", chosen)


def findings_or_example(study: Study, findings: Mapping[str, str]) -> tuple[Mapping[str, str], str]:
    """Findings to work with, and a phrase that names them."""
    used = findings or study.example()
    text = listed([finding_text(study.network, *finding) for finding in used.items()])
    return used, text if findings else f"{text} (an example, as you have no findings yet)"
