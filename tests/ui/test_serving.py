"""Several visitors on one server."""

import gzip
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pytest
from streamlit import net_util
from streamlit.web import bootstrap
from streamlit.web.server.server_util import is_url_from_allowed_origins

import sensiviz
from sensiviz import Network, TooLarge
from sensiviz.explorer.history import History
from sensiviz.formats.document import Document, write_json
from sensiviz.paths import APP_ROOT
from sensiviz.ui import adapter
from sensiviz.ui.visitors import room
from sensiviz.ui.visitors.reader import read_upload
from sensiviz.ui.visitors.turns import Turns
from sensiviz.ui.visitors.visitor import Visitor
from tests.browser.harness import server
from tests.oracle import binary
from tests.wire import Wire

SPRINKLER = (APP_ROOT / "sample_networks" / "sprinkler.bif").read_bytes()


@pytest.fixture(scope="module")
def address():
    with server() as running:
        yield running


def test_no_one_sees_anothers_evidence_or_upload(address):
    with Wire(address) as first, Wire(address) as second:
        first.act(type="observe", node="xray", state="yes")
        second.act(type="observe", node="smoke", state="no")
        assert (first.findings, second.findings) == ({"xray": "yes"}, {"smoke": "no"})
        first.upload("mine.bif", SPRINKLER)
        first.act(type="observe", node="rain", state="yes")
        second.act(type="clear")
        assert "mine.bif" in first.offered
        assert "mine.bif" not in second.offered
        second.upload("mine.bif", SPRINKLER)
        assert (first.findings, second.findings) == ({"rain": "yes"}, {})
    with Wire(address, "v=1&net=upload+1") as third:
        assert "does not have" in third.message


@pytest.mark.parametrize("form", ["{}", "file:{}", "../sample_networks/sprinkler"])
def test_a_link_cannot_name_a_path(address, tmp_path, form):
    (path := tmp_path / "private.bif").write_bytes(SPRINKLER)
    with Wire(address, urlencode({"v": 1, "net": form.format(path)})) as wire:
        assert "does not have" in wire.message
        assert "xray" in wire.drawn


def test_an_uploads_name_is_no_path(address, tmp_path):
    with Wire(address) as wire:
        wire.upload(str(tmp_path / "written.bif"), SPRINKLER)
        assert "rain" in wire.drawn
    assert not any(tmp_path.iterdir())


def test_a_huge_upload_is_refused_and_costs_no_one_their_work(address):
    with Wire(address) as wire:
        wire.act(type="observe", node="xray", state="yes")
        wire.upload("huge.bif.gz", gzip.compress(b" " * 60_000_000, 1))
        assert "limit of 50 MB" in wire.message
        assert (wire.findings, wire.errors) == ({"xray": "yes"}, [])


def test_a_large_file_read_apart_gives_the_same_network_or_the_same_fault():
    padding = b" " * 2_000_000
    apart, here = (read_upload(SPRINKLER + end, "s.bif", 100, None) for end in (padding, b""))
    assert write_json(apart) == write_json(here)
    assert not apart.network["rain"].table.flags.writeable
    with pytest.raises(sensiviz.FormatError, match=r"^Line 2: Expected 'network'") as caught:
        read_upload(b"network a {}\nnonsense" + padding, "s.bif", 100, None)
    assert caught.value.line == 2


def test_visitors_share_a_sample_and_a_file():
    first, second = Visitor({}), Visitor({})
    for visitor in (first, second):
        visitor.open_wanted()
    assert first.exploration.beliefs is second.exploration.beliefs
    for visitor in (first, second):
        visitor.open_upload(SPRINKLER, "same.bif", None)
    assert first.exploration.beliefs is second.exploration.beliefs
    assert first.exploration.network is not sensiviz.sample("asia")


def test_a_full_server_refuses_until_someone_leaves(monkeypatch):
    document = Document(Network([binary("a", [], 0.5)]))
    held = [room.admit(document)]
    monkeypatch.setattr(room, "_held", type(room._held)(held))
    monkeypatch.setattr(room, "share", lambda: held[0].weight)
    held += [room.admit(document) for _ in range(3)]
    with pytest.raises(TooLarge, match="fill this server's memory"):
        room.admit(document)
    held.pop()
    assert room.admit(document).prior["a"]["yes"] == 0.5


def test_a_visitors_older_uploads_make_way_by_size_and_they_are_told(monkeypatch):
    monkeypatch.setattr(room, "share", lambda: 10_000)
    monkeypatch.setattr(room, "_held", type(room._held)())
    visitor = Visitor({})
    for name in ("old.bif", "new.bif"):
        visitor.open_upload(SPRINKLER, name, None)
    assert [title for title in visitor.networks.titles.values() if title.endswith(".bif")] == ["new.bif"]
    assert "old.bif was closed" in visitor.messages.last.text


def test_history_forgets_the_oldest_steps_by_size_but_never_the_last():
    history = History(len, 5)
    for step in ("a", "bb", "cc", "d"):
        history.leave(step)
    assert list(history.past) == ["bb", "cc", "d"]
    history.leave("far too long")
    assert list(history.past) == ["far too long"]


def test_a_download_goes_by_its_address_and_is_then_let_go(address):
    with Wire(address) as wire:
        wire.act(type="posteriors")
        (parcel,) = wire.data["parcels"]
        assert "lung,yes,0.055" in wire.http.get(f"{address}/{parcel['url']}").text
        wire.received_parcels = [parcel["id"]]
        wire.act(type="clear")
        assert wire.data["parcels"] == []


def test_an_unknown_origin_is_refused_without_looking_anything_up(monkeypatch):
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, lambda: pytest.fail("It looked the machine's address up."))
    monkeypatch.setattr(bootstrap, "load_config_options", lambda options: None)
    adapter.configure({})
    assert not is_url_from_allowed_origins("https://elsewhere.test")


def test_behind_a_proxy_the_public_origin_and_its_path_are_honoured():
    with (
        server("--public-url", "https://course.test/bn/") as address,
        Wire(f"{address}/bn", origin="https://course.test") as wire,
    ):
        assert "BACKEND_BASE_URL" in wire.http.get(f"{address}/bn/learn").text
        wire.act(type="posteriors")
        assert wire.http.get(f"{address}/bn/{wire.data['parcels'][0]['url']}").content.count(b"yes") == 8


def test_a_turn_that_lasts_holds_no_one_up():
    turns, order = Turns(), []

    def quick(k):
        with turns.take():
            order.append(k)

    with turns.take(), ThreadPoolExecutor(3) as pool:
        assert len(list(pool.map(quick, range(3), timeout=30))) == 3
    quick(3)
    assert sorted(order) == [0, 1, 2, 3]
