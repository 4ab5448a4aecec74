"""A real browser for the review desk. Where there is none the tests are skipped, unless CI says that it needs them."""

import os
import shutil
from pathlib import Path

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome", "microsoft-edge")
_PLACES = (
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
_QUIET = [f"--disable-{name}" for name in ("gpu", "quic", "background-networking", "component-update", "sync")]


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, (*_NAMES, *_PLACES))), None)
    if program is None:
        (pytest.fail if os.environ.get("CALC_AUDIT_NEEDS_BROWSER") else pytest.skip)("no Chromium, Chrome or Edge")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        started = driver.chromium.launch(executable_path=program, args=_QUIET)
        yield started
        started.close()


@pytest.fixture
def machine(browser):
    """Makes a browser profile of its own, and gives a function that opens a file in a new tab of it."""
    profiles, faults = [], []

    def machine(**options):
        profile = browser.new_context(**{"viewport": {"width": 1366, "height": 700}, "offline": True} | options)
        profiles.append(profile)

        def visit(name):
            tab = profile.new_page()
            tab.on("pageerror", lambda error: faults.append(error.stack))
            tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
            tab.goto(Path(name).resolve().as_uri())
            return tab

        visit.profile = profile
        return visit

    yield machine
    for profile in profiles:
        profile.close()
    assert faults == []
