"""Environments in which smashpost meets a GPU that is not quite lavapipe."""

import os
import re

import pytest

from support import BUILD


def failing(how, driver=None):
    """tests/shims/failing_gpu.cpp lists the ways. With `driver`, the device passes for a discrete GPU.

    The validation layers would rightly object to work that is dropped."""
    shim = BUILD / "tests" / "libfailing_gpu.so"
    assert shim.exists()
    disguise = {} if driver is None else {"GPU_DRIVER": str(driver)}
    return dict(env=os.environ | {"LD_PRELOAD": str(shim), "FAIL_GPU": how, "SMASHPOST_VALIDATE": "0"} | disguise)


def counted(name, message):
    return int(re.search(rf"{name}: (\d+)", message)[1])


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    """What one test makes a device do must not be remembered in another."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
