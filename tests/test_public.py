"""What we have promised to keep."""

import re

import sensiviz
from sensiviz.ui.navigation import PAGES
from tests.shared import ROOT

KEPT = """
Beliefs Decision
FormatError ImpossibleEvidence InvalidArgument InvalidNetwork Network Node PrecisionLost Sensitivity
SensitivityTree SensivizError TooLarge UnknownName Utility
compare conflict finding_effects flows from_pgmpy
from_pyagrum infer influences load load_document most_probable_explanation parameter_curve
parameter_sensitivities plot sample save separated show smallest_changes to_pgmpy to_pyagrum value_of_findings
value_of_information fit learn predict read_cases simulate
"""


def test_every_public_name_and_address_is_kept_and_documented():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert sorted(sensiviz.__all__) == sorted(KEPT.split())
    assert [name for name in sensiviz.__all__ if f"`{name}" not in manual] == []
    assert set(PAGES) == {"explore", "learn", "analyse", "algorithm", "edit"}
    assert all(f"`/{name}`" in manual for name in PAGES)


def test_every_public_attribute_is_in_the_manual():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    kinds = [getattr(sensiviz, name) for name in sensiviz.__all__ if name[0].isupper()]
    names = {
        n
        for k in kinds
        if not issubclass(k, Exception)
        for n in (*dir(k), *getattr(k, "__dataclass_fields__", ()))
    }
    assert sorted(n for n in names if n[0] != "_" and not re.search(rf"[`.(] ?{n}\b|, {n}\b", manual)) == []


def test_every_link_and_picture_in_the_manual_leads_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
