"""A real server and a real Chromium, for the tests, the benchmarks and the README's capture."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
HOW_TO_GET_CHROMIUM = (
    "needs Chromium: install it (`apt install chromium`, or `playwright install chromium`), "
    "or set CHROMIUM to a Chrome program"
)
_PROGRAMS = (
    "chromium-headless-shell",  # opens a tab much sooner
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]

# Notes each pulse as it enters the picture.
_WATCH_PULSES = """
window.pulses = [];
new MutationObserver((records) => {
  for (const node of records.flatMap((record) => [...record.addedNodes])) {
    if (node.matches?.("[data-pulse]")) pulses.push({ ...node.dataset, text: node.textContent });
  }
}).observe(document, { childList: true, subtree: true });
"""


class NoChromium(Exception):
    pass


@contextmanager
def chromium():
    """A browser context. Its tabs share a cache, which makes each load much faster."""
    with sync_playwright() as playwright:
        chosen = os.environ.get("CHROMIUM")
        names = [chosen] if chosen else [*_PROGRAMS, playwright.chromium.executable_path]
        program = next(filter(None, map(shutil.which, names)), None)
        if program is None:
            raise NoChromium(HOW_TO_GET_CHROMIUM)
        browser = playwright.chromium.launch(executable_path=program, args=_OFFLINE)
        try:
            yield browser.new_context(viewport={"width": 1366, "height": 768})
        finally:
            browser.close()


def forget(browser, address):
    """Clear what the browser keeps for a server, but not its cache."""
    page = browser.new_page()
    wanted = {"origin": address, "storageTypes": "indexeddb,local_storage"}
    browser.new_cdp_session(page).send("Storage.clearDataForOrigin", wanted)
    page.close()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def server(
    *arguments,
    command=("-m", "sensiviz", "--no-browser", "--port"),
    cwd=ROOT,
    env=None,
    started=None,
    python=sys.executable,
    port=None,
):
    """The address of a fresh server. The `command` ends in the option that takes the port.

    `started` is called with its process id.
    """
    port = port or free_port()
    with tempfile.TemporaryFile("w+") as log:
        line = [python, *command, str(port), *map(str, arguments)]
        process = subprocess.Popen(line, cwd=cwd, env=env, stdout=log, stderr=log, stdin=subprocess.DEVNULL)
        try:
            if started:
                started(process.pid)
            deadline = time.monotonic() + 60
            while not _listening(port) and process.poll() is None and time.monotonic() < deadline:
                time.sleep(0.05)
            if _listening(port):
                yield f"http://127.0.0.1:{port}"
            else:
                log.seek(0)
                raise RuntimeError(f"The server did not start:\n{log.read()}")
        finally:
            process.kill()
            process.wait()
        log.seek(0)
        output = log.read()
        assert "Traceback" not in output, output


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Tab:
    """One visitor. `faults` gathers script errors, console complaints and requests to any other host."""

    def __init__(self, browser, address, path="/", script="", **media):
        self.page = page = browser.new_page()
        page.emulate_media(**media)
        self.faults = []
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda said: said.type in ("error", "warning") and self.faults.append(said.text))
        local = (address, "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(local) or self.faults.append(request.url))
        page.add_init_script(_WATCH_PULSES + script)
        page.goto(address + path)
        self.ready()

    def ready(self):
        self.page.wait_for_function("document.querySelector('.sv[data-subject]')")  # looked for at each frame

    def reload(self):
        self.page.reload()
        self.ready()

    def row(self, node, state):
        return self.page.locator(f'[data-node="{node}"][data-state="{state}"]')

    def card(self, node):
        return self.page.locator(f'[data-card="{node}"]')

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def answered(self):
        """Wait until the server has answered every action."""
        self.page.wait_for_selector('.sv[data-busy="false"]')

    def settle(self):
        """Wait until the animation has ended too."""
        self.answered()
        self.page.wait_for_selector('[data-playing="true"]', state="detached")

    def open(self, node):
        """Point at a node until it is a full card."""
        if (
            self.card(node).locator(".sv-glyph").count()
            and not self.card(node).locator(".sv-full").is_visible()
        ):
            self.page.mouse.move(0, 0)
            self.card(node).locator(".sv-glyph").hover()
            self.card(node).locator(".sv-full").wait_for()

    def observe(self, node, state):
        self.open(node)
        self.row(node, state).click()
        self.settle()

    def view(self, name):
        """Go to one of a page's views, and return its sheet."""
        self.page.get_by_text(name, exact=True).click()
        return self.page.locator(".st-key-sheet")

    def bar_end(self, node, state, p=None):
        """The point on screen where the bar ends, or would at p."""
        self.open(node)
        box = self.row(node, state).locator(".sv-track").bounding_box()
        p = float(self.row(node, state).get_attribute("data-p")) if p is None else p
        return box["x"] + p * box["width"], box["y"] + box["height"] / 2

    def drawn(self, what="p"):
        """{node: {state: p}}, as on screen now: the bars, or else their "ghost"."""
        drawn = {}
        for row in self.page.eval_on_selector_all(
            f"[data-{what}]", "rows => rows.map((row) => ({...row.dataset}))"
        ):
            drawn.setdefault(row["node"], {})[row["state"]] = float(row[what])
        return drawn

    def pulses(self):
        """Those that have left since the last call."""
        return self.page.evaluate("pulses.splice(0)")

    def findings(self):
        return self.page.locator(".sv-finding").all_inner_texts()

    def choose_file(self, name, content):
        self.page.get_by_role("button", name="Open a file").click()
        self.page.set_input_files(
            "input[type=file]", {"name": name, "mimeType": "text/plain", "buffer": content}
        )

    @contextmanager
    def opening(self):
        """Wait, after the block, for another network to be on screen."""
        old = self.page.get_attribute(".sv", "data-subject")
        yield
        self.page.wait_for_selector(f'.sv[data-subject]:not([data-subject="{old}"])')

    def upload(self, path):
        with self.opening():
            self.choose_file(Path(path).name, Path(path).read_bytes())

    def pick(self, title):
        with self.opening():
            self.page.get_by_role("combobox", name="Network").click()
            self.page.get_by_role("option", name=title).click()
