"""The teaching networks that come with Sensiviz."""

from functools import cache

from sensiviz.arguments import expect
from sensiviz.errors import UnknownName
from sensiviz.formats import load
from sensiviz.naming import find, suggestion
from sensiviz.network import Network
from sensiviz.paths import APP_ROOT

SAMPLES = (
    "asia",
    "burglary",
    "sprinkler",
    "monty_hall",
    "simpson",
    "chain",
    "houseplant",
    "umbrella",
    "oil_wildcatter",
    "asia_treatment",
)


def sample(name: str) -> Network:
    """A teaching network: one of `SAMPLES`."""
    if (found := find(expect(name, str, "name"), SAMPLES)) is None:
        raise UnknownName(f"There is no sample {name!r}. {suggestion(name, SAMPLES)}")
    return _loaded(found)


@cache
def _loaded(name: str) -> Network:
    return load(next((APP_ROOT / "sample_networks").glob(f"{name}.*")))
