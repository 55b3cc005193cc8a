import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        assert not os.environ.get("CI"), ".ci/run should have installed Chromium"
        pytest.skip("Chromium is not on PATH, and CHROMIUM does not name it")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)
