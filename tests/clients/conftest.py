import os
import shutil
import sys

import pytest
from harness import ROOT, Server, example_app
from playwright.sync_api import sync_playwright
from sdk_harness import flow_arguments, runner

# Where `scripts/build-sdks` leaves the Python SDK.
sys.path.append(str(ROOT / "openapi/sdk/python/src"))


@pytest.fixture
def server(tmp_path):
    running = Server(tmp_path)
    yield running
    running.stop()


@pytest.fixture
def run(tmp_path):
    return runner(tmp_path)


@pytest.fixture
def arguments(server):
    return flow_arguments(server)


@pytest.fixture
def site(server):
    with example_app(server.app("Site")) as origin:
        yield origin


@pytest.fixture
def other_site(server):
    with example_app(server.app("Site")) as origin:
        yield origin


# Not for the session: while Playwright runs its event loop, no test can start another.
@pytest.fixture(scope="module")
def launch():
    path = os.environ.get("KEYWARD_TEST_CHROMIUM") or shutil.which("chromium")
    assert path, "install Chromium, or set KEYWARD_TEST_CHROMIUM"
    with sync_playwright() as playwright:
        # No name resolves but localhost, so a page that needs anything from outside breaks.
        only_local = "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"
        yield lambda rules="": playwright.chromium.launch(
            executable_path=path, args=[f"--host-resolver-rules={rules}{only_local}"]
        )


@pytest.fixture(scope="module")
def chromium(launch):
    browser = launch()
    yield browser
    browser.close()


@pytest.fixture
def context_options():
    return {}


@pytest.fixture
def page(chromium, context_options):
    context = chromium.new_context(**context_options)
    tab = context.new_page()
    problems = []
    tab.on("pageerror", lambda error: problems.append(str(error)))
    tab.on("console", lambda line: "Content Security" in line.text and problems.append(line.text))
    yield tab
    context.close()
    assert problems == []
