"""Runs batches, and lists what they wrote."""

import json
import subprocess
from contextlib import contextmanager
from pathlib import Path

from support import BINARY, smashpost, words


def tree(root="out"):
    return sorted(
        str(path.relative_to(root)) for path in Path(root).rglob("*")
        if path.is_file() and ".smashpost" not in path.parts)


def contents(root):
    return {name: (Path(root) / name).read_bytes() for name in tree(root)}


def batch(*options, inputs="rec -o out", code=0):
    """Each input's status."""
    report = json.loads(smashpost("batch", inputs, "-report -", *options, code=code).stdout)
    return {file["input"].removeprefix("rec/"): file["status"] for file in report["files"]}


@contextmanager
def started(*arguments):
    with subprocess.Popen(words([BINARY, *arguments]), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()
