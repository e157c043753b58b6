import pytest

from sensiviz.engine import choice, junction, posterior, sweep


@pytest.fixture(params=["merged", "listed", "factored", "mixed", "logarithmic"])
def kernel(request, monkeypatch):
    """A small network fits one listed clique, so the engine's other ways are forced on it."""
    if request.param != "merged":
        monkeypatch.setattr(junction, "_MERGED_CELLS", 0)
        monkeypatch.setattr(junction, "_SPARED_CELLS", 0 if request.param != "listed" else 10**9)
    if request.param in ("factored", "mixed"):
        monkeypatch.setattr(choice, "_COST_OF_A_STEP", 0 if request.param == "factored" else 10)
        monkeypatch.setattr(choice, "_COST_OF_A_CELL", 0)
    if request.param == "logarithmic":
        monkeypatch.setattr(posterior, "SAFE", 2.0)
        monkeypatch.setattr(sweep, "SAFE", 2.0)
