"""Serve the app from this process."""

import contextlib
import gc
import socket
import threading
import webbrowser
from typing import NamedTuple
from urllib.parse import urlsplit

import streamlit as st
import uvicorn
from starlette.requests import Request
from starlette.responses import HTMLResponse
from starlette.routing import Route

from sensiviz.drawing.scene import opening_scene
from sensiviz.errors import InvalidArgument, SensivizError
from sensiviz.formats.document import Document
from sensiviz.paths import APP_ROOT
from sensiviz.ui import adapter
from sensiviz.ui.navigation import PAGES
from sensiviz.ui.visitors.launch import LAUNCH
from sensiviz.ui.visitors.room import provided

_USUAL_PORTS = range(8501, 8601)
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
_LONGEST_REQUEST = 2_000_000  # bytes. A link with many findings may be as long as a browser allows.


class Place(NamedTuple):
    """Where to listen: without a `port`, on the first free one. `public_url` is the address at a proxy."""

    host: str
    port: int | None
    public_url: str | None


def serve(first: Document | str | None, place: Place, max_cells: int, open_browser: bool) -> None:
    """Serve until interrupted, opening on a file or a sample."""
    LAUNCH.document, LAUNCH.max_cells = first if isinstance(first, Document) else None, max_cells
    LAUNCH.sample = first if isinstance(first, str) else LAUNCH.sample
    host, port, public = *place[:2], _behind_a_proxy(place.public_url)
    if LAUNCH.document:
        provided(None)  # a network that is too large is refused here, rather than in the browser
    listener = _listen(host, port)
    # Streamlit's own socket holds a small message back until the last is acknowledged: 40 ms on each click.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port = listener.getsockname()[1]
    adapter.configure(
        {
            "server.address": host,
            "server.port": port,
            "server.headless": True,
            "server.fileWatcherType": "none",
            "browser.gatherUsageStats": False,
            **public,
        }
    )
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    app = st.App(APP_ROOT / "app.py", routes=[Route(f"{base}/{name}", _page) for name in (*PAGES, "cases")])
    reach = _EVERY_INTERFACE.get(host, host)
    address = f"http://{f'[{reach}]' if ':' in reach else reach}:{port}{base}{'/' * bool(base)}"
    print(f"Sensiviz is running at {address}. Press Ctrl+C to stop it.", flush=True)
    threading.Thread(target=_welcome, args=(address, open_browser), daemon=True).start()
    options = uvicorn.Config(
        app,
        ws="websockets-sansio",
        ws_per_message_deflate=False,
        ws_ping_interval=30,
        ws_ping_timeout=30,
        http="h11",
        h11_max_incomplete_event_size=_LONGEST_REQUEST,
        log_level="warning",
        timeout_graceful_shutdown=2,
    )
    gc.freeze()  # the libraries are here to stay, and each full collection would walk them again
    gc.set_threshold(20_000)  # a click makes thousands of objects, and hardly any that need collecting
    with contextlib.suppress(KeyboardInterrupt):
        uvicorn.Server(options).run([listener])


def _behind_a_proxy(url: str | None) -> dict[str, object]:
    """The options that let in a socket from that address, whatever the proxy does to `Host`."""
    if url is None:
        return {}
    try:
        parts = urlsplit(url)
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise InvalidArgument(
            f"--public-url needs a whole address, such as https://example.org/bn, not {url!r}."
        )
    return {
        "server.corsAllowedOrigins": [f"{parts.scheme}://{parts.netloc}"],
        "server.baseUrlPath": parts.path.strip("/"),
    }


def _page(_: Request) -> HTMLResponse:
    return HTMLResponse(adapter.page_shell(), headers={"Cache-Control": "no-cache"})


def _listen(host: str, wanted: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    reason = ""
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            return socket.create_server((host, port), family=family)
        except OverflowError:
            reason = "a port is at most 65535"
        except (OSError, TypeError) as error:
            reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
    where = host if wanted is None else f"{host}, port {wanted}"
    raise SensivizError(f"Cannot listen on {where}: {reason}. Choose another --host or --port.")


def _welcome(address: str, open_browser: bool) -> None:
    """Have the first network ready by the time that the browser has loaded the page."""
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with contextlib.suppress(SensivizError):  # the first visitor will be told
        opening_scene(provided(None if LAUNCH.document else LAUNCH.sample).document.network)
