"""One headless Chromium for all the report's tests. No request leaves it."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from portfolio.report import report_html

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
BLANK_TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'


# Playwright keeps an event loop running, which other modules' tests should not meet.
@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        (pytest.fail if os.environ.get("REQUIRE_CHROMIUM") else pytest.skip)("no chromium on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def requests():
    """What the pages asked of the network. A test that expects any takes them out."""
    return []


@pytest.fixture
def show(browser, requests, tmp_path):
    """Opens a result's report. The test fails on any console message, dialog or request."""
    complaints, pages = [], []

    def intercept(route):
        requests.append(route.request)
        route.fulfill(body=BLANK_TILE, content_type="image/svg+xml")

    def open_report(result, size=(1200, 1000), tiles=None, site=None, **options):
        path = tmp_path / f"plan{len(pages)}.html"
        path.write_text(report_html(result, tiles), encoding="utf-8")
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, **options)
        pages.append(page)
        page.route(lambda url: url != path.as_uri(), intercept)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
        if site is not None:  # a web server that would withhold the Referer
            headers = {"Referrer-Policy": "no-referrer", "Content-Type": "text/html"}
            page.route(site, lambda route: route.fulfill(path=path, headers=headers))
        page.goto(site or path.as_uri())
        return page

    yield open_report
    for page in pages:
        page.close()
    assert (complaints, requests) == ([], [])
