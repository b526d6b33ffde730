"""The real Smash pictures that the networks are fitted to. They are not in this repository: $SMASHPOST_SMASH names
their folder, which is ../shared/smash if it is unset. docs/networks.md credits them."""

import os
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import numpy.typing as npt

from network import ROOT

Picture = npt.NDArray[np.uint8]  # RGB.
FOLDER = Path(os.environ.get("SMASHPOST_SMASH", ROOT.parent / "shared" / "smash"))

# The HUD's networks see only these. Every source with a labelled frame is kept for checking them.
HUD_CLIPS = ("towers-bowser-jr", "towers-duck-hunt", "towers-link", "towers-pac-man", "towers-peach", "training-daisy",
             "training-link")
HUD_STILLS = ("doubles-1", "match-1", "match-2", "match-3")


def read(path: Path) -> Picture:
    picture = cv2.imread(str(path))
    if picture is None:
        raise SystemExit(f"{path}: this picture is needed for fitting; set SMASHPOST_SMASH to the captures' folder")
    return np.ascontiguousarray(picture[..., ::-1])


def still(name: str) -> Picture:
    return read(FOLDER / "stills" / f"{name}.jpg")


def stills(*prefixes: str) -> list[Picture]:
    return [read(path) for path in sorted((FOLDER / "stills").iterdir()) if path.name.startswith(prefixes)]


def stages() -> list[Picture]:
    """Two of every three stages. The third is kept for checking."""
    return [read(path) for i, path in enumerate(sorted((FOLDER / "stages").iterdir())) if i % 3 != 2]


def stage_pictures() -> dict[str, Picture]:
    """One picture of every stage, by the name of its folder in the game."""
    return {path.stem: read(path) for path in sorted((FOLDER / "stage-pictures").glob("*.jpg"))}


def frames(clip: str, step: int = 1, folder: str = "clips") -> Iterator[Picture]:
    return frames_of(FOLDER / folder / f"{clip}.mp4", step)


def frames_of(path: Path, step: int) -> Iterator[Picture]:
    capture = cv2.VideoCapture(str(path))
    if not capture.isOpened():
        raise SystemExit(f"{path}: this clip is needed for fitting; set SMASHPOST_SMASH to the captures' folder")
    while (frame := capture.read()[1]) is not None:
        yield np.ascontiguousarray(frame[..., ::-1])
        for _ in range(step - 1):
            capture.grab()


def faces() -> list[Picture]:
    """Each fighter's face, from the character select screen, above the name."""
    screen = still("select")
    corners = [(26 + 144 * i, 85 + 96 * j) for j in range(5) for i in range(13)]
    corners += [(242 + 144 * i, 565) for i in range(9)]
    return [screen[y + 1:y + 69, x + 28:x + 112] for x, y in corners]
