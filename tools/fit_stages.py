"""Makes weights/stages.features, from which each match's stage is recognised. It holds SIFT features of one picture of
each stage (Lowe, 2004), as RootSIFT (Arandjelović and Zisserman, 2012) cut down to its principal components.
src/screen/stage/atlas.h describes the file. Nothing here is random."""

import struct

import cv2
import numpy as np
import numpy.typing as npt

import smash_sources
from network import WEIGHTS
from smash_sources import FOLDER, Picture

Floats = npt.NDArray[np.float32]
WIDTH = 960
FEATURES = 1100
COMPONENTS = 32
GAIN = 300  # Each component is stored in a signed byte, times this.


def features_of(picture: Picture, width: int, count: int) -> tuple[Floats, Floats]:
    """The x, y, size and angle of each, and its RootSIFT descriptor. src/screen/stage/features.cpp does the same."""
    grey = cv2.resize(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY), (width, width * 9 // 16), interpolation=cv2.INTER_AREA)
    # Evening out the contrast spreads the features over the hazy backdrop, which every form of a stage shares.
    grey = cv2.createCLAHE(3, (8, 5)).apply(grey)
    sift = cv2.SIFT.create(contrastThreshold=0.015)
    # The finest features are the first that a compressed recording loses.
    points = sorted(sift.detect(grey), key=lambda point: -float(point.response * min(point.size, 6)))[:count]
    kept, descriptors = sift.compute(grey, points)
    places = np.array([(*point.pt, point.size, point.angle) for point in kept], np.float32)
    return places, np.sqrt(descriptors / descriptors.sum(axis=1, keepdims=True).clip(1))


def text(words: str) -> bytes:
    return struct.pack("<i", len(words.encode())) + words.encode()


def main() -> None:
    cv2.setNumThreads(1)
    names = dict(line.split("\t") for line in (FOLDER / "stage-pictures" / "names.tsv").read_text("utf-8").splitlines())
    found = {name: features_of(picture, WIDTH, FEATURES) for name, picture in smash_sources.stage_pictures().items()}
    every = np.concatenate([descriptors for _, descriptors in found.values()])
    mean = every.mean(axis=0)
    axes = np.linalg.eigh(np.cov(every.T))[1].T[::-1][:COMPONENTS] * GAIN
    parts = [b"SPST", struct.pack("<3i", 1, len(found), COMPONENTS), mean.astype("<f4").tobytes(),
             axes.astype("<f4").tobytes()]
    for name, (places, descriptors) in found.items():
        parts += [text(name), text(names[name]), struct.pack("<i", len(places)),
                  np.round(places * 16).astype("<u2").tobytes(),
                  np.round((descriptors - mean) @ axes.T).clip(-127, 127).astype("i1").tobytes()]
    (WEIGHTS / "stages.features").write_bytes(b"".join(parts))


if __name__ == "__main__":
    main()
