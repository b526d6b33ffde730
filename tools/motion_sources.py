"""The moving pictures that TAA and the upscaler are fitted to, read as the luma that a recording holds.

The clips that the benchmark scores (training-sonic, training-link, towers-pac-man and towers-diddy) are not among them.
"""

import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import numpy.typing as npt

from smash_sources import FOLDER

Clip = npt.NDArray[np.uint8]  # Limited-range luma, by frame, row and column.
CLIPS = ("training-daisy", "training-lucas", "towers-bowser-jr", "towers-duck-hunt", "towers-link", "towers-peach",
         "towers-pit")


def ffmpeg(*words: object, given: bytes = b"") -> bytes:
    return subprocess.run(["ffmpeg", "-v", "error", *map(str, words)], input=given, stdout=subprocess.PIPE,
                          check=True).stdout


def luma(source: Sequence[object], graph: str = "null", given: bytes = b"") -> Clip:
    """`source` is ffmpeg's words for an input, and `graph` is a filter graph to run on it."""
    stream = ffmpeg(*source, "-vf", f"{graph},format=yuv420p,extractplanes=y", "-fps_mode", "passthrough", "-f",
                    "yuv4mpegpipe", "-", given=given)
    header, frames = stream.split(b"\n", 1)
    width, height = (int(word[1:]) for word in header.split()[1:3])
    return np.frombuffer(frames, np.uint8).reshape(-1, len(b"FRAME\n") + width * height)[:, 6:].reshape(-1, height,
                                                                                                        width)


def raw(clip: Clip) -> tuple[list[object], bytes]:
    """The words and the bytes that give a clip to ffmpeg, as 4:2:0 with no colour."""
    count, height, width = clip.shape
    frames = np.hstack([clip.reshape(count, -1), np.full((count, width * height // 2), 128, np.uint8)])
    return ["-f", "rawvideo", "-pixel_format", "yuv420p", "-video_size", f"{width}x{height}", "-framerate", 60, "-i",
            "-"], frames.tobytes()


def filtered(clip: Clip, graph: str, crf: int | None = None) -> Clip:
    """The clip through a filter graph, and then through x264 if `crf` is given."""
    words, given = raw(clip)
    if crf is None:
        return luma(words, graph, given)
    coded = ffmpeg(*words, "-vf", graph, "-preset", "veryfast", "-crf", crf, "-threads", 1, "-f", "h264", "-",
                   given=given)
    return luma(["-f", "h264", "-i", "-"], given=coded)


def display(clip: Clip) -> npt.NDArray[np.float32]:
    """From 0 for black to 255 for white."""
    return np.asarray((clip.astype(np.float32) - 16) * (255 / 219), np.float32)


def matches() -> Iterator[Clip]:
    for name in CLIPS:
        yield luma(["-i", FOLDER / "clips" / f"{name}.mp4"])


def tournament() -> Iterator[Clip]:
    """Each run of three or more adjacent frames."""
    runs: list[list[Path]] = []
    for path in sorted((FOLDER / "tournament").glob("*.jpg")):
        if not runs or int(path.stem) != int(runs[-1][-1].stem) + 1:
            runs.append([])
        runs[-1].append(path)
    for run in runs:
        if len(run) >= 3:
            yield luma(["-f", "image2pipe", "-c:v", "mjpeg", "-i", "-"], given=b"".join(map(Path.read_bytes, run)))


def stage_pans(random: np.random.Generator, count: int) -> Iterator[Clip]:
    """For each stage's picture, `count` frames of a camera that drifts across it. They are 1080p, less a margin."""
    for path in sorted((FOLDER / "stages").iterdir()):
        picture = luma(["-i", path], "scale=1920:1080")[0]
        step = random.uniform(-1, 1, 2) * 30 / count
        corners = (np.round(36 + step * i).astype(int) for i in range(count))
        yield np.array([picture[y:y + 1008, x:x + 1824] for x, y in corners])
