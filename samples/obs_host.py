"""Drives tests/obs/host.cpp, which is real libobs with no window, on a display of its own."""

import json
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@contextmanager
def display(size: str = "64x64") -> Iterator[str]:
    """An Xvfb server. Yields its $DISPLAY."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", f"{size}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


class Host:

    def __init__(self, process: "subprocess.Popen[str]", folder: Path) -> None:
        self.process = process
        self.folder = folder

    def ask(self, *words: object) -> list[str]:
        assert self.process.stdin and self.process.stdout
        print(*(json.dumps(word) if isinstance(word, dict) else word for word in words),
              sep="\t",
              file=self.process.stdin,
              flush=True)
        reply = self.process.stdout.readline()
        if not reply:
            raise RuntimeError("the host has ended: " + self.log())
        return reply.strip().split("\t")

    def picture(self) -> NDArray[np.float64]:
        """RGBA, with the colour times alpha."""
        width = int(self.ask("shot", self.folder / "shot.rgba", 1)[0])
        return np.fromfile(self.folder / "shot.rgba", np.uint8).reshape(-1, width, 4).astype(np.float64)

    def milliseconds(self, frames: int) -> float:
        return float(self.ask("shot", self.folder / "shot.rgba", frames)[1])

    def properties(self) -> dict[str, str]:
        """Each one's label and help."""
        return dict(entry.split("=", 1) for entry in self.ask("properties"))

    def log(self) -> str:
        return (self.folder / "obs.log").read_text()


@contextmanager
def obs_host(build: Path, folder: Path) -> Iterator[Host]:
    """With smashpost's filter, and OBS's own image source and filters. Its files go in `folder`."""
    own = next(Path("/usr/lib").glob("*/obs-plugins/image-source.so")).parent
    command = [build / "obs_host", own / "image-source.so", own / "obs-filters.so", build / "obs" / "smashpost-obs.so"]
    with display() as name, open(folder / "obs.log", "w") as log:
        with subprocess.Popen(command,
                              stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE,
                              stderr=log,
                              text=True,
                              env=os.environ | {"DISPLAY": name}) as process:
            yield Host(process, folder)
        if process.returncode != 0:
            raise RuntimeError(f"the host ended with {process.returncode}")
