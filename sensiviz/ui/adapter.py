"""All that leans on Streamlit's internals. requirements.txt allows only the releases that it is known to fit.

Its counterparts in the browser are web/hosts/streamlit.js and streamlit.css.
"""

import hashlib
import json
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit import config, net_util, runtime
from streamlit.components import v1, v2
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile
from streamlit.web import bootstrap

from sensiviz.paths import APP_ROOT, WEB

_LOADER = """
export default function ({ parentElement: element, data, setStateValue }) {
  const envelope = JSON.parse(new TextDecoder().decode(data));
  const folder = new URL(FOLDER, document.baseURI);
  element.view ??= import(new URL("hosts/streamlit.js", folder)).then((host) => host.mount(element, MODULE));
  element.view.then((view) => view.receive(envelope, (letter) => setStateValue("letter", letter)));
  return () => {
    element.view?.then((view) => view.destroy());
    element.view = undefined;
  };
}
"""
# Without this, a page's own address is first tried as the server's root, which logs two errors.
_ROOT_IS_ABOVE = '<script>window.__streamlit = { BACKEND_BASE_URL: new URL(".", location).href };</script>'


@cache
def component(module: str) -> Callable[..., Any]:
    """The component that runs one of the modules in web/."""
    loader = _LOADER.replace("FOLDER", json.dumps(_folder())).replace("MODULE", json.dumps(module))
    return v2.component(f"sensiviz_{module.replace('/', '_')}", js=loader, isolate_styles=False)


@cache
def _folder() -> str:
    """A v1 component's folder is the one place that Streamlit serves from inside an installed package. Its
    name changes with the files, so that a browser never mixes those of two releases.
    """
    files = sorted(path for path in WEB.rglob("*") if path.is_file())
    version = "v" + hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:12]
    return f"component/{v1.declare_component(version, path=WEB).name}/"


def file_address(data: bytes, place: int) -> str:
    """Where the browser can fetch these bytes, relative to the page, until they are no longer offered."""
    manager = runtime.get_instance().media_file_mgr
    return manager.add(data, "application/octet-stream", f"parcel {place}").lstrip("/")


def discard(upload: UploadedFile) -> None:
    """Streamlit would hold every upload's bytes until the visitor leaves."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)


def configure(options: Mapping[str, Any]) -> None:
    """For a server that we start ourselves."""
    config._main_script_path = str(APP_ROOT / "app.py")  # or only a working folder's config.toml is read
    bootstrap.load_config_options(dict(options))
    # To judge a socket from an origin that it does not know, Streamlit would ask an outside service for
    # this machine's address.
    net_util.get_external_ip = net_util.get_internal_ip = cache(lambda: None)


def page_shell() -> str:
    """Streamlit's own page, for an address one step below the server's root."""
    shell = (Path(st.__file__).with_name("static") / "index.html").read_text(encoding="utf-8")
    return shell.replace("</title>", f"</title>{_ROOT_IS_ABOVE}", 1)
