"""What the command line chose for this server. Under `streamlit run app.py` the defaults stand."""

from dataclasses import dataclass

from sensiviz.formats.document import Document
from sensiviz.limits import MAX_CELLS


@dataclass
class Launch:
    document: Document | None = None
    sample: str = "asia"
    max_cells: int = MAX_CELLS


LAUNCH = Launch()
