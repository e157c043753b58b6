"""Run the app on Streamlit's server, in this process."""

import contextlib
import socket
import threading
import time
import webbrowser
from typing import Any

import streamlit.config
from streamlit.web import bootstrap

from sensiviz.errors import SensivizError
from sensiviz.formats.document import Document
from sensiviz.paths import APP_ROOT
from sensiviz.samples import SAMPLES
from sensiviz.ui.launch import LAUNCH
from sensiviz.ui.room import provided
from sensiviz.ui.scene import opening_scene

_USUAL_PORTS = range(8501, 8601)
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(document: Document | None, host: str, port: int | None, max_cells: int, open_browser: bool) -> None:
    """Serve until interrupted. Without a `port`, take the first free one."""
    LAUNCH.document, LAUNCH.max_cells = document, max_cells
    port = _free_port(host, port)
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": True,  # or Streamlit asks for an e-mail address
        "server.fileWatcherType": "none",
        "logger.hideWelcomeMessage": True,  # to word it, Streamlit would ask the internet for our address
        "browser.gatherUsageStats": False,
    }
    app = str(APP_ROOT / "app.py")
    streamlit.config._main_script_path = app  # as `streamlit run` does, to find the config.toml beside it
    bootstrap.load_config_options(options)
    reach = _EVERY_INTERFACE.get(host, host)
    threading.Thread(target=_announce, args=(reach, port, open_browser), daemon=True).start()
    _send_without_delay()
    bootstrap.run(app, False, [], options)


def _send_without_delay() -> None:
    """Streamlit's socket holds a small message back until the last is acknowledged: 40 ms on each click."""
    from streamlit.web.server.starlette import starlette_server

    def bind(*arguments: Any, **options: Any) -> socket.socket:
        listener: socket.socket = usual(*arguments, **options)
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # its connections inherit this
        return listener

    usual: Any = getattr(starlette_server, "_bind_socket", None)
    if usual:
        starlette_server._bind_socket = bind


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    reason = ""
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            socket.create_server((host, port), family=family).close()
        except OverflowError:
            reason = "a port is at most 65535"
        except (OSError, TypeError) as error:
            reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        else:
            return port
    where = host if wanted is None else f"{host}, port {wanted}"
    raise SensivizError(f"Cannot listen on {where}: {reason}. Choose another --host or --port.")


def _announce(host: str, port: int, open_browser: bool) -> None:
    while True:
        with contextlib.suppress(OSError), socket.create_connection((host, port), timeout=1):
            break
        time.sleep(0.05)
    address = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    print(f"Sensiviz is running at {address}. Press Ctrl+C to stop it.", flush=True)
    if open_browser:
        webbrowser.open(address)
    with contextlib.suppress(SensivizError):  # the first visitor will be told
        opening_scene(
            provided(None if LAUNCH.document else SAMPLES[0]).document.network
        )  # while the page loads
