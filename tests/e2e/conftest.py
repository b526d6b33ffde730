import pytest

from support import WINE


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Every Vulkan run in the tests is under the validation layers, and an error from them fails it.
    if not WINE:
        monkeypatch.setenv("SMASHPOST_VALIDATE", "1")
