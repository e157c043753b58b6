import os

import pytest

from tests.browser.harness import NoChromium, Tab, chromium, forget, server


@pytest.fixture(scope="package")
def browser():
    try:
        with chromium() as found:
            yield found
    except NoChromium as missing:
        if os.environ.get("CI"):
            pytest.fail(f"In CI the browser tests may not be skipped. This test {missing}")
        pytest.skip(str(missing))


@pytest.fixture(scope="package")
def address(browser):
    with server() as running:
        yield running


@pytest.fixture
def visit(browser, address):
    """Opens tabs, and fails the test if a page threw an error or showed a traceback."""
    tabs = []
    forget(browser, address)

    def open_tab(path="/", at=address, **media):
        if not tabs and at != address:
            forget(browser, at)
        tabs.append(Tab(browser, at, path, **media))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tracebacks = tab.page.get_by_test_id("stException").all_inner_texts()
        tab.page.close()
        assert tab.faults + tracebacks == []


@pytest.fixture
def tab(visit):
    """A visitor for whom animations end at once."""
    return visit(reduced_motion="reduce")
