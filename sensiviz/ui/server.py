"""Serve the app from this process."""

import contextlib
import gc
import socket
import threading
import webbrowser
from pathlib import Path

import streamlit as st
import uvicorn
from starlette.requests import Request
from starlette.responses import HTMLResponse
from starlette.routing import Route
from streamlit.web import bootstrap

from sensiviz.drawing.scene import opening_scene
from sensiviz.errors import SensivizError
from sensiviz.formats.document import Document
from sensiviz.paths import APP_ROOT
from sensiviz.ui.navigation import PAGES
from sensiviz.ui.visitors.launch import LAUNCH
from sensiviz.ui.visitors.room import provided

_USUAL_PORTS = range(8501, 8601)
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
# Without this, a page's own address is first tried as the server's root, which logs two errors.
_ROOT_IS_ABOVE = '<script>window.__streamlit = { BACKEND_BASE_URL: new URL(".", location).href };</script>'


def serve(
    first: Document | str | None, host: str, port: int | None, max_cells: int, open_browser: bool
) -> None:
    """Serve until interrupted, opening on a file or a sample. Without a `port`, take the first free one."""
    LAUNCH.document, LAUNCH.max_cells = first if isinstance(first, Document) else None, max_cells
    LAUNCH.sample = first if isinstance(first, str) else LAUNCH.sample
    listener = _listen(host, port)
    # Streamlit's own socket holds a small message back until the last is acknowledged: 40 ms on each click.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port = listener.getsockname()[1]
    app = st.App(APP_ROOT / "app.py", routes=[Route(f"/{name}", _page) for name in PAGES])
    bootstrap.load_config_options(
        {
            "server.address": host,
            "server.port": port,
            "server.headless": True,
            "server.fileWatcherType": "none",
            "browser.gatherUsageStats": False,
        }
    )
    reach = _EVERY_INTERFACE.get(host, host)
    address = f"http://{f'[{reach}]' if ':' in reach else reach}:{port}"
    print(f"Sensiviz is running at {address}. Press Ctrl+C to stop it.", flush=True)
    threading.Thread(target=_welcome, args=(address, open_browser), daemon=True).start()
    options = uvicorn.Config(
        app,
        ws="websockets-sansio",
        ws_per_message_deflate=False,
        ws_ping_interval=30,
        ws_ping_timeout=30,
        log_level="warning",
        timeout_graceful_shutdown=2,
    )
    gc.freeze()  # the libraries are here to stay, and each full collection would walk them again
    with contextlib.suppress(KeyboardInterrupt):
        uvicorn.Server(options).run([listener])


def _page(_: Request) -> HTMLResponse:
    shell = (Path(st.__file__).with_name("static") / "index.html").read_text(encoding="utf-8")
    return HTMLResponse(
        shell.replace("</title>", f"</title>{_ROOT_IS_ABOVE}", 1), headers={"Cache-Control": "no-cache"}
    )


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
