"""Runs smashpost-studio on a virtual screen, and works it with real clicks and keys."""

import contextlib
import os
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import numpy as np
import numpy.typing as npt


class Studio:
    def __init__(self, process: "subprocess.Popen[str]", environment: Mapping[str, str], size: tuple[int, int]) -> None:
        self.process, self.environment, self.size = process, environment, size

    def tool(self, *words: object) -> bytes:
        return subprocess.run(list(map(str, words)), env=self.environment, capture_output=True, timeout=60).stdout

    def title(self) -> str:
        return self.tool("xdotool", "search", "--name", "smashpost studio", "getwindowname").decode().strip()

    def wait_until(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + 60
        while not condition():
            if time.monotonic() > deadline or self.process.poll() is not None:
                raise TimeoutError(f"it never happened, and the window's title is {self.title()!r}")
            time.sleep(0.05)

    def wait_for_title(self, start: str) -> None:
        self.wait_until(lambda: self.title().startswith(start))

    def keys(self, *names: str) -> None:
        self.tool("xdotool", "key", *names)

    def drag(self, start: tuple[int, int], end: tuple[int, int]) -> None:
        self.tool("xdotool", "mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)

    def click(self, x: int, y: int, button: int = 1) -> None:
        self.tool("xdotool", "mousemove", x, y, "click", button)

    def screen(self) -> npt.NDArray[np.uint8]:
        raw = self.tool("ffmpeg", "-f", "x11grab", "-draw_mouse", 0, "-probesize", 32,
                        "-i", self.environment["DISPLAY"], "-frames:v", 1, "-pix_fmt", "rgb24", "-f", "rawvideo", "-")
        return np.frombuffer(raw, np.uint8).reshape(self.size[1], self.size[0], 3)

    def shows(self, picture: npt.NDArray[np.uint8]) -> bool:
        return self.place_of(picture) is not None

    def place_of(self, picture: npt.NDArray[np.uint8]) -> tuple[int, int] | None:
        """The picture's top left corner, if it is anywhere on the screen at its actual size and to the code."""
        screen, (height, width) = self.screen(), picture.shape[:2]
        places = np.ones((screen.shape[0] - height + 1, screen.shape[1] - width + 1), bool)
        for y, x in ((0, 0), (height // 2, width // 2), (height - 1, width - 1)):
            places &= (screen[y:y + places.shape[0], x:x + places.shape[1]] == picture[y, x]).all(axis=2)
        return next(((int(x), int(y)) for y, x in np.argwhere(places)[:2000]
                     if np.array_equal(screen[y:y + height, x:x + width], picture)), None)

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


@contextlib.contextmanager
def opened(program: Path, *files: object, size: tuple[int, int] = (1280, 720), **variables: str) -> Iterator[Studio]:
    with contextlib.ExitStack() as stack:
        screen = stack.enter_context(subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size[0]}x{size[1]}x24"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True))
        stack.callback(screen.terminate)
        assert screen.stdout is not None
        environment = {**os.environ, "DISPLAY": f":{screen.stdout.readline().strip()}", "SDL_VIDEODRIVER": "x11",
                       "SDL_AUDIODRIVER": "dummy", "LC_ALL": "C.UTF-8", **variables}
        process = stack.enter_context(subprocess.Popen([program, *map(str, files)], env=environment,
                                                       stderr=subprocess.PIPE, text=True))
        stack.callback(process.kill)
        studio = Studio(process, environment, size)
        studio.wait_until(studio.title)
        yield studio
