import os
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def release_zip(tmp_path_factory):
    script = Path(__file__).parents[2] / "scripts" / "release"
    command = [sys.executable, script, tmp_path_factory.mktemp("release")]
    return Path(subprocess.check_output(command, text=True).strip())


@pytest.fixture
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=os.environ["CHROMIUM"])
