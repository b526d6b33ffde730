import os

import pytest

from support import WINE


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Every Vulkan run in the tests is under the validation layers, and an error from them fails it.
    if not WINE:
        monkeypatch.setenv("SMASHPOST_VALIDATE", "1")


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    """Under CI a test may be skipped only if it is marked as not applying to every machine."""
    report = (yield).get_result()
    if report.skipped and os.environ.get("CI") and not item.get_closest_marker("some_machines"):
        report.outcome = "failed"
        report.longrepr = f"Under CI, a missing tool or data set is a failure. {report.longrepr[-1]}"
